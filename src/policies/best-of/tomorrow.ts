import { noReserve } from '../../formulation/reserves/reserve.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { cheapestSchedule, withGap } from '../central-schedule.js';
import type { PolicyInput, Rehearsed } from '../policy.js';

const HOURS = 12;
/** Plans differ by less than the gap of a plan. */
const GAP_SHARE = 0.25;

/**
 * What the next morning costs from the state in which a plan leaves the units and the stores. Where the horizon does not
 * reach so far, today's hours stand in for tomorrow's.
 */
export function costOfTomorrow(input: PolicyInput, { state, storedMwh }: Rehearsed): number {
  const { forecast } = input;
  const hours = forecast.hours.slice(0, HOURS).map((today, hour) => forecast.hours[HOURS_PER_DAY + hour] ?? today);
  const tomorrow = {
    ...withGap(input, GAP_SHARE * input.settings.gap),
    state,
    storedMwh,
    forecast: { ...forecast, hours },
  };
  return cheapestSchedule(tomorrow, noReserve(hours)).proof.objective;
}
