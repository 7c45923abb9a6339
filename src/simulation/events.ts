import type { Conditions } from '../grid/conditions.js';
import type { FleetState } from '../grid/unit-state.js';
import type { Accounts } from '../market/accounts.js';
import type { ClearedHour } from '../market/cleared-hour.js';
import type { Projection } from '../market/gate.js';
import type { MarketHour, Settlement } from '../market/settlement.js';
import type { Commitment } from '../policies/policy.js';
import type { Proof } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';
import type { Equipment, Outage } from '../uncertainty/outages.js';

/** All that crosses midnight. */
export interface MidnightState {
  readonly units: FleetState;
  readonly storedMwh: readonly number[];
  /** What was expected of those two when the gate closed, if that was before midnight. */
  readonly projected?: Projection;
  /** The sampled outages under way. Undefined before the first day. */
  readonly outages: readonly Outage[] | undefined;
}

interface Timed {
  /** The start of the interval, or of the day, that the event is about. */
  readonly clockHour: number;
}

export interface ForecastIssued extends Timed {
  readonly type: 'forecast-issued';
  readonly forecast: Forecast;
}

export interface UnitsCommitted extends Timed {
  readonly type: 'units-committed';
  readonly commitment: Commitment;
  readonly dayAhead: readonly ClearedHour[];
}

export interface OutageStarted extends Timed {
  readonly type: 'outage-started';
  readonly equipment: Equipment;
  readonly id: string;
}

export interface IntervalCleared extends Timed, MarketHour {
  readonly type: 'interval-cleared';
  /** The ordinary day-ahead forecast, which is the same under every policy. */
  readonly forecast: Pick<Conditions, 'windMw' | 'renewableMw'>;
  /** By farm: the share of its wind that the policy lets it produce. */
  readonly windRatios: readonly number[];
  /** At the interval's end. */
  readonly storedMwh: readonly number[];
  readonly accounts: Accounts;
}

export interface DaySettled extends Timed, Settlement {
  readonly type: 'day-settled';
  readonly dayAheadProof: Proof;
  readonly notes: Readonly<Record<string, number>>;
  readonly realTimeProofs: readonly Proof[];
  readonly commitSeconds: number;
  readonly dispatchSeconds: number;
  readonly state: MidnightState;
}

export type SimulationEvent = ForecastIssued | UnitsCommitted | OutageStarted | IntervalCleared | DaySettled;
