import { windowsOf } from '../formulation/units/fleet.js';
import { hourlyPeriods } from '../formulation/periods.js';
import type { Situation } from '../formulation/situation.js';
import { bestSchedule } from '../formulation/models/nearest.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { hoursToRampDown, type FleetState } from '../grid/unit-state.js';
import type { Commitment } from '../policies/policy.js';
import type { Search } from '../solver/search.js';
import { plannedMwh } from './follow-stores.js';
import type { ClearedPeriod } from './cleared-period.js';
import type { DaySchedule } from './day-schedule.js';
import { followSchedule } from './follow-schedule.js';

export type Projection = Pick<Situation, 'state' | 'storedMwh'>;

/** A missing unit can shed load, while a spare one only burns fuel. */
const MISSING_WEIGHT = 3;

/** The state that is expected at midnight, if all keep to the plan through the hours of `outlook`. */
export function projectMidnight(
  { system, state }: Situation,
  outlook: readonly Conditions[],
  schedule: DaySchedule,
  dayAhead: readonly ClearedPeriod[],
): Projection {
  const [gateHour, periods] = [HOURS_PER_DAY - outlook.length, hourlyPeriods(outlook.length)];
  return {
    state: system.units.map((unit, index) => {
      // Only the day-ahead plan says what the fast units are expected to do.
      const own = unit.fast
        ? { ...schedule.units[index], online: dayAhead.map(({ online }) => online[index]) }
        : schedule.units[index];
      const available = outlook.map(({ unitAvailable }) => unitAvailable[index]);
      const { last } = followSchedule(unit, state[index], own, gateHour, periods, available);
      return last && { ...last, mw: last.online ? Math.max(unit.minMw, dayAhead[HOURS_PER_DAY - 1].unitMw[index]) : 0 };
    }),
    storedMwh: system.storage.map((_, store) => plannedMwh(schedule.reservoirs, system, store, HOURS_PER_DAY)),
  };
}

/** The commitment nearest to the one that was made at the gate, among those that the true state allows. */
export function reconcile(
  situation: Situation,
  forecast: readonly Conditions[],
  made: Commitment,
  exactSearch: Search,
): Commitment {
  const online = windowsOf(situation, forecast).map((window, unit) =>
    bestSchedule(
      window,
      made.online[unit].map((isOnline) => (isOnline ? MISSING_WEIGHT : -1)),
      exactSearch,
    ),
  );
  const changes = online.flatMap((hours, unit) =>
    hours.slice(0, HOURS_PER_DAY).filter((isOnline, hour) => isOnline !== made.online[unit][hour]),
  );
  return { ...made, online, notes: { ...made.notes, reconciledUnitHours: changes.length } };
}

/** In short intervals a unit stops from a lower output than in hours, so it is held online until it can get there. */
export function withTimeToStop({ system, state }: Pick<Situation, 'system' | 'state'>, stepHours: number): FleetState {
  return state.map((past, index) => {
    if (!past?.online || stepHours === 1) return past;
    const unit = system.units[index];
    return { ...past, hours: Math.min(past.hours, unit.minUpHours - hoursToRampDown(unit, past.mw, stepHours)) };
  });
}
