import { sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { System } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { addLimitRow, type LimitRow } from '../limits/rows.js';
import { addUse, type Users } from '../limits/use.js';
import type { MarketRules, Situation } from '../situation.js';
import { budgetsOf, type Budget } from './budgets.js';

/** The most that may be used of a budget in a problem's periods from `first` up to `end`. */
export interface Allowance {
  /** A position in `budgetsOf`. */
  readonly budget: number;
  readonly first: number;
  readonly end: number;
  /** Whether the day ends with them. */
  readonly endsDay: boolean;
  readonly amount: Sum;
  /** The part of that which lies beyond a fuel's daily limit. */
  readonly overdraft: Column;
}

/** A MWh takes more than a tenth of a MMBtu, so at this many times the value of lost load, load is shed first. */
const OVERDRAFT_PREMIUM = 10;

/** For units that can neither stop nor turn down. Hydro always can, but for a least flow that is known beforehand. */
export function addOverdraft(problem: Problem, { valueOfLostLoad }: MarketRules, { list }: Budget): Column {
  return list === 'fuels' ? problem.addColumn(0, Infinity, OVERDRAFT_PREMIUM * valueOfLostLoad) : ZERO;
}

/** Those of a plan, for each budget and day. `systems` is by hour. */
export function planAllowances(
  problem: Problem,
  { system, market, replan }: Situation,
  systems: readonly System[],
): Allowance[] {
  const days = daysOf(systems.length, replan?.hourOfDay ?? 0);
  return budgetsOf(system).flatMap((own, budget) => {
    // The rest of a day can make up for its first hours, so only a plain cap is cut down to a part of one.
    const isCap = !own.perMwhOfLoad && own.terms.every(({ factor }) => factor > 0);
    return days
      .filter(({ endsDay }) => own.isLimited && (endsDay || isCap))
      .map(({ first, end, endsDay, partOf }) => {
        const leastFlowMwh =
          own.list === 'hydro' && sumOf(systems.slice(first, end), ({ hydro }) => hydro[own.index].minMw);
        const left = partOf(own.dailyAmount(systems[first]), replan?.usedToday[budget] ?? 0);
        const amount = own.side ? left : Math.max(leastFlowMwh || 0, left);
        const overdraft = addOverdraft(problem, market, own);
        return { budget, first, end, endsDay, overdraft, amount: new Sum(amount).add(overdraft) };
      });
  });
}

/** What a dispatch uses of an allowance. `users` are by period, with none where the dispatch does not run through. */
export function addUseOf(
  problem: Problem,
  system: System,
  { budget, first, end }: Allowance,
  users: readonly (Users | undefined)[],
  lengthHours?: readonly number[],
): Sum {
  const used = new Sum();
  for (const own of users.slice(first, end))
    if (own) used.addSum(addUse(problem, system, budgetsOf(system)[budget], own, lengthHours?.[own.period] ?? 1));
  return used;
}

/** A dispatch that passes a limit pays for that itself, at this weight. Returns the row, if it is a limit's. */
export function keepWithin(
  problem: Problem,
  situation: Situation,
  { budget, amount }: Allowance,
  used: Sum,
  weight = 1,
): LimitRow | undefined {
  const { list, side } = budgetsOf(situation.system)[budget];
  const excess = new Sum().addSum(amount, -1).addSum(used);
  if (side) return addLimitRow(problem, situation, side, excess, weight);
  // A row that ties units together is a shared one, by whose price the search can take them apart.
  if (list === 'fuels') problem.addRow(-Infinity, excess, 0);
  else problem.atMost(excess, 0);
  return undefined;
}

/** The hours of one calendar day. */
interface Day {
  readonly first: number;
  readonly end: number;
  readonly endsDay: boolean;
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
      endsDay: end === midnight + HOURS_PER_DAY,
      partOf: (daily, used) => (midnight < 0 ? daily - used : (daily * (end - first)) / HOURS_PER_DAY),
    });
  }
  return days;
}
