import type { Conditions } from '../grid/conditions.js';
import type { UnitState } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';
import type { Accounts } from '../market/accounts.js';
import type { ClearedPeriod } from '../market/cleared-period.js';
import type { Projection } from '../market/gate.js';
import type { MarketInterval, Settlement } from '../market/settlement.js';
import type { Commitment } from '../policies/policy.js';
import type { Proof } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';
import type { Equipment, Outage } from '../uncertainty/outages.js';

/** What is known of the next day when its gate closes, if that is before midnight. */
export interface AtGate {
  /** What is expected of the units and the stores at midnight. */
  readonly projected: Projection;
  /** With unknown repairs: the outages that are under way. */
  readonly outagesAtGate?: readonly Outage[];
  /** What the policy has made of that. */
  readonly madeAtGate?: Commitment;
}

/** All that crosses midnight. */
export interface MidnightState extends Partial<AtGate> {
  readonly units: FleetState;
  readonly storedMwh: readonly number[];
  /** The sampled outages under way. Undefined before the first day. */
  readonly outages: readonly Outage[] | undefined;
}

/** The audit's own record of the past, so that it checks the crossing of midnight too. */
export interface AuditMemory {
  readonly units: readonly (UnitState | undefined)[];
  readonly storedMwh: readonly number[];
}

/** What one day hands to the next. */
export interface Carried {
  readonly state: MidnightState;
  readonly audit?: AuditMemory;
}

interface Timed {
  /** The start of the interval, or of the day, that the event is about. */
  readonly clockHour: number;
}

export interface ForecastIssued extends Timed {
  readonly type: 'forecast-issued';
  /** The central path, by hour of the horizon. */
  readonly forecast: readonly Conditions[];
  readonly issued: Forecast;
}

export interface UnitsCommitted extends Timed {
  readonly type: 'units-committed';
  /** By unit and hour of the horizon. */
  readonly online: Commitment['online'];
  readonly commitment: Commitment;
  readonly dayAhead: readonly ClearedPeriod[];
}

export interface OutageStarted extends Timed {
  readonly type: 'outage-started';
  readonly equipment: Equipment;
  readonly id: string;
}

/** The operator has planned the rest of the horizon again, before this hour's first interval. */
export interface Replanned extends Timed {
  readonly type: 'replanned';
  readonly cause: 'time' | 'outage' | 'repair';
  /** Whether the screen skipped the search for more units. */
  readonly isScreened: boolean;
  /** By hour from this one. */
  readonly forecast: readonly Conditions[];
  /** By unit and hour from this one. Real time still commits the fast units afresh. */
  readonly online: readonly (readonly boolean[])[];
}

export interface IntervalCleared extends Timed, MarketInterval {
  readonly type: 'interval-cleared';
  /** The ordinary day-ahead forecast, which is the same under every policy. */
  readonly forecast: Pick<Conditions, 'windMw' | 'renewableMw'>;
  /** By farm: the share of its wind that the policy lets it produce. */
  readonly windRatios: readonly number[];
  /** At the interval's end. */
  readonly storedMwh: readonly number[];
  /** By store: the inflow that did not fit. */
  readonly spilledMw: readonly number[];
  /** By fuel. */
  readonly burnMmbtu: readonly number[];
  readonly accounts: Accounts;
}

export interface DaySettled extends Timed, Settlement, Carried {
  readonly type: 'day-settled';
  readonly dayAheadProof: Proof;
  readonly notes: Readonly<Record<string, number>>;
  readonly realTimeProofs: readonly Proof[];
  readonly replanProofs: readonly Proof[];
  readonly commitSeconds: number;
  readonly dispatchSeconds: number;
  /** The day-ahead one. */
  readonly gap: number;
  /** Solves of any kind that ended at a limit before they had proven their gap. */
  readonly missedGaps: number;
}

export type SimulationEvent =
  ForecastIssued | UnitsCommitted | OutageStarted | Replanned | IntervalCleared | DaySettled;

export function eventsOf<Type extends SimulationEvent['type']>(
  events: readonly SimulationEvent[],
  type: Type,
): Extract<SimulationEvent, { type: Type }>[] {
  return events.filter((event): event is Extract<SimulationEvent, { type: Type }> => event.type === type);
}
