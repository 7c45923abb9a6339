import { sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { System } from '../../grid/system.js';
import { ZERO, type Builder } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitTerms } from '../form.js';
import type { MarketRules, Situation } from '../situation.js';
import { budgetsOf, type Budget } from './budgets.js';

/** The most that may be used of a budget in a problem's periods from `first` up to `end`. */
export interface Allowance {
  /** A position in `budgetsOf`. */
  readonly budget: number;
  readonly first: number;
  readonly end: number;
  readonly amount: Sum;
  /** The part of that which lies beyond the day's limit. */
  readonly overdraft: Column;
}

/** The plant of one dispatch. */
export interface Users {
  readonly units: readonly UnitTerms[];
  /** By plant and period. */
  readonly hydroMw: readonly (readonly Sum[])[];
  /** By default, it runs through all periods, and they are hours. */
  readonly activeHours?: readonly boolean[];
  readonly lengthHours?: readonly number[];
}

/** A MWh takes more than a tenth of a MMBtu, so at this many times the value of lost load, load is shed first. */
const OVERDRAFT_PREMIUM = 10;

/** For units that can neither stop nor turn down. Hydro always can, but for a least flow that is known beforehand. */
export function addOverdraft(problem: Builder, { valueOfLostLoad }: MarketRules, { units }: Budget): Column {
  return units.length === 0 ? ZERO : problem.addColumn(0, Infinity, OVERDRAFT_PREMIUM * valueOfLostLoad);
}

/** Those of a plan, for each budget and day. `systems` is by hour. */
export function planAllowances(
  problem: Builder,
  { system, market, replan }: Situation,
  systems: readonly System[],
): Allowance[] {
  const days = daysOf(systems.length, replan?.hourOfDay ?? 0);
  return budgetsOf(system).flatMap((own, budget) =>
    (own.isLimited ? days : []).map(({ first, end, partOf }) => {
      const least = sumOf(systems.slice(first, end), ({ hydro }) => sumOf(own.hydro, (plant) => hydro[plant].minMw));
      const amount = Math.max(least, partOf(own.dailyAmount(systems[first]), replan?.usedToday[budget] ?? 0));
      const overdraft = addOverdraft(problem, market, own);
      return { budget, first, end, overdraft, amount: new Sum(amount).add(overdraft) };
    }),
  );
}

/** By allowance: what a dispatch uses of it. */
export function addUse(system: System, allowances: readonly Allowance[], users: Users): Sum[] {
  const { units, hydroMw, activeHours, lengthHours } = users;
  const used = allowances.map(() => new Sum());
  budgetsOf(system).forEach((own, budget) => {
    if (!allowances.some((allowance) => allowance.budget === budget)) return;
    const count = (perHour: readonly Sum[], atOnce?: (period: number) => Sum): void =>
      allowances.forEach(({ budget: other, first, end }, allowance) => {
        for (let period = first; other === budget && period < end; period++) {
          if (activeHours?.[period] === false) continue;
          used[allowance].addSum(perHour[period], lengthHours?.[period] ?? 1);
          if (atOnce) used[allowance].addSum(atOnce(period));
        }
      });
    for (const plant of own.hydro) count(hydroMw[plant]);
    for (const unit of own.units.map((index) => units[index])) {
      const { perStart } = own.meterOf(unit.window.unit);
      count(unit.usePerHour(own.meterOf), (period) => new Sum().addSum(unit.start(period), perStart));
    }
  });
  return used;
}

/** `used` is by allowance. */
export function keepWithin(
  problem: Builder,
  system: System,
  allowances: readonly Allowance[],
  used: readonly Sum[],
): void {
  allowances.forEach(({ budget, amount }, allowance) => {
    const excess = new Sum().addSum(amount, -1).addSum(used[allowance]);
    // A row that ties units together is a shared one, by whose price the search can take them apart.
    if (budgetsOf(system)[budget].units.length > 0) problem.addRow(-Infinity, excess, 0);
    else problem.atMost(excess, 0);
  });
}

/** The hours of one calendar day. */
interface Day {
  readonly first: number;
  readonly end: number;
  readonly partOf: (daily: number, usedToday: number) => number;
}

/** Budgets are by calendar day (Yang, section 4.2.2). Today has what is left, and a part of a later day gets its part. */
function daysOf(hours: number, hourOfDay: number): Day[] {
  const days: Day[] = [];
  for (let midnight = -hourOfDay; midnight < hours; midnight += HOURS_PER_DAY) {
    const [first, end] = [Math.max(0, midnight), Math.min(hours, midnight + HOURS_PER_DAY)];
    days.push({
      first,
      end,
      partOf: (daily, used) => (midnight < 0 ? daily - used : (daily * (end - first)) / HOURS_PER_DAY),
    });
  }
  return days;
}
