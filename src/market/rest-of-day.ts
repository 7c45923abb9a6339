import type { Budget } from '../formulation/energy/budgets.js';
import { loadPartOf } from '../formulation/limits/measures.js';
import { sumOf } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { costPerHourAt } from '../grid/costs.js';
import { systemAt } from '../grid/hourly.js';
import type { System, Term } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { DaySchedule } from './day-schedule.js';

// What the hours beyond real time's look-ahead can do about a budget.

/**
 * What it costs them to get by with more or less of a limit than was planned: the share of what they could spare, and
 * the price as a multiple of the plan's. Small amounts go at that price, so a day without surprises keeps it. The price
 * of lending rises faster than that of saving falls, since a day that ends short pays for a violation.
 */
const LENDING = [
  [0.002, 1.00001],
  [0.01, 1.5],
  [0.02, 3],
];
const SAVING = [
  [0.05, 0.99999],
  [0.1, 0.7],
  [0.2, 0.3],
];

/** What real time takes from the later hours at those prices, and the most that this can be. */
export function addLoan(problem: Problem, spare: number, price: number): { amount: Sum; most: number } {
  const amount = new Sum();
  if (price === 0) return { amount, most: 0 };
  for (const [share, multiple] of LENDING) amount.add(problem.addColumn(0, share * spare, multiple * price));
  for (const [share, multiple] of SAVING) amount.add(problem.addColumn(-share * spare, 0, multiple * price));
  return { amount, most: spare * sumOf(LENDING, ([share]) => share) };
}

/** What an hour of the schedule cannot do without. Starts before `fromHours` are over. */
export function leastUse(
  system: System,
  schedule: DaySchedule,
  budget: Budget,
  hour: number,
  fromHours: number,
): number {
  const conditions = schedule.reservoirs.forecast[hour];
  const ofUnit = ({ index, factor }: Term): number => {
    const [unit, { online }] = [system.units[index], schedule.units[index]];
    const isFree = unit.fast && !unit.mustRun;
    const { curve, startCosts } = budget.meterOf(unit);
    const starts = online[hour] && !isFree && hour >= fromHours && !online[hour - 1] ? startCosts[0].cost : 0;
    if (factor > 0) return online[hour] && !isFree ? curve[0].costPerHour + starts : 0;
    const mayRun = conditions.unitAvailable[index] && (online[hour] || isFree);
    return mayRun ? costPerHourAt(curve, systemAt(system, conditions).units[index].maxMw) + starts : 0;
  };
  const amountOf = (term: Term): number =>
    term.list === 'units' ? ofUnit(term) : rangeMw(system, conditions, term)[term.factor > 0 ? 0 : 1];
  return sumOf(budget.terms, (term) => term.factor * amountOf(term)) + loadPartOf(system, budget, conditions);
}

/** A store is taken to stand idle, since it must take in what it gives. */
function rangeMw(base: System, conditions: Conditions, { list, index }: Term): [least: number, most: number] {
  const { renewables, hydro, trades } = systemAt(base, conditions);
  if (list === 'wind') return [0, conditions.windMw[index]];
  if (list === 'trades') return [-trades[index].exportMw, trades[index].importMw];
  if (list === 'hydro') return [leastFlowMw(base, conditions, index), hydro[index].maxMw];
  const mw = list === 'renewables' ? conditions.renewableMw[index] : 0;
  return [list === 'renewables' && renewables[index].curtailable ? 0 : mw, mw];
}

/** An outage may end sooner than was thought, so it is that of a plant in service. */
function leastFlowMw(system: System, { hourly }: Conditions, plant: number): number {
  const field = system.hourly.findIndex(
    ({ list, index, key }) => list === 'hydro' && index === plant && key === 'minMw',
  );
  return hourly?.[field] ?? system.hydro[plant].minMw;
}
