import { Reals } from './arrays';
import { Program } from './program';

// What the simplex method claims is checked here against the rows themselves, so that no error in its factors or
// updates can turn into a wrong bound or an infeasible solution.

/**
 * The Lagrangian bound (Neumaier and Shcherbina): for any prices of the rows, no solution costs less than this. Prices
 * on a side that a row lacks are set to zero. `reduced` comes in as the columns' costs and leaves as their reduced
 * costs. One up to `rounding`, on a column with no bound on that side, counts as zero.
 */
export function boundFrom(program: Program, prices: Reals, reduced: Reals, rounding: f64): f64 {
  const columnCount = program.columnCount;
  const lower = program.lower;
  const upper = program.upper;
  let bound: f64 = 0;
  for (let row = 0; row < program.rowCount; row++) {
    const price = prices[row];
    if (price === 0) continue;
    const slack = price < 0 ? lower[columnCount + row] : upper[columnCount + row];
    if (!isFinite(slack)) {
      prices[row] = 0;
      continue;
    }
    bound -= price * slack;
    program.rows.addTo(reduced, row, -price);
  }
  for (let column = 0; column < columnCount; column++) {
    const cost = reduced[column];
    const best = cost > 0 ? lower[column] : upper[column];
    if (isFinite(best) || abs(cost) > rounding) bound += cost * best;
  }
  return bound;
}

/** Whether the columns' values meet every row and bound. One that is no number does not. */
export function isFeasible(program: Program, values: Reals, tolerance: f64): bool {
  const columnCount = program.columnCount;
  for (let variable = 0, count = program.variableCount; variable < count; variable++) {
    const level = variable < columnCount ? values[variable] : -program.rows.dot(variable - columnCount, values);
    if (!(level >= program.lower[variable] - tolerance && level <= program.upper[variable] + tolerance)) return false;
  }
  return true;
}
