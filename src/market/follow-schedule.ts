import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Unit, UnitState } from '../grid/system.js';
import { hoursLocked, nextUnitState, stoppableMw } from '../grid/unit-state.js';

/**
 * What a unit that real time cannot commit will do from `firstHour` of the day on, and the most it may produce so
 * that it can still reach its next scheduled stop. `available` covers the hours wanted.
 *
 * Undisturbed, that is the schedule. After an outage it rejoins the schedule once its minimum down time has passed,
 * unless the day's schedule would stop it again within its minimum up time.
 */
export function followSchedule(
  unit: Unit,
  prior: UnitState | undefined,
  schedule: readonly boolean[],
  firstHour: number,
  available: readonly boolean[],
  /** Hours in which the schedule has the unit off because of an outage that was known. */
  plannedOut: (hour: number) => boolean,
): { fixedOnline: boolean[]; ceilingMw: number[] } {
  const nextStop = (hour: number): number => {
    const stop = schedule.indexOf(false, hour);
    return stop < 0 || plannedOut(stop) ? Infinity : stop;
  };
  let state = prior;
  const fixedOnline: boolean[] = [];
  const ceilingMw: number[] = [];
  available.forEach((isAvailable, ahead) => {
    const hour = firstHour + ahead;
    const stop = nextStop(hour);
    const isLocked = hoursLocked(unit, state) > 0;
    const canRunLongEnough = !state || stop >= HOURS_PER_DAY || stop - hour >= unit.minUpHours;
    const wanted = schedule[hour] || unit.mustRun;
    const online = isAvailable && (state?.online ? wanted || isLocked : wanted && !isLocked && canRunLongEnough);
    state = nextUnitState(state, online, 0);
    fixedOnline.push(online);
    ceilingMw.push(stop === Infinity ? unit.maxMw : stoppableMw(unit, stop - hour - 1));
  });
  return { fixedOnline, ceilingMw };
}
