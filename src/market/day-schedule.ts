import type { ReserveNeed } from '../formulation/reserves/reserve.js';
import { sumOf } from '../grid/arrays.js';
import { netLoadMw, type Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { Commitment } from '../policies/policy.js';
import type { Cleared, ReservoirMw } from './clearing.js';
import type { UnitSchedule } from './follow-schedule.js';

export interface ReservoirPlan {
  /** Both from midnight. */
  readonly hours: readonly ReservoirMw[];
  readonly forecast: readonly Conditions[];
  /** When it was last made, and what the stores held then. */
  readonly fromHour: number;
  readonly storedMwh: readonly number[];
}

/** What real time follows: the day-ahead plan, as re-plans have changed it. Hours count from midnight. */
export interface DaySchedule extends Pick<Commitment, 'windRatios'> {
  readonly units: readonly UnitSchedule[];
  readonly reservoirs: ReservoirPlan;
  /** By hour: what the slow units left to others when they were last searched for. */
  readonly deficitMw: readonly number[];
}

export interface PlanFromHour extends Pick<Commitment, 'windRatios'> {
  readonly hourOfDay: number;
  readonly storedMwh: readonly number[];
  /** These begin at that hour. */
  readonly forecast: readonly Conditions[];
  readonly cleared: Pick<Cleared, 'online' | 'reservoirMw'>;
  /** Undefined keeps the earlier ones. */
  readonly deficitMw: readonly number[] | undefined;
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
    reservoirs: {
      hours: joined(before?.reservoirs.hours, cleared.reservoirMw),
      forecast: joined(before?.reservoirs.forecast, forecast),
      fromHour: hourOfDay,
      storedMwh,
    },
    deficitMw: plan.deficitMw ? joined(before?.deficitMw, plan.deficitMw) : (before?.deficitMw ?? []),
    windRatios:
      plan.windRatios?.map((ratios, farm) => joined(before?.windRatios?.[farm], ratios)) ?? before?.windRatios,
  };
}

/** By hour: net load, reserve and upward products, less the capacity of the slow units that are online. */
export function deficitsMw(
  { units, reserves }: System,
  forecast: readonly Conditions[],
  reserve: ReserveNeed,
  online: readonly (readonly boolean[])[],
): number[] {
  return forecast.map(
    (conditions, hour) =>
      netLoadMw(conditions) +
      reserve.totalMw[hour] +
      sumOf(reserves, ({ direction }, product) => (direction === 'up' ? conditions.productMw[product] : 0)) -
      sumOf(units, ({ fast, maxMw }, unit) => (!fast && online[unit][hour] ? maxMw : 0)),
  );
}
