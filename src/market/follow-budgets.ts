import { addOverdraft, type Allowance } from '../formulation/energy/allowances.js';
import { budgetsOf, type Budget } from '../formulation/energy/budgets.js';
import { LAST_RESORT_SHARE, type Reservoirs } from '../formulation/energy/reservoirs.js';
import type { Meter } from '../formulation/form.js';
import { clamp, largest } from '../grid/arrays.js';
import { HOURS_PER_DAY, withoutDrift } from '../grid/calendar.js';
import { convexSegments } from '../grid/costs.js';
import type { System } from '../grid/system.js';
import { NOISE_MWH } from '../grid/tolerances.js';
import { Sum } from '../solver/sum.js';
import type { Following } from './following.js';
import { addLoan, leastUse } from './rest-of-day.js';

/** What is left of a budget today, and what the day needs of that from some time on. */
interface Ration {
  readonly left: number;
  /** By the plan, and by the plant that cannot do with less. */
  readonly planned: number;
  readonly least: number;
}

/**
 * Real time may use what the plan does not need later today. It takes of the rest only where load would be shed, and
 * never what a least flow or a scheduled unit's minimum needs. Units share an allowance, within which their costs decide.
 * Water has no cost to decide by, so hydro has a rule of its own.
 */
export function followBudgets(following: Following, addHydro = steerHydro): Pick<Reservoirs, 'hydroMw' | 'allowances'> {
  const [hydroMw, allowances]: [Sum[][], Allowance[]] = [[], []];
  budgetsOf(following.now.system).forEach(({ list, index, isLimited }, budget) => {
    if (list === 'hydro') hydroMw[index] = addHydro(following, budget, index);
    else if (isLimited) allowances.push(allow(following, budget));
  });
  return { hydroMw, allowances };
}

export function rationOf({ now, schedule, systems }: Following, budget: number, fromHours: number): Ration {
  const { system, usedToday } = now;
  const own = budgetsOf(system)[budget];
  const { hours } = schedule.reservoirs;
  return {
    left: own.dailyAmount(systems[0]) - usedToday[budget],
    planned: restOfDay(fromHours, (hour) => hours[hour].used[budget]),
    least: restOfDay(fromHours, (hour) => leastUse(system, schedule, own, hour, fromHours)),
  };
}

/** For today's part of the look-ahead. */
function allow(following: Following, budget: number): Allowance {
  const { problem, now, atHours, periods, steeredMwh } = following;
  const own = budgetsOf(now.system)[budget];
  const end = periods.startHours.filter((start) => withoutDrift(atHours + start) < HOURS_PER_DAY).length;
  const endHours = withoutDrift(atHours + periods.startHours[end - 1] + periods.lengthHours[end - 1]);
  const { left, planned, least } = rationOf(following, budget, endHours);
  const kept = Math.max(least, planned);
  const perMwh = mostPerMwh(now.system, own);
  const lastResort = (LAST_RESORT_SHARE * now.market.valueOfLostLoad) / perMwh;
  const price = following.planned[0].budgetPrice[budget];
  // A plan that passes a limit has nothing to lend, and the violation sets the price from the start.
  const isPassed = own.side && price >= (1 - 1e-6) * now.system.limits[own.index].violationCost;
  const spare = isPassed ? 0 : kept - least;
  const loan = addLoan(problem, spare, Math.min(lastResort, price));
  const borrowed = problem.addColumn(0, spare - loan.most, lastResort);
  steeredMwh.add(borrowed, 1 / perMwh);
  const overdraft = addOverdraft(problem, now.market, own);
  const amount = new Sum(left - kept).addSum(loan.amount).add(borrowed).add(overdraft);
  return { budget, first: 0, end, endsDay: endHours >= HOURS_PER_DAY, overdraft, amount };
}

/** By period. It keeps the plan's output. */
function steerHydro(following: Following, budget: number, plant: number): Sum[] {
  const { atHours, periods, systems } = following;
  const { left, planned, least } = rationOf(following, budget, atHours);
  // Water spent beyond the plan is saved again at once. Otherwise the day's last hours would lack it, however tight.
  let owedMwh = planned - left > NOISE_MWH ? planned - left : 0;
  return following.planned.map(({ hydroMw }, period) => {
    const { minMw, maxMw } = systems[period].hydro[plant];
    const hours = periods.lengthHours[period];
    const isToday = withoutDrift(atHours + periods.startHours[period]) < HOURS_PER_DAY;
    const savedMw = isToday ? clamp(owedMwh / hours, 0, Math.max(0, hydroMw[plant] - minMw)) : 0;
    owedMwh -= savedMw * hours;
    const mostMw = isToday ? Math.min(maxMw, minMw + Math.max(0, left - least) / hours) : maxMw;
    return following.near(period, hydroMw[plant] - savedMw, minMw, mostMw);
  });
}

/** The sum of an hourly figure from this time of day to midnight. */
export function restOfDay(fromHours: number, valueIn: (hour: number) => number): number {
  let sum = 0;
  for (let hour = Math.floor(fromHours); hour < HOURS_PER_DAY; hour++)
    sum += clamp(hour + 1 - fromHours, 0, 1) * valueIn(hour);
  return sum;
}

/** What a MWh of any of its plant uses at most, and at least its factor. */
function mostPerMwh({ units }: System, budget: Budget): number {
  const steepest = ({ curve }: Meter): number => {
    const { mw, costPerHour } = curve[curve.length - 1];
    return Math.max(1, costPerHour / (mw || 1), convexSegments(curve).at(-1)?.costPerMwh ?? 0);
  };
  const perMwh = budget.terms.map(
    ({ list, index, factor }) => Math.abs(factor) * (list === 'units' ? steepest(budget.meterOf(units[index])) : 1),
  );
  return largest(perMwh, 0) || 1;
}
