import type { Combination } from './gomory-cuts.js';
import { EXACT, Kernel } from './kernel.js';
import { Problem } from './problem.js';
import type { Column } from './sum.js';

// Bonami's membership problem, from "On optimizing over lift-and-project closures". No cut's validity rests on it.

const AT_BOUND = 1e-7;
/** Stands in for the distance to a bound that there is not. */
const FAR = 1e5;
/** A solution that lacks less than this share of the step counts as a mix. */
const LEAST_LACK = 0.01;

/** How far a column or a row lies from its bounds. */
interface Room {
  readonly below: number;
  readonly above: number;
}

/** Some rows, in the columns that are at neither bound. */
interface Face {
  readonly columns: ReadonlyMap<Column, Room & { readonly position: number }>;
  readonly rows: readonly (Room & { row: number; positions: number[]; coefficients: number[] })[];
}

export function faceOf({ lower, upper, rows }: Problem, values: Float64Array, among: readonly number[]): Face {
  const roomOf = (least: number, value: number, most: number): Room => ({
    below: value - least > AT_BOUND ? value - least : 0,
    above: most - value > AT_BOUND ? most - value : 0,
  });
  const columns = new Map<Column, Room & { position: number }>();
  const kept: Face['rows'][number][] = [];
  for (const row of among) {
    const [positions, coefficients]: number[][] = [[], []];
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
      const column = rows.columns[at];
      if (Math.min(values[column] - lower[column], upper[column] - values[column]) <= AT_BOUND) continue;
      let own = columns.get(column);
      if (!own) {
        const { below, above } = roomOf(lower[column], values[column], upper[column]);
        columns.set(column, (own = { below, above, position: columns.size }));
      }
      positions.push(own.position);
      coefficients.push(rows.coefficients[at]);
    }
    if (positions.length === 0) continue;
    const { below, above } = roomOf(rows.lower[row], rows.valueAt(row, values), rows.upper[row]);
    kept.push({ below, above, row, positions, coefficients });
  }
  return { columns, rows: kept };
}

/**
 * No cut on the target can part a solution from a mix of two others, with the target rounded up and down. Those lie at
 * d / fraction and -d / (1 - fraction) from it, for a step d that moves the target by fraction x (1 - fraction). If the
 * rows allow no such step, the duals of the longest one combine them into the row to cut from.
 */
export function separating(face: Face, target: Column, fraction: number): Combination | undefined {
  const least = ({ below, above }: Room): number => -Math.min(fraction * below, (1 - fraction) * above, FAR);
  const most = ({ below, above }: Room): number => Math.min((1 - fraction) * below, fraction * above, FAR);
  const step = new Problem();
  const first = step.cost.length;
  for (const [column, room] of face.columns) step.addNextColumn(least(room), most(room), column === target ? -1 : 0);
  for (const row of face.rows) {
    row.positions.forEach((position, term) => step.writeTerm(first + position, row.coefficients[term]));
    step.endRow(least(row), most(row));
  }
  const kernel = new Kernel(step, true);
  const isShort =
    kernel.solve(EXACT, false) === 'optimal' && -kernel.bound < (1 - LEAST_LACK) * fraction * (1 - fraction);
  const duals = isShort ? kernel.read(EXACT).duals : undefined;
  kernel.release();
  return (
    duals &&
    face.rows.map(({ row }, at) => ({ row, multiple: -duals[at] })).filter(({ multiple }) => Math.abs(multiple) > 1e-11)
  );
}
