import { hoursLocked } from '../../grid/unit-state.js';
import { Sum } from '../../solver/sum.js';
import type { UnitTerms } from '../form.js';
import { hoursBetween } from '../periods.js';
import { unitIn, type UnitWindow } from '../units/unit-window.js';

/** What a fast unit could produce within the hour, if it is offline and free to start. */
export function offlineReserveMw(terms: UnitTerms, hour: number): Sum {
  const { unit, periods } = terms.window;
  const mostMw = offlineReachMw(terms.window, hour);
  const mw = new Sum(mostMw);
  if (mostMw === 0) return mw;
  mw.addSum(terms.online(hour), -mostMw);
  for (let earlier = 0; earlier < hour; earlier++)
    if (hoursBetween(periods, earlier, hour) < unit.minDownHours) mw.addSum(terms.stop(earlier), -mostMw);
  return mw;
}

/** Zero for a unit that cannot start within the minutes, is out of service, or is still resting from before the problem. */
export function offlineReachMw(window: UnitWindow, hour: number, minutes = 60): number {
  const { unit, prior, periods, available } = window;
  const isResting = prior?.online === false && periods.startHours[hour] < hoursLocked(unit, prior);
  const isQuick = unit.fast && (unit.startMinutes ?? 0) <= minutes;
  return isQuick && available[hour] && !isResting ? Math.min(unit.startupMw, unitIn(window, hour).maxMw) : 0;
}
