import type { Penalties } from '../formulation/balance.js';
import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';
import type { Proof, Search } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';

/** Nothing here leads to an actual value. */
export interface PolicyInput {
  readonly system: System;
  readonly state: FleetState;
  readonly forecast: Forecast;
  readonly penalties: Penalties;
  readonly search: Search;
}

export interface Commitment {
  /** By unit and hour of the horizon. */
  readonly online: readonly (readonly boolean[])[];
  /** The spinning reserve that the day-ahead market is to hold, by hour. */
  readonly reserveMw: readonly number[];
  /** The policy's own objective over its horizon, and how close to the optimum it is known to be. */
  readonly proof: Proof;
  /** Figures of the policy's own, which become columns of daily.csv. Every day must give the same names. */
  readonly notes?: Readonly<Record<string, number>>;
}

export interface Policy {
  /** Whether the forecasts that it is handed are true. */
  readonly foresight: boolean;
  commit(input: PolicyInput): Commitment;
}
