import type { DayProfile, OperationProfile, TrialProfile } from '../../study/day-profile.js';
import type { BreakingLimits } from '../../study/plan.js';
import type { Estimate } from '../../study/statistics/interval.js';
import type { Comparison, Standing } from '../../study/statistics/ranking.js';

/** All that the page's charts are drawn from. It travels in the page as JSON. */
export interface ReportData {
  /** In the order that gives them their colours. */
  readonly policies: readonly string[];
  readonly baseline: string;
  readonly limits: BreakingLimits;
  readonly variants: readonly VariantData[];
  readonly networks: readonly NetworkData[];
}

export interface VariantData {
  readonly title: string;
  readonly setting: string;
  /** The stated wind level, as it is drawn, and the name of its axis. */
  readonly wind: number | null;
  readonly windAxis: string;
  /** A position in `networks`. */
  readonly network: number;
  /** Cheapest first. */
  readonly policies: readonly PolicyData[];
  /** Worst first. */
  readonly days: readonly ExploredDay[];
}

export const COST_KINDS = ['productionCost', 'startCost', 'shedCost', 'penaltyCost'] as const;
export type CostKind = (typeof COST_KINDS)[number];

export interface PolicyData {
  readonly name: string;
  readonly standing: Standing;
  readonly comparison?: Comparison;
  /** These are by the trials, if there are any. */
  readonly costByKind: Readonly<Record<CostKind, number>>;
  readonly shedMwhPerDay: Estimate;
  readonly curtailedShare: Estimate;
  /** By date, averaged over replications. A sampled day counts for all that it stands for. */
  readonly dailyCosts: readonly (readonly [date: string, cost: number])[];
  /** Points of the share of days or hours, in percent, and the value that so many reach. */
  readonly costDuration: readonly (readonly [number, number])[];
  readonly priceDuration: readonly (readonly [number, number])[];
  readonly meanBusPrices: readonly number[];
  /** By line, the share of hours at its limit. */
  readonly fullShares: readonly number[];
}

export interface ExploredDay {
  readonly label: string;
  /** Follows the variant's policies. */
  readonly profiles: readonly ShownDay[];
}

/** The day that happened or, with `trial`, the worst of its trials. */
export interface ShownDay extends OperationProfile {
  readonly wind: DayProfile['wind'];
  readonly totalCost: number;
  readonly trial?: Pick<TrialProfile, 'number' | 'chance'>;
}

export interface NetworkData {
  readonly units: readonly string[];
  readonly buses: readonly { readonly id: string; readonly x: number; readonly y: number }[];
  readonly lines: readonly { readonly id: string; readonly from: number; readonly to: number }[];
}

/** What the reader has chosen. The last two are positions among the variant's policies. */
export interface Choice {
  readonly variant: number;
  readonly day: number;
  readonly first: number;
  readonly second: number;
}
