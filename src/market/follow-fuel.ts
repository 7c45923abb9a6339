import { addOverdraft, type FuelBudget } from '../formulation/energy/fuel.js';
import { LAST_RESORT_SHARE, type Reservoirs } from '../formulation/energy/reservoirs.js';
import { largest, sumOf } from '../grid/arrays.js';
import { HOURS_PER_DAY, withoutDrift } from '../grid/calendar.js';
import { convexSegments } from '../grid/costs.js';
import type { Heat } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import { restOfDay, type Following } from './follow-reservoirs.js';
import type { UnitSchedule } from './follow-schedule.js';

/**
 * Real time may burn what is left of today's fuel, but for what the plan needs after the look-ahead. It takes of that too
 * where load would be shed, as long as the scheduled units can still keep their minimum.
 */
export function withFuelBudgets(
  problem: Problem,
  reservoirs: Reservoirs,
  { system, market, plan, atHours, periods }: Following,
  usedMmbtu: readonly number[],
  schedule: readonly UnitSchedule[],
): Reservoirs {
  const end = periods.startHours.filter((start) => withoutDrift(atHours + start) < HOURS_PER_DAY).length;
  const endHours = withoutDrift(atHours + periods.startHours[end - 1] + periods.lengthHours[end - 1]);
  const fuelBudgets = system.fuels.flatMap(({ dailyLimitMmbtu }, fuel): FuelBudget[] => {
    if (dailyLimitMmbtu === undefined) return [];
    const burners = system.units.flatMap(({ heat, fast, mustRun }, unit) =>
      heat?.fuel === fuel ? [{ heat, unit, isBound: !fast || mustRun }] : [],
    );
    const leastMmbtu = restOfDay(endHours, (hour) =>
      sumOf(burners, ({ heat, unit, isBound }) => {
        const { online } = schedule[unit];
        const starts = hour >= endHours && !online[hour - 1];
        return isBound && online[hour] ? heat.curve[0].costPerHour + (starts ? heat.startMmbtu : 0) : 0;
      }),
    );
    const plannedMmbtu = Math.max(
      leastMmbtu,
      restOfDay(endHours, (hour) => plan.hours[hour].fuelMmbtu[fuel]),
    );
    const heatRate = largest(
      burners.map(({ heat }) => steepestRate(heat)),
      1,
    );
    const borrowed = problem.addColumn(
      0,
      plannedMmbtu - leastMmbtu,
      (LAST_RESORT_SHARE * market.valueOfLostLoad) / heatRate,
    );
    reservoirs.steeredMwh.add(borrowed, 1 / heatRate);
    const overdraft = addOverdraft(problem, market);
    const mmbtu = new Sum(dailyLimitMmbtu - usedMmbtu[fuel] - plannedMmbtu).add(borrowed).add(overdraft);
    return [{ fuel, first: 0, end, overdraft, mmbtu }];
  });
  return { ...reservoirs, fuelBudgets };
}

/** In MMBtu for a MWh. */
function steepestRate({ curve }: Heat): number {
  const { mw, costPerHour } = curve[curve.length - 1];
  return Math.max(costPerHour / (mw || 1), convexSegments(curve).at(-1)?.costPerMwh ?? 0);
}
