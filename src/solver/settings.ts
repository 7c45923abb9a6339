export interface SearchSettings {
  readonly gap: number;
  /** In $. A search ends once it is within either gap. */
  readonly absoluteGap?: number;
  /** `plain` leaves the branching and cutting to HiGHS. */
  readonly search: 'tuned' | 'plain';
  readonly maxNodes: number;
  /** A safety net. A search that ends here does not repeat exactly. */
  readonly timeLimitSeconds: number;
  /** For all that a policy does to make one commitment. */
  readonly dayLimitSeconds?: number;
}

export const DEFAULT_SEARCH: SearchSettings = { gap: 0.01, search: 'tuned', maxNodes: 20_000, timeLimitSeconds: 900 };

/** The share of this objective by which a bound may fall short of it. */
export function allowedGap(
  { gap, absoluteGap = 0 }: Pick<SearchSettings, 'gap' | 'absoluteGap'>,
  objective: number,
): number {
  return Math.max(gap, absoluteGap / Math.max(1, Math.abs(objective)));
}
