import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';

/** Prices of what should not happen, all in $/MWh, and how secure the network must be. */
export interface MarketRules {
  readonly valueOfLostLoad: number;
  readonly overGenerationCost: number;
  readonly curtailmentCost: number;
  readonly reserveShortfallCost: number;
  readonly lineSecurity: 'none' | 'n-1';
  /** A factor on the hourly limits' `violationCost`, for a problem whose costs are not in $. */
  readonly limitWeight?: number;
}

/** What every problem starts from. It is plain data. */
export interface Situation {
  readonly system: System;
  readonly market: MarketRules;
  readonly state: FleetState;
  readonly storedMwh: readonly number[];
  /** Whether lines and interfaces are taken to have no limits. */
  readonly isCopperPlate?: boolean;
  /** For a plan that is made during the day. One made at midnight has a whole day's budgets, and needs no notice. */
  readonly replan?: {
    readonly hourOfDay: number;
    /** By budget. */
    readonly usedToday: readonly number[];
    /** By unit and hour of the plan: whether notice allows a start then. */
    readonly mayStart: readonly (readonly boolean[])[];
  };
}
