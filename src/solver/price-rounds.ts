import { isLinking, Parts } from './parts.js';
import type { Problem, Row } from './problem.js';
import type { Simplex } from './simplex/simplex.js';

// With a balance in the basis, every iteration touches the whole problem. So the balances are first replaced by prices,
// which rounds of solving the parts bring near their duals, and the few wide iterations that are left start from there.
// No result rests on it.

const ROUNDS = 14;
/** A price's step, after a move the same way as the last, and after a turn (Riedmiller and Braun's Rprop). */
const LONGER = 1.2;
const SHORTER = 0.5;
/** A balance has at least this many columns with a cost. */
const LEAST_OFFERS = 12;

/** The parts, solved at the last prices, and the scaled costs that those give. Undefined if there is no balance. */
export function approachPrices(problem: Problem, simplex: Simplex): { parts: Parts; costs: Float64Array } | undefined {
  // Only equations get a price, since theirs changes no optimum once they are back.
  const balances = problem.rows.flatMap((row) => {
    const price = isLinking(row) && row.lower === row.upper ? firstPrice(problem, row) : undefined;
    return price === undefined ? [] : [{ row, price, step: Math.abs(price) / 4, lastDirection: 0 }];
  });
  if (balances.length === 0) return undefined;
  const [parts, { scale }] = [new Parts(problem), simplex.program];
  for (let round = 1; ; round++) {
    const costs = simplex.perturbed.slice();
    for (const { row, price } of balances) {
      const { columns, coefficients } = row.sum;
      for (let term = 0; term < columns.length; term++)
        costs[columns[term]] -= price * coefficients[term] * scale[columns[term]];
    }
    parts.solve(costs);
    if (round === ROUNDS) return { parts, costs };
    for (const balance of balances) {
      const direction = Math.sign(balance.row.lower - balance.row.sum.valueAt(parts.values));
      const hasTurned = direction * balance.lastDirection < 0;
      balance.step *= hasTurned ? SHORTER : direction === balance.lastDirection ? LONGER : 1;
      balance.lastDirection = hasTurned ? 0 : direction;
      balance.price += direction * balance.step;
    }
  }
}

/** The lower quartile of what its columns cost for each unit that they give to the row. */
function firstPrice({ cost, integer }: Problem, { sum }: Row): number | undefined {
  const rates = sum.columns
    .map((column, term) => (integer[column] ? 0 : cost[column] / sum.coefficients[term]))
    .filter((rate) => rate > 0);
  return rates.length < LEAST_OFFERS ? undefined : rates.sort((left, right) => left - right)[rates.length >> 2];
}
