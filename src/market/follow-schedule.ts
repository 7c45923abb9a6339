import type { Periods } from '../formulation/periods.js';
import { HOURS_PER_DAY, withoutDrift } from '../grid/calendar.js';
import type { Unit, UnitState } from '../grid/system.js';
import { hoursLocked, nextUnitState, stoppableMw } from '../grid/unit-state.js';

/** One unit's commitment, by hour of the horizon. */
export interface UnitSchedule {
  readonly online: readonly boolean[];
  /** False where it is off because of an outage that was known. */
  readonly available: readonly boolean[];
}

/**
 * What a unit that real time cannot commit will do in the periods from `atHours` of the day, and the most it may
 * produce so that it can still reach its next scheduled stop.
 *
 * Undisturbed, that is the schedule. After an outage it rejoins the schedule once its minimum down time has passed,
 * unless the day's schedule would stop it again within its minimum up time.
 */
export function followSchedule(
  unit: Unit,
  prior: UnitState | undefined,
  schedule: UnitSchedule,
  atHours: number,
  periods: Periods,
  available: readonly boolean[],
): { fixedOnline: boolean[]; ceilingMw: number[]; last: UnitState | undefined } {
  let state = prior;
  const fixedOnline: boolean[] = [];
  const ceilingMw: number[] = [];
  available.forEach((isAvailable, period) => {
    const [begin, length] = [withoutDrift(atHours + periods.startHours[period]), periods.lengthHours[period]];
    const hour = Math.floor(begin);
    const firstOff = schedule.online.indexOf(false, hour);
    const stop = unit.mustRun || firstOff < 0 || !schedule.available[firstOff] ? Infinity : firstOff;
    const isLocked = hoursLocked(unit, state) > 0;
    const canRunLongEnough = !state || stop >= HOURS_PER_DAY || withoutDrift(stop - begin) >= unit.minUpHours;
    const wanted = schedule.online[hour] || unit.mustRun;
    const online = isAvailable && (state?.online ? wanted || isLocked : wanted && !isLocked && canRunLongEnough);
    state = nextUnitState(state, online, 0, length);
    fixedOnline.push(online);
    ceilingMw.push(stop === Infinity ? unit.maxMw : stoppableMw(unit, stop - begin - length, periods.stepHours));
  });
  return { fixedOnline, ceilingMw, last: state };
}
