import type { Program } from './program.js';

// What the simplex method claims is checked here against the rows themselves, so that no error in its factors or
// updates can turn into a wrong bound or an infeasible solution.

/** A reduced cost this small, on a column with no bound on that side, is rounding. */
const ROUNDING = 1e-7;

/**
 * The Lagrangian bound (Neumaier and Shcherbina): for any prices of the rows, no solution costs less than this. Prices
 * on a side that a row lacks are set to zero. `reduced` comes in as the columns' costs and leaves as their reduced costs.
 */
export function boundFrom(program: Program, prices: Float64Array, reduced: Float64Array, rounding = ROUNDING): number {
  const { columnCount, rowCount, lower, upper } = program;
  const { start, length, index, value } = program.rows;
  let bound = 0;
  for (let row = 0; row < rowCount; row++) {
    const price = prices[row];
    if (price === 0) continue;
    const slack = price < 0 ? lower[columnCount + row] : upper[columnCount + row];
    if (!Number.isFinite(slack)) {
      prices[row] = 0;
      continue;
    }
    bound -= price * slack;
    for (let at = start[row], end = at + length[row]; at < end; at++) reduced[index[at]] -= price * value[at];
  }
  for (let column = 0; column < columnCount; column++) {
    const cost = reduced[column];
    const best = cost > 0 ? lower[column] : upper[column];
    if (Number.isFinite(best) || Math.abs(cost) > rounding) bound += cost * best;
  }
  return bound;
}

/** Whether this combination of the rows can be met by no values within the bounds (Farkas). */
export function provesInfeasible(program: Program, prices: Float64Array): boolean {
  return boundFrom(program, prices, new Float64Array(program.columnCount), 1e-11) > 1e-10;
}

/** The most by which the columns' values break a row or a bound. */
export function violationOf(program: Program, values: Float64Array): number {
  const { columnCount, rowCount, lower, upper } = program;
  const { start, length, index, value } = program.rows;
  let worst = 0;
  for (let variable = 0; variable < columnCount + rowCount; variable++) {
    let level = 0;
    if (variable < columnCount) {
      level = values[variable];
    } else {
      const row = variable - columnCount;
      for (let at = start[row], end = at + length[row]; at < end; at++) level -= value[at] * values[index[at]];
    }
    if (level >= lower[variable] && level <= upper[variable]) continue;
    worst = Math.max(worst, lower[variable] - level, level - upper[variable]);
  }
  return worst;
}
