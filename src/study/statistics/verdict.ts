import { largest, mean } from '../../grid/arrays.js';
import { estimateCost, figureOf, haveTrials, trialVariance } from './expected.js';
import { degreesOf, studentQuantile } from './interval.js';
import { gapCostOf, type Sample } from './pairing.js';
import { weighedMean } from './weights.js';

/** Whether the cheapest of several can be named, and what it would take if not. */
export interface Verdict {
  /** Positions among the samples: the cheapest, and then all that cannot be told from it. One alone is the winner. */
  readonly contenders: readonly number[];
  /** If there are several: about how many days in all would part them, were their differences as estimated. */
  readonly daysNeeded: number | null;
  /** And how many trials a day would do so instead. Null if no number would. */
  readonly trialsNeeded: number | null;
  /** Whether the next cheapest lies within the solver's gap. */
  readonly withinSolverGap: boolean;
}

/** The chance of naming a winner that is none. */
const WRONG_WINNER = 0.05;
/** Advice goes no further. */
const [MOST_DAYS, MOST_TRIALS_FACTOR] = [36_600, 30];

/**
 * The cheapest of k wins if it beats each other one at the one-sided level 5% / k. A wrong winner must beat the truly
 * cheapest, and at most k can try, so the pick is allowed for (Bonferroni). The samples must hold the same days.
 */
export function judge(samples: readonly Sample[], sharedWeather: boolean): Verdict {
  const byTrials = samples.every((sample) => haveTrials(sample.flat()));
  const costs = samples.map((sample) => weighedMean(sample.flat(), (day) => figureOf(day, 'totalCost', byTrials)));
  const [leader, ...others] = [...samples.keys()].sort((left, right) => costs[left] - costs[right]);
  const level = 1 - WRONG_WINNER / samples.length;
  const [replications, days] = [samples[leader].length, samples[leader][0].length];

  const rivals = others.flatMap((rival) => {
    const {
      mean: lead,
      low95: low,
      standardError,
    } = estimateCost(samples[rival], samples[leader], sharedWeather, byTrials, level);
    if (low !== null && low > 1e-9 * Math.abs(costs[leader])) return [];
    if (low === null || lead < 0.005) return [{ rival, days: Infinity, factor: Infinity }];
    const wanted = (lead / (lead - low)) ** 2;
    const trialShare = byTrials
      ? Math.min(1, trialVariance(samples[rival], samples[leader]).variance / standardError ** 2)
      : 0;
    const factor = wanted > 1 - trialShare ? trialShare / (wanted - 1 + trialShare) : Infinity;
    const each = samples[leader][0][0].sampled
      ? sampledDaysFor(wanted, days)
      : daysFor(wanted, replications, days, level);
    return [{ rival, days: replications * each, factor }];
  });
  const [daysNeeded, factor] = [largest(rivals.map((own) => own.days)), largest(rivals.map((own) => own.factor))];
  const trials = largest(samples.map((sample) => mean(sample.flat().map((day) => day.trials?.count ?? 0))));
  return {
    contenders: [leader, ...rivals.map(({ rival }) => rival)],
    daysNeeded: Number.isFinite(daysNeeded) ? roundedUp(daysNeeded) : null,
    trialsNeeded: rivals.length > 0 && factor <= MOST_TRIALS_FACTOR ? roundedUp(factor * trials) : null,
    withinSolverGap:
      others.length > 0 && costs[others[0]] - costs[leader] < gapCostOf(samples[leader], samples[others[0]]),
  };
}

/** The share of the first one's cost by which any two of these may differ, going by the 95% intervals. */
export function withinOf(samples: readonly Sample[], sharedWeather: boolean): number | null {
  const byTrials = samples.every((sample) => haveTrials(sample.flat()));
  const reaches = samples.flatMap((one, position) =>
    samples.slice(0, position).map((other) => {
      const { low95, high95 } = estimateCost(one, other, sharedWeather, byTrials);
      return low95 === null || high95 === null ? Infinity : Math.max(-low95, high95);
    }),
  );
  const cost = weighedMean(samples[0].flat(), (day) => figureOf(day, 'totalCost', byTrials));
  return reaches.includes(Infinity) ? null : largest(reaches, 0) / Math.max(1, Math.abs(cost));
}

/** The days of each replication with which an interval's square would shrink to this share. */
function daysFor(share: number, replications: number, days: number, level: number): number {
  const squareAt = (count: number): number =>
    studentQuantile(level, Math.max(1, degreesOf(replications, count))) ** 2 / count;
  let count = days + 1;
  while (count <= MOST_DAYS && squareAt(count) > share * squareAt(days)) count = Math.ceil(1.05 * count);
  return count > MOST_DAYS ? Infinity : count;
}

function sampledDaysFor(share: number, days: number): number {
  return days / share > MOST_DAYS ? Infinity : days / share;
}

/** To two digits, since it is rough. */
export function roundedUp(count: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return step * Math.ceil(count / step);
}
