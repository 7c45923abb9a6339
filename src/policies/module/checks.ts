import type { ReserveNeed } from '../../formulation/reserve.js';
import type { UnitWindow } from '../../formulation/unit-window.js';
import { formatTime } from '../../grid/calendar.js';
import type { Conditions } from '../../grid/conditions.js';
import { hoursLocked, hoursToRampDown, nextUnitState } from '../../grid/unit-state.js';

export function checkedNumber(value: unknown, what: string, least = -Infinity): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least) return value;
  throw new Error(`${what} must be a number${least > -Infinity ? ` of at least ${least}` : ''}, not ${String(value)}`);
}

function checkedList(value: unknown, length: number, what: string, each: string): unknown[] {
  if (Array.isArray(value) && value.length === length) return Array.from(value as unknown[]);
  throw new Error(
    `${what} must be a list of ${length}, one for each ${each}${Array.isArray(value) ? `, not ${value.length}` : ''}`,
  );
}

function checkedFlag(value: unknown, what: string): boolean {
  if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
  throw new Error(`${what} must be true or false, not ${String(value)}`);
}

export function withReserve(reserve: ReserveNeed, extraMw: unknown): ReserveNeed {
  if (extraMw === undefined) return reserve;
  if (reserve.fastShare > 0)
    throw new Error('reserveMw must spin, so it cannot be added to a reserve with a fastShare');
  const extras = checkedList(extraMw, reserve.totalMw.length, 'reserveMw', 'hour');
  return {
    ...reserve,
    totalMw: reserve.totalMw.map((mw, hour) => mw + checkedNumber(extras[hour], `reserveMw[${hour}]`, 0)),
  };
}

/** A copy of conditions that must have the shape of the forecast's. */
export function checkedHours(given: unknown, forecast: readonly Conditions[]): Conditions[] {
  return checkedList(given, forecast.length, 'hours', 'hour of the horizon').map((conditions, hour) => {
    const entries = Object.entries(forecast[hour]).map(([key, usual]: [string, readonly unknown[]]) => {
      const what = `hours[${hour}].${key}`;
      const values = checkedList(
        (conditions as Record<string, unknown> | undefined)?.[key],
        usual.length,
        what,
        'of the system',
      );
      const least = key === 'loadMw' ? -Infinity : 0;
      return [
        key,
        values.map((value) => (key.endsWith('Mw') ? checkedNumber(value, what, least) : checkedFlag(value, what))),
      ];
    });
    return Object.fromEntries(entries) as Conditions;
  });
}

export function checkedSchedule(given: unknown, windows: readonly UnitWindow[]): boolean[][] {
  return checkedList(given, windows.length, 'online', 'unit').map((hours, unit) =>
    checkedList(hours, windows[unit].available.length, `online[${unit}]`, 'hour of the horizon').map((flag, hour) =>
      checkedFlag(flag, `online[${unit}][${hour}]`),
    ),
  );
}

/** The first limit of the unit that the schedule breaks, if any. */
export function findBreach(
  { unit, prior, available, mayStart }: UnitWindow,
  online: readonly boolean[],
  firstHour: number,
): string | undefined {
  let state = prior;
  let rampingHours = prior?.online ? hoursToRampDown(unit, prior.mw, 1) : 0;
  for (const [hour, isOnline] of online.entries()) {
    const breach = (verb: string, cause: string): string =>
      `unit "${unit.id}" ${verb} at ${formatTime(firstHour + hour)}, ${cause}`;
    const isLocked = hoursLocked(unit, state) > 0;
    if (!available[hour]) {
      if (isOnline) return breach('is online', 'when it is out of service');
      rampingHours = 0;
    } else if (isOnline) {
      if (!state?.online && mayStart?.[hour] === false)
        return breach('starts', 'which is too soon for its noticeHours');
      if (state?.online === false && isLocked)
        return breach('starts', `after ${state.hours} h offline, but its minDownHours is ${unit.minDownHours}`);
    } else if (unit.mustRun && !(state?.online === false && isLocked)) {
      return breach('is offline', 'but it must run');
    } else if (state?.online) {
      if (hour < rampingHours) return breach('stops', `but needs ${rampingHours} h to ramp down from ${prior?.mw} MW`);
      if (isLocked)
        return breach('stops', `after ${Math.max(0, state.hours)} h online, but its minUpHours is ${unit.minUpHours}`);
    }
    state = nextUnitState(state, isOnline, 0);
  }
  return undefined;
}
