import type { Problem, Row } from './problem.js';

// With a row of thousands of terms in the basis, every iteration touches the whole problem. Without such rows it falls
// into small parts, whose iterations cost next to nothing. So the wide rows are first replaced by prices, which rounds
// of solving bring near their duals, and the few wide iterations that are left start from there. No result rests on it.

const WIDE_TERMS = 600;
const ROUNDS = 14;
/** A price's step, after a move the same way as the last, and after a turn (Riedmiller and Braun's Rprop). */
const LONGER = 1.2;
const SHORTER = 0.5;

export function isWide({ sum }: Row): boolean {
  return sum.columns.length > WIDE_TERMS;
}

/**
 * Returns what the last prices add to each column's cost. `solveWith` gives the optimum without the wide rows, at costs
 * that are shifted so. Only equations get a price, since theirs changes no optimum once they are back.
 */
export function approachPrices(
  problem: Problem,
  wide: readonly Row[],
  solveWith: (shifts: Float64Array) => Float64Array,
): Float64Array {
  const equations = wide
    .filter(({ lower, upper }) => lower === upper)
    .map((row) => {
      const price = firstPrice(problem, row);
      return { row, price, step: Math.abs(price) / 4, lastDirection: 0 };
    });
  for (let round = 1; ; round++) {
    const shifts = new Float64Array(problem.cost.length);
    for (const { row, price } of equations) {
      row.sum.columns.forEach((column, term) => (shifts[column] -= price * row.sum.coefficients[term]));
    }
    const values = solveWith(shifts);
    if (round === ROUNDS || equations.length === 0) return shifts;
    for (const equation of equations) {
      const direction = Math.sign(equation.row.lower - equation.row.sum.valueAt(values));
      const hasTurned = direction * equation.lastDirection < 0;
      equation.step *= hasTurned ? SHORTER : direction === equation.lastDirection ? LONGER : 1;
      equation.lastDirection = hasTurned ? 0 : direction;
      equation.price += direction * equation.step;
    }
  }
}

/** The lower quartile of what its columns cost for each unit that they give to the row. */
function firstPrice({ cost }: Problem, { sum }: Row): number {
  const rates = sum.columns.map((column, term) => cost[column] / sum.coefficients[term]).filter((rate) => rate > 0);
  return rates.sort((left, right) => left - right)[rates.length >> 2] ?? 0;
}
