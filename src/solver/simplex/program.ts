import type { Problem, Row } from '../problem.js';
import { grown, Lists, type Numbers } from './lists.js';

/** Scales lie within this factor of 1, which bounds what a scaled tolerance means in the problem's own units. */
const MOST_SCALE = 1024;
/** What cancelling terms leave behind. */
const LEAST_ENTRY = 1e-12;

export type LinearProblem = Pick<Problem, 'cost' | 'lower' | 'upper' | 'rows'>;

/**
 * A linear problem as the simplex method wants it: rows . columns + slacks = 0, with bounds on every variable. The
 * columns come first among the variables, then a slack for each row. Each column is scaled to a range of about 1 and
 * each row to a largest entry of about 1, by powers of two, which lose nothing.
 */
export class Program {
  readonly columnCount: number;
  rowCount = 0;
  readonly columns = new Lists();
  readonly rows = new Lists();
  /** By variable: one of it is this much in the problem's units. */
  scale: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** By column. */
  readonly cost: Float64Array;

  constructor(problem: LinearProblem) {
    const count = (this.columnCount = problem.cost.length);
    const room = count + problem.rows.length;
    this.scale = new Float64Array(room);
    this.lower = new Float64Array(room);
    this.upper = new Float64Array(room);
    this.cost = new Float64Array(count);
    const entries = new Int32Array(count);
    for (const { sum } of problem.rows) for (const column of sum.columns) entries[column]++;
    this.columns.reset(count);
    for (let column = 0; column < count; column++) {
      const range = problem.upper[column] - problem.lower[column];
      this.scale[column] = range === Infinity ? 64 : powerOfTwo(Math.max(1, range));
      this.cost[column] = problem.cost[column] * this.scale[column];
      this.setBounds(column, problem.lower[column], problem.upper[column]);
      this.columns.open(column, entries[column]);
    }
  }

  get variableCount(): number {
    return this.columnCount + this.rowCount;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.lower[variable] = lower / this.scale[variable];
    this.upper[variable] = upper / this.scale[variable];
  }

  narrow(variable: number, lower: number, upper: number): void {
    this.lower[variable] = Math.max(this.lower[variable], lower / this.scale[variable]);
    this.upper[variable] = Math.min(this.upper[variable], upper / this.scale[variable]);
  }

  keepRows(isKept: readonly boolean[]): void {
    const { rows, columns } = this;
    for (const array of [this.scale, this.lower, this.upper]) this.compact(array, isKept);
    for (const array of [rows.start, rows.length]) this.compact(array, isKept, 0);
    this.rowCount = isKept.filter(Boolean).length;
    columns.length.fill(0);
    for (let row = 0; row < this.rowCount; row++) {
      for (let at = rows.start[row], end = at + rows.length[row]; at < end; at++) {
        columns.push(rows.index[at], row, rows.value[at]);
      }
    }
  }

  /** Closes the gaps that deleted rows leave in an array, in which the rows begin at `first`. */
  compact(array: Numbers, isKept: readonly boolean[], first = this.columnCount): void {
    for (let row = 0, next = first; row < isKept.length; row++) if (isKept[row]) array[next++] = array[first + row];
  }

  addRow({ lower, upper, sum: { columns, coefficients } }: Row): void {
    const row = this.rowCount++;
    const slack = this.columnCount + row;
    if (slack >= this.scale.length) {
      this.scale = grown(this.scale, slack + 1);
      this.lower = grown(this.lower, slack + 1);
      this.upper = grown(this.upper, slack + 1);
    }
    const { scale } = this;
    let largest = 0;
    for (let term = 0; term < columns.length; term++) {
      largest = Math.max(largest, Math.abs(coefficients[term]) * scale[columns[term]]);
    }
    scale[slack] = powerOfTwo(largest);
    this.setBounds(slack, -upper, -lower);
    this.rows.allow(row + 1);
    this.rows.open(row, columns.length);
    for (let term = 0; term < columns.length; term++) {
      if (Math.abs(coefficients[term]) < LEAST_ENTRY) continue;
      const value = (coefficients[term] * scale[columns[term]]) / scale[slack];
      this.rows.push(row, columns[term], value);
      this.columns.push(columns[term], row, value);
    }
  }
}

/** The nearest, within the limits of a scale. */
function powerOfTwo(size: number): number {
  const whole = Math.min(MOST_SCALE, size * Math.SQRT2) * MOST_SCALE;
  return (1 << (31 - Math.clz32(Math.max(1, whole)))) / MOST_SCALE;
}
