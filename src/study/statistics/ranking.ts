import { sumOf } from '../../grid/arrays.js';
import type { Figures } from '../../simulation/trials/tally.js';
import type { Setting } from '../plan.js';
import type { Manifest } from '../storage/manifest.js';
import { estimateCost, figureOf, haveTrials } from './expected.js';
import { commonDays, pairedDifference, type Difference, type Sample } from './pairing.js';
import { shareOf, totalsOf, type Totals } from './totals.js';
import { judge, type Verdict } from './verdict.js';

export interface Labelled {
  readonly policy: string;
  readonly windShare: number | null;
  readonly setting: Setting;
}

interface PolicyFigures {
  /** 1 is the cheapest. Perfect foresight is a yardstick, and has no rank. */
  readonly rank: number | null;
  readonly meanDailyCost: number;
  readonly low95: number | null;
  readonly high95: number | null;
  readonly shedShare: number;
  readonly curtailmentShare: number;
  /** How much of the way from the baseline's cost to that of perfect foresight it goes. */
  readonly foresightShare: number | null;
}

/** One policy in one variant, over all replications. */
export interface Standing extends Labelled, PolicyFigures, Totals {
  /** The figures again, by the trials. They are null without any. */
  readonly expectedRank: number | null;
  readonly expectedDailyCost: number | null;
  readonly expectedLow95: number | null;
  readonly expectedHigh95: number | null;
  readonly expectedShedShare: number | null;
  readonly expectedCurtailmentShare: number | null;
  readonly expectedForesightShare: number | null;
}

/** Of the policies of one variant, without perfect foresight. */
export interface PolicyVerdict extends Omit<Labelled, 'policy'>, Omit<Verdict, 'contenders'> {
  readonly winner: string | null;
  readonly contenders: readonly string[];
}

export interface Comparison extends Labelled, Difference {
  readonly baseline: string;
}

export interface Ranking {
  readonly standings: Standing[];
  /** Each policy against the baseline. */
  readonly comparisons: Comparison[];
  /** The cheapest policy against the next. */
  readonly lead: Comparison | undefined;
  readonly verdict: PolicyVerdict | undefined;
}

/** Ranks a variant's policies on the days that all of them have. */
export function rankPolicies(manifest: Manifest, variant: number, byPolicy: ReadonlyMap<string, Sample>): Ranking {
  const { scenario, setting, windShare } = manifest.variants[variant];
  const { policies, sharedWeather } = manifest.scenarios[scenario];
  const samples = commonDays([...byPolicy.values()]);
  const entries = [...byPolicy.keys()]
    .map((policy, index) => ({ policy, sample: samples[index], totals: totalsOf(samples[index].flat()) }))
    .filter(({ totals }) => totals.days > 0);
  type Entry = (typeof entries)[number];
  const hasForesight = ({ policy }: Entry): boolean => policies[policy].kind === 'perfect-foresight';
  const cheapestFirst = entries.toSorted((left, right) => left.totals.totalCost - right.totals.totalCost);
  const ranked = cheapestFirst.filter((entry) => !hasForesight(entry));
  const baseline = entries.find(({ policy }) => policy === manifest.baseline);
  const foresight = cheapestFirst.find(hasForesight);
  const byTrials = entries.every(({ sample }) => haveTrials(sample.flat()));

  const figuresOf = (entry: Entry, expected: boolean): PolicyFigures => {
    const sum = ({ sample }: Entry, name: keyof Figures = 'totalCost'): number =>
      sumOf(sample.flat(), (day) => figureOf(day, name, expected));
    const distance = baseline && foresight ? sum(baseline) - sum(foresight) : 0;
    const { mean, low95, high95 } = estimateCost(entry.sample, undefined, sharedWeather, expected);
    const cannotBeNegative = entry.sample.flat().every(({ totalCost }) => totalCost >= 0);
    return {
      rank: hasForesight(entry) ? null : 1 + ranked.filter((other) => sum(other) < sum(entry) - 0.005).length,
      meanDailyCost: mean,
      low95: low95 !== null && cannotBeNegative ? Math.max(0, low95) : low95,
      high95,
      shedShare: shareOf(sum(entry, 'shedMwh'), sum(entry, 'loadMwh')),
      curtailmentShare: shareOf(sum(entry, 'windCurtailedMwh'), sum(entry, 'windAvailableMwh')),
      foresightShare: baseline && distance > 0.005 ? (sum(baseline) - sum(entry)) / distance : null,
    };
  };
  const standingOf = (entry: Entry): Standing => {
    const expected = byTrials ? figuresOf(entry, true) : undefined;
    return {
      policy: entry.policy,
      windShare,
      setting,
      ...figuresOf(entry, false),
      ...entry.totals,
      expectedRank: expected?.rank ?? null,
      expectedDailyCost: expected?.meanDailyCost ?? null,
      expectedLow95: expected?.low95 ?? null,
      expectedHigh95: expected?.high95 ?? null,
      expectedShedShare: expected?.shedShare ?? null,
      expectedCurtailmentShare: expected?.curtailmentShare ?? null,
      expectedForesightShare: expected?.foresightShare ?? null,
    };
  };
  const verdictOf = (): PolicyVerdict => {
    const verdict = judge(
      ranked.map(({ sample }) => sample),
      sharedWeather,
    );
    const contenders = verdict.contenders.map((position) => ranked[position].policy);
    return { windShare, setting, winner: contenders.length === 1 ? contenders[0] : null, ...verdict, contenders };
  };
  const compare = (entry: Entry, against: Entry): Comparison => ({
    policy: entry.policy,
    baseline: against.policy,
    windShare,
    setting,
    ...pairedDifference(entry.sample, against.sample, sharedWeather),
  });
  return {
    standings: [...ranked, ...cheapestFirst.filter(hasForesight)].map(standingOf),
    comparisons: baseline ? entries.filter((entry) => entry !== baseline).map((entry) => compare(entry, baseline)) : [],
    lead: ranked.length > 1 ? compare(ranked[0], ranked[1]) : undefined,
    verdict: ranked.length > 1 ? verdictOf() : undefined,
  };
}
