import { windowsOf } from '../formulation/units/fleet.js';
import { hourlyPeriods } from '../formulation/periods.js';
import type { Situation } from '../formulation/situation.js';
import { bestSchedule } from '../formulation/models/nearest.js';
import type { UnitWindow } from '../formulation/units/unit-window.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import type { UnitState } from '../grid/system.js';
import { hoursToRampDown, type FleetState } from '../grid/unit-state.js';
import type { Commitment } from '../policies/policy.js';
import type { Search } from '../solver/search.js';
import { plannedMwh } from './follow-stores.js';
import type { ClearedPeriod } from './cleared-period.js';
import type { DaySchedule } from './day-schedule.js';
import { followSchedule, type UnitSchedule } from './follow-schedule.js';
import { stepHoursOf, type Market } from './rules.js';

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
    nearestTo(made.online[unit], window, exactSearch),
  );
  const changes = online.flatMap((hours, unit) =>
    hours.slice(0, HOURS_PER_DAY).filter((isOnline, hour) => isOnline !== made.online[unit][hour]),
  );
  return { ...made, online, notes: { ...made.notes, reconciledUnitHours: changes.length } };
}

function nearestTo(online: readonly boolean[], window: UnitWindow, exactSearch: Search): boolean[] {
  return bestSchedule(
    window,
    online.map((isOnline) => (isOnline ? MISSING_WEIGHT : -1)),
    exactSearch,
  );
}

/**
 * Today's schedule through the hours of `outlook`, and then tomorrow's in place of its own tail. A slow unit that can no
 * longer keep that gets what `reconcile` will give it, so that real time prepares only for what is going to happen.
 */
export function withTomorrow(
  now: Situation & { readonly market: Market },
  outlook: readonly Conditions[],
  today: DaySchedule,
  tomorrow: DaySchedule,
  exactSearch: Search,
): DaySchedule {
  const joined = <Item>(earlier: readonly Item[], later: readonly Item[]): Item[] =>
    earlier.slice(0, HOURS_PER_DAY).concat(later);
  const inHorizon = <Item>(earlier: readonly Item[], later: readonly Item[]): Item[] =>
    joined(earlier, later).slice(0, today.reservoirs.hours.length);
  const ratiosOf = ({ windRatios, reservoirs }: DaySchedule, farm: number): readonly number[] =>
    windRatios?.[farm] ?? reservoirs.hours.map(() => 1);
  const units = windowsOf(now, tomorrow.reservoirs.forecast).map((window, index) => {
    const [own, next] = [today.units[index], tomorrow.units[index]];
    const available = outlook.map(({ unitAvailable }) => unitAvailable[index]);
    const online = window.unit.fast
      ? next.online
      : keptOf(
          next,
          { ...window, available: next.available, prior: atMidnight(now, index, own, available) },
          exactSearch,
        );
    return { online: joined(own.online, online), available: joined(own.available, next.available) };
  });
  return {
    units,
    reservoirs: {
      ...today.reservoirs,
      hours: inHorizon(today.reservoirs.hours, tomorrow.reservoirs.hours),
      forecast: inHorizon(today.reservoirs.forecast, tomorrow.reservoirs.forecast),
    },
    deficitMw: inHorizon(today.deficitMw, tomorrow.deficitMw),
    windRatios:
      (today.windRatios ?? tomorrow.windRatios) &&
      now.system.wind.map((_, farm) => inHorizon(ratiosOf(today, farm), ratiosOf(tomorrow, farm))),
  };
}

/** A slow unit's state after these last hours of the day. The time that it then still needs to ramp down counts as a lock. */
function atMidnight(
  { system, state, market }: Situation & { readonly market: Market },
  index: number,
  schedule: UnitSchedule,
  available: readonly boolean[],
): UnitState | undefined {
  const [unit, past, hours] = [system.units[index], state[index], available.length];
  const { last } = followSchedule(unit, past, schedule, HOURS_PER_DAY - hours, hourlyPeriods(hours), available);
  if (!last?.online || !past?.online) return last;
  const rampingHours = hoursToRampDown(unit, past.mw, stepHoursOf(market)) - hours;
  return { ...last, hours: Math.min(last.hours, unit.minUpHours - rampingHours) };
}

function keptOf(schedule: UnitSchedule, window: UnitWindow, exactSearch: Search): readonly boolean[] {
  const { unit, prior, periods, available } = window;
  const { fixedOnline } = followSchedule(unit, prior, schedule, 0, periods, available);
  const isKept = fixedOnline.every((isOnline, hour) => isOnline === schedule.online[hour]);
  return isKept ? schedule.online : nearestTo(schedule.online, window, exactSearch);
}

/** In short intervals a unit stops from a lower output than in hours, so it is held online until it can get there. */
export function withTimeToStop({ system, state }: Pick<Situation, 'system' | 'state'>, stepHours: number): FleetState {
  return state.map((past, index) => {
    if (!past?.online || stepHours === 1) return past;
    const unit = system.units[index];
    return { ...past, hours: Math.min(past.hours, unit.minUpHours - hoursToRampDown(unit, past.mw, stepHours)) };
  });
}
