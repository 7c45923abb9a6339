import type { Conditions } from '../grid/conditions.js';
import type { Commitment } from '../policies/policy.js';
import type { Cleared } from './clearing.js';
import type { ReservoirPlan } from './follow-reservoirs.js';
import type { UnitSchedule } from './follow-schedule.js';

/** What real time follows: the day-ahead plan, as re-plans have changed it. Hours count from midnight. */
export interface DaySchedule extends Pick<Commitment, 'windRatios'> {
  readonly units: readonly UnitSchedule[];
  readonly reservoirs: ReservoirPlan;
}

export interface PlanFromHour extends Pick<Commitment, 'windRatios'> {
  readonly hourOfDay: number;
  readonly storedMwh: readonly number[];
  /** These begin at that hour. */
  readonly forecast: readonly Conditions[];
  readonly cleared: Pick<Cleared, 'online' | 'reservoirMw'>;
}

/** The hours before the new plan stay as they were. So do the wind ratios, if it has none. */
export function scheduleOf(plan: PlanFromHour, before?: DaySchedule): DaySchedule {
  const { hourOfDay, storedMwh, forecast, cleared } = plan;
  const joined = <Item>(earlier: readonly Item[] | undefined, later: readonly Item[]): Item[] =>
    (earlier?.slice(0, hourOfDay) ?? []).concat(later);
  return {
    units: cleared.online.map((online, unit) => ({
      online: joined(before?.units[unit].online, online),
      available: joined(
        before?.units[unit].available,
        forecast.map(({ unitAvailable }) => unitAvailable[unit]),
      ),
    })),
    reservoirs: { hours: joined(before?.reservoirs.hours, cleared.reservoirMw), fromHour: hourOfDay, storedMwh },
    windRatios:
      plan.windRatios?.map((ratios, farm) => joined(before?.windRatios?.[farm], ratios)) ?? before?.windRatios,
  };
}
