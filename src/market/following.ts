import { LAST_RESORT_SHARE } from '../formulation/energy/reservoirs.js';
import type { Periods } from '../formulation/periods.js';
import { clamp } from '../grid/arrays.js';
import { withoutDrift } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { ReservoirMw } from './clearing.js';
import type { DaySchedule } from './day-schedule.js';
import type { Moment } from './moment.js';

/** Where spilling is free, this still keeps the plan. */
const LEAST_PRICE_PER_MWH = 1e-3;

/** One real-time problem, and the plan that its stores and budgets follow. */
export class Following {
  /** By period: the plan's hour. */
  readonly planned: readonly ReservoirMw[];
  /** What pays a penalty that only steers. */
  readonly steeredMwh = new Sum();

  constructor(
    readonly problem: Problem,
    readonly now: Moment,
    readonly schedule: DaySchedule,
    readonly atHours: number,
    readonly periods: Periods,
    /** By period. */
    readonly systems: readonly System[],
  ) {
    const { hours } = schedule.reservoirs;
    this.planned = periods.startHours.map((start) => hours[Math.floor(withoutDrift(atHours + start))]);
  }

  /** An output that leaves the wanted one only where load would be shed or supply spilled. */
  near(period: number, wantedMw: number, leastMw: number, mostMw: number): Sum {
    const { valueOfLostLoad, overGenerationCost } = this.now.market;
    const [mw, hours] = [clamp(wantedMw, leastMw, mostMw), this.periods.lengthHours[period]];
    const addDeparture = (reachMw: number, price: number): Column => {
      const cost = hours * Math.max(LEAST_PRICE_PER_MWH, LAST_RESORT_SHARE * price);
      const column = this.problem.addColumn(0, reachMw, cost);
      this.steeredMwh.add(column, hours);
      return column;
    };
    return new Sum(mw)
      .add(addDeparture(mostMw - mw, valueOfLostLoad))
      .add(addDeparture(mw - leastMw, overGenerationCost), -1);
  }
}
