import { decidedHours } from '../formulation/commitment.js';
import { windowsOf } from '../formulation/fleet.js';
import { hourlyPeriods } from '../formulation/periods.js';
import type { ReserveNeed } from '../formulation/reserve.js';
import type { Situation } from '../formulation/situation.js';
import { times } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { Unit } from '../grid/system.js';
import { windRatiosAt, type Cleared, type Clearing } from './clearing.js';
import type { DaySchedule } from './day-schedule.js';
import { followSchedule } from './follow-schedule.js';
import { withTimeToStop } from './gate.js';
import type { Present } from './real-time.js';
import { stepHoursOf } from './rules.js';

const MOST_USUAL_NOTICE_HOURS = 8;

export function noticeHoursOf({ noticeHours, fast, minDownHours }: Unit): number {
  return noticeHours ?? (fast ? 0 : Math.min(MOST_USUAL_NOTICE_HOURS, Math.ceil(minDownHours / 2)));
}

/** What a plan that is made at this hour of the day starts from. An hour that is scheduled already has had its notice. */
export function replanSituation(now: Present, schedule: DaySchedule, hourOfDay: number): Situation {
  const { system, market, storedMwh, hydroUsedMwh } = now;
  const mayStart = system.units.map((unit, index) => {
    const noticeHours = unit.mustRun ? 0 : noticeHoursOf(unit);
    return schedule.units[index].online.slice(hourOfDay).map((isScheduled, lead) => isScheduled || lead >= noticeHours);
  });
  const state = withTimeToStop(now, stepHoursOf(market));
  return { system, market, state, storedMwh, replan: { hourOfDay, hydroUsedMwh, mayStart } };
}

/**
 * Keeps every hour that the slow units would be online anyway, and adds those that pay at the fresh forecast and reserve.
 * Real time commits the fast units afresh, so here they may be online in part, unless the search is to be exact.
 */
export function planForReliability(
  now: Present,
  schedule: DaySchedule,
  hourOfDay: number,
  forecast: readonly Conditions[],
  reserve: ReserveNeed,
  clearing: Clearing,
): Cleared {
  const situation = replanSituation(now, schedule, hourOfDay);
  const periods = hourlyPeriods(forecast.length);
  const decided = windowsOf(situation, forecast).map((window, index) => {
    const { unit, available } = window;
    if (unit.fast) return { relaxed: clearing.gap > 0 };
    const kept = followSchedule(
      unit,
      now.state[index],
      schedule.units[index],
      hourOfDay,
      periods,
      available,
    ).fixedOnline;
    return { fixedOnline: decidedHours(window, kept) };
  });
  const windRatios = windRatiosAt(
    schedule,
    times(forecast.length, (lead) => hourOfDay + lead),
  );
  return clearing.clear(situation, { hours: forecast, reserve, decided, windRatios, addsOnlyWhatPays: true }, 0);
}
