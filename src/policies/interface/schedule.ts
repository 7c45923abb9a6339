import { windowsOf } from '../../formulation/units/fleet.js';
import { bestSchedule } from '../../formulation/models/nearest.js';
import type { UnitWindow } from '../../formulation/units/unit-window.js';
import { formatTime } from '../../grid/calendar.js';
import { hoursLocked, hoursToRampDown, nextUnitState } from '../../grid/unit-state.js';
import type { PolicyInput } from '../policy.js';
import { checkedFlag, checkedTable } from './arguments.js';

/** A copy of a policy's own schedule, which is refused if the units cannot keep it. */
export function feasibleSchedule(input: PolicyInput, given: unknown): boolean[][] {
  const units = inspect(input, given);
  const [first, ...others] = units.flatMap(({ breach }) => breach ?? []);
  if (!first) return units.map(({ online }) => online);
  throw new Error(`the schedule is refused: ${first}${others.length > 0 ? ` (and ${others.length} more units)` : ''}`);
}

export function nearestFeasible(input: PolicyInput, wanted: unknown): boolean[][] {
  return inspect(input, wanted).map(({ window, online, breach }) => {
    const worths = online.map((isOnline) => (isOnline ? 1 : -1));
    return breach ? bestSchedule(window, worths, input.search) : online;
  });
}

function inspect(input: PolicyInput, given: unknown): { window: UnitWindow; online: boolean[]; breach?: string }[] {
  const { hours, firstHour } = input.forecast;
  const windows = windowsOf(input, hours);
  return checkedTable(given, 'online', [windows.length, 'unit', hours.length], checkedFlag).map((online, unit) => ({
    window: windows[unit],
    online,
    breach: findBreach(windows[unit], online, firstHour),
  }));
}

/** The first limit of the unit that the schedule breaks, if any. */
function findBreach(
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
