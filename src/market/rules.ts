import type { MarketRules } from '../formulation/situation.js';

/** When and how the operator plans the rest of the horizon again. */
export interface Intraday {
  readonly everyHours: number;
  readonly afterOutages: boolean;
  readonly by: 'reliability' | 'policy';
  readonly screen: boolean;
}

/** The scenario's `market`. */
export interface Market extends MarketRules {
  readonly horizonHours: number;
  readonly realTimeMinutes: number;
  readonly lookAheadHours: number;
  readonly gateClosureHours: number;
  readonly intraday?: Intraday;
  readonly pricing: 'fixed' | 'relaxed';
  readonly storageDispatch: 'value' | 'plan';
  /** It is part of the units' cost curves already. */
  readonly carbonPrice: number;
}

export function stepHoursOf({ realTimeMinutes }: Pick<Market, 'realTimeMinutes'>): number {
  return realTimeMinutes / 60;
}
