export interface SearchSettings {
  readonly gap: number;
  /** `plain` leaves the branching and cutting to HiGHS. */
  readonly search: 'tuned' | 'plain';
  readonly maxNodes: number;
  /** A safety net. A search that ends here does not repeat exactly. */
  readonly timeLimitSeconds: number;
}

export const DEFAULT_SEARCH: SearchSettings = { gap: 0.01, search: 'tuned', maxNodes: 20_000, timeLimitSeconds: 900 };
