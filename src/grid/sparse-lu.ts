/** A pivot on the diagonal is kept if it is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
const LEAST_PIVOT = 1e-9;

interface Entries {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** One step of the elimination: the multiples of the pivot's row that others lose, and the rest of that row. */
interface Step {
  readonly row: number;
  readonly column: number;
  readonly pivot: number;
  readonly below: Entries;
  readonly beside: Entries;
}

/** Solves a square system for a right side, which it overwrites, into `solution` or a new array. */
export type Solve = (right: Float64Array, solution?: Float64Array) => Float64Array;

/**
 * Gaussian elimination in order of least degree (Tinney and Walker), which keeps a network's matrix sparse. `rows` hold
 * their entries by column, and are used up. Undefined if the matrix is singular.
 */
export function factorise(rows: readonly Map<number, number>[]): Solve | undefined {
  const rowsIn = rows.map(() => new Set<number>());
  rows.forEach((entries, row) => entries.forEach((_, column) => rowsIn[column].add(row)));
  const left = new Set(rows.keys());
  const steps: Step[] = [];
  while (left.size > 0) {
    let column = -1;
    for (const other of left) if (column < 0 || rowsIn[other].size < rowsIn[column].size) column = other;
    left.delete(column);
    const step = eliminate(rows, rowsIn, column);
    if (!step) return undefined;
    steps.push(step);
  }
  return (right, solution = new Float64Array(right.length)) => substitute(steps, right, solution);
}

function eliminate(rows: readonly Map<number, number>[], rowsIn: Set<number>[], column: number): Step | undefined {
  const entries = new Map([...rowsIn[column]].map((row) => [row, rows[row].get(column) ?? 0]));
  const merit = (row: number): number => Math.abs(entries.get(row) ?? 0) / (row === column ? THRESHOLD : 1);
  const row = [...entries.keys()].reduce((best, other) => (merit(other) > merit(best) ? other : best), column);
  const pivot = entries.get(row) ?? 0;
  if (Math.abs(pivot) < LEAST_PIVOT) return undefined;

  for (const other of entries.keys()) rows[other].delete(column);
  for (const place of rows[row].keys()) rowsIn[place].delete(row);
  entries.delete(row);
  for (const [other, entry] of entries) {
    entries.set(other, entry / pivot);
    for (const [place, value] of rows[row]) {
      rows[other].set(place, (rows[other].get(place) ?? 0) - (entry / pivot) * value);
      rowsIn[place].add(other);
    }
  }
  return { row, column, pivot, below: packed(entries), beside: packed(rows[row]) };
}

function packed(entries: Map<number, number>): Entries {
  return { places: Int32Array.from(entries.keys()), values: Float64Array.from(entries.values()) };
}

function substitute(steps: readonly Step[], right: Float64Array, solution: Float64Array): Float64Array {
  for (const { row, below } of steps) {
    const value = right[row];
    for (let entry = 0; entry < below.places.length; entry++) right[below.places[entry]] -= below.values[entry] * value;
  }
  for (let step = steps.length - 1; step >= 0; step--) {
    const { row, column, pivot, beside } = steps[step];
    let rest = right[row];
    for (let entry = 0; entry < beside.places.length; entry++)
      rest -= beside.values[entry] * solution[beside.places[entry]];
    solution[column] = rest / pivot;
  }
  return solution;
}
