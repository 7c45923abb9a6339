import { grown } from './memory.js';
import { Sum } from './sum.js';

/**
 * - `core`: always handed to the solver.
 * - `lazy`: part of the model, but seldom binding; a relaxation takes it in once it is violated.
 * - `found`: from a separator. There are too many to write down, so every solution is checked against the separator.
 * - `cut`: holds for every solution, and only tightens the relaxation. It is lazy too, and is set aside for pricing.
 */
export const ROW_KINDS = ['core', 'lazy', 'found', 'cut'] as const;
export type RowKind = (typeof ROW_KINDS)[number];

/** lower <= sum <= upper, with no fixed or repeated column and no constant in the sum. */
export interface Row {
  readonly lower: number;
  readonly upper: number;
  readonly sum: Sum;
  /** Whether it ties the problem's parts together, as a balance does. Such a row has a price. */
  readonly shared: boolean;
}

/** A problem's rows. They lie in flat arrays, since objects for each would keep the garbage collector busy. */
export class Rows {
  /** By row. A kind is its position in `ROW_KINDS`. */
  readonly kinds: number[] = [];
  readonly shared: (0 | 1)[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  /** A row's terms lie from its start up to the next row's. */
  readonly starts: number[] = [0];
  /** With room to spare, in which the next row's terms are gathered. */
  columns = new Int32Array(0);
  coefficients = new Float64Array(0);
  termCount = 0;

  get length(): number {
    return this.kinds.length;
  }

  allowTerms(count: number): void {
    const length = Math.max(count, 2 * this.columns.length, 800);
    this.columns = grown(this.columns, length);
    this.coefficients = grown(this.coefficients, length);
  }

  /** Makes a row of the terms that have been gathered up to `end`, and returns its position. */
  end(end: number, kind: RowKind, lower: number, upper: number, shared: boolean): number {
    this.starts.push((this.termCount = end));
    this.lower.push(lower);
    this.upper.push(upper);
    this.shared.push(shared ? 1 : 0);
    return this.kinds.push(ROW_KINDS.indexOf(kind)) - 1;
  }

  valueAt(row: number, values: Float64Array): number {
    const { starts, columns, coefficients } = this;
    let value = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) value += coefficients[at] * values[columns[at]];
    return value;
  }

  /** Copies of them all. */
  list(): Row[] {
    return this.kinds.map((_, row) => {
      const [start, end] = [this.starts[row], this.starts[row + 1]];
      const sum = new Sum(0, [...this.columns.subarray(start, end)], [...this.coefficients.subarray(start, end)]);
      return { lower: this.lower[row], upper: this.upper[row], sum, shared: this.shared[row] === 1 };
    });
  }
}
