import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';

/** Prices of what should not happen, all in $/MWh, and how secure the network must be. */
export interface MarketRules {
  readonly valueOfLostLoad: number;
  readonly overGenerationCost: number;
  readonly curtailmentCost: number;
  readonly reserveShortfallCost: number;
  readonly lineSecurity: 'none' | 'n-1';
}

/** What every problem starts from. It is plain data. */
export interface Situation {
  readonly system: System;
  readonly market: MarketRules;
  readonly state: FleetState;
  readonly storedMwh: readonly number[];
}
