import type { Setting } from '../plan.js';
import type { Manifest } from '../storage/manifest.js';
import { estimateMean } from './interval.js';
import { commonDays, pairedDifference, type Difference, type Sample } from './pairing.js';
import { shareOf, totalsOf, type Totals } from './totals.js';

export interface Labelled {
  readonly policy: string;
  readonly windShare: number | null;
  readonly setting: Setting;
}

/** One policy in one variant, over all replications. */
export interface Standing extends Labelled, Totals {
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

export interface Comparison extends Labelled, Difference {
  readonly baseline: string;
}

export interface Ranking {
  readonly standings: Standing[];
  /** Each policy against the baseline. */
  readonly comparisons: Comparison[];
  /** The cheapest policy against the next. */
  readonly lead: Comparison | undefined;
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
  const distance = baseline && foresight ? baseline.totals.totalCost - foresight.totals.totalCost : 0;

  const standingOf = (entry: Entry): Standing => {
    const { policy, sample, totals } = entry;
    const { mean, low95, high95 } = estimateMean(
      sample.map((days) => days.map(({ totalCost }) => totalCost)),
      sharedWeather,
    );
    const cheaper = ranked.filter((other) => other.totals.totalCost < totals.totalCost - 0.005);
    return {
      ...{
        policy,
        windShare,
        setting,
        rank: hasForesight(entry) ? null : cheaper.length + 1,
        meanDailyCost: mean,
        low95,
        high95,
      },
      shedShare: shareOf(totals.shedMwh, totals.loadMwh),
      curtailmentShare: shareOf(totals.windCurtailedMwh, totals.windAvailableMwh),
      foresightShare: baseline && distance > 0.005 ? (baseline.totals.totalCost - totals.totalCost) / distance : null,
      ...totals,
    };
  };
  const compare = (entry: Entry, against: Entry): Comparison => ({
    ...{ policy: entry.policy, baseline: against.policy, windShare, setting },
    ...pairedDifference(entry.sample, against.sample, sharedWeather),
  });
  return {
    standings: [...ranked, ...cheapestFirst.filter(hasForesight)].map(standingOf),
    comparisons: baseline ? entries.filter((entry) => entry !== baseline).map((entry) => compare(entry, baseline)) : [],
    lead: ranked.length > 1 ? compare(ranked[0], ranked[1]) : undefined,
  };
}
