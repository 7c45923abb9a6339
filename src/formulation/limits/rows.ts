import { systemAt } from '../../grid/hourly.js';
import type { Problem } from '../../solver/problem.js';
import type { Column, Sum } from '../../solver/sum.js';
import type { Situation } from '../situation.js';
import { sidesOf, type Side } from './measures.js';
import { addUse, type Users } from './use.js';

/** One side of a limit, in an hour or over a day. */
export interface LimitRow {
  readonly side: Side;
  readonly row: number;
  readonly violation: Column;
}

/** Those of the limits that hold in every hour. The others are budgets. */
export function addHourlyLimits(problem: Problem, situation: Situation, users: Users): LimitRow[] {
  const { system } = situation;
  return sidesOf(system)
    .filter(({ limit }) => system.limits[limit].per === 'hour')
    .map((side) => {
      const used = addUse(problem, system, side, users, 1);
      used.constant -= side.amountIn(systemAt(system, users.conditions));
      return addLimitRow(problem, situation, side, used);
    });
}

/** Every limit can be passed at its price, so that none makes a day infeasible. It changes `excess`. */
export function addLimitRow(
  problem: Problem,
  { system, market }: Situation,
  side: Side,
  excess: Sum,
  weight = market.limitWeight ?? 1,
): LimitRow {
  const violation = problem.addColumn(0, Infinity, weight * system.limits[side.limit].violationCost);
  return { side, violation, row: problem.addRow(-Infinity, excess.add(violation, -1), 0) };
}
