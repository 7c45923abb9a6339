import { sumOf, total } from '../../grid/arrays.js';
import { estimateCost, figureOf, haveTrials, type Sample } from './expected.js';
import { shareOf } from './totals.js';
import { weighed, weighedMean, weightOf } from './weights.js';

export type { Sample };

export interface Difference {
  readonly meanDailyCostDifference: number;
  readonly low95: number | null;
  readonly high95: number | null;
  /** As a share of the baseline's cost. */
  readonly relativeDifference: number;
  readonly pairedDays: number;
  /** Whether there is an interval, and zero lies outside it. */
  readonly significant: boolean;
  /** If shedding on a few days makes up half of the difference or more: on how many. */
  readonly restsOnSheddingDays: number | null;
  /** The mean proven gap of the less exactly solved policy, in $ a day. */
  readonly solverGapCost: number;
  readonly withinSolverGap: boolean;
  /** These are by the trials, in $ a day, and null without any. The interval is for days like these. */
  readonly expectedDifference: number | null;
  readonly expectedLow95: number | null;
  readonly expectedHigh95: number | null;
  readonly expectedRelativeDifference: number | null;
  /** The part of the difference that is the cost of shedding. */
  readonly expectedShedDifference: number | null;
  /** The half-width that more trials alone would remove. */
  readonly trialError95: number | null;
}

const FEW_DAYS = 5;

/** The largest block of replications and days that every sample has. In a finished study that is all of them. */
export function commonDays(samples: readonly Sample[]): Sample[] {
  const lengths = (samples[0] ?? []).map((_, replication) =>
    Math.min(...samples.map((sample) => sample[replication].length)),
  );
  const size = (days: number): number => days * lengths.filter((length) => length >= days).length;
  const days = [...new Set(lengths)].reduce((best, length) => (size(length) > size(best) ? length : best), 0);
  return samples.map((sample) =>
    sample
      .filter((_, replication) => days > 0 && lengths[replication] >= days)
      .map((run) => weighed(run.slice(0, days))),
  );
}

/** The samples must hold the same days. */
export function pairedDifference(policy: Sample, baseline: Sample, sharedWeather: boolean): Difference {
  const { mean: difference, low95, high95 } = estimateCost(policy, baseline, sharedWeather, false);
  const baselineDays = baseline.flat();
  const baselineCost = Math.abs(weighedMean(baselineDays, ({ totalCost }) => totalCost));
  const shedDifferences = policy
    .flat()
    .map((day, index) => weightOf(day) * (day.shedCost - baselineDays[index].shedCost));
  const solverGapCost = gapCostOf(policy, baseline);
  const expected = haveTrials([...policy.flat(), ...baselineDays])
    ? estimateCost(policy, baseline, sharedWeather, true)
    : undefined;
  const expectedOf = (sample: Sample, name: 'totalCost' | 'shedCost'): number =>
    weighedMean(sample.flat(), (day) => figureOf(day, name, true));
  return {
    meanDailyCostDifference: difference,
    low95,
    high95,
    relativeDifference: shareOf(difference, baselineCost),
    pairedDays: baselineDays.length,
    significant:
      low95 !== null && high95 !== null && (low95 > 0 || high95 < 0) && Math.abs(difference) > 1e-9 * baselineCost,
    restsOnSheddingDays: decisiveDays(shedDifferences, difference * sumOf(baselineDays, weightOf)),
    solverGapCost,
    withinSolverGap: Math.abs(difference) < solverGapCost,
    expectedDifference: expected?.mean ?? null,
    expectedLow95: expected?.low95 ?? null,
    expectedHigh95: expected?.high95 ?? null,
    expectedRelativeDifference: expected ? shareOf(expected.mean, Math.abs(expectedOf(baseline, 'totalCost'))) : null,
    expectedShedDifference: expected ? expectedOf(policy, 'shedCost') - expectedOf(baseline, 'shedCost') : null,
    trialError95: expected?.trialError95 ?? null,
  };
}

export function gapCostOf(...samples: Sample[]): number {
  return Math.max(...samples.map((sample) => weighedMean(sample.flat(), (day) => day.gap * Math.abs(day.plannedCost))));
}

function decisiveDays(shedDifferences: readonly number[], wholeDifference: number): number | null {
  if (Math.abs(wholeDifference) < 0.01) return null;
  const shares = shedDifferences.map((difference) => difference / wholeDifference).sort((left, right) => right - left);
  for (let days = 1; days <= FEW_DAYS; days++) if (total(shares.slice(0, days)) >= 0.5) return days;
  return null;
}
