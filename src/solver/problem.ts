import { Sum, type Column } from './sum.js';
import { MEMORY_LIMITS, tooLarge } from './memory.js';
import { Rows, type RowKind } from './rows.js';
import { stopIfLate } from './deadline.js';

/** Every problem has these two fixed columns, so that what is already decided needs no special case and no row. */
export const ZERO: Column = 0;
export const ONE: Column = 1;

/** Narrows a column's own bounds. */
export interface Restriction {
  readonly column: Column;
  readonly lower: number;
  readonly upper: number;
}

/** Columns in sequence that are whole in every solution, and whose neighbours tend to change together. */
export interface Chain {
  readonly columns: readonly Column[];
  /** How much rounding it moves the rest. The search settles heavy chains first. */
  readonly weight: number;
}

/** A fact that the rows imply, from which cuts are derived: the items taken, and the slack, cover the need. */
export interface Knapsack {
  /** `taken` is 0 or 1 in every solution. */
  readonly items: readonly { readonly taken: Sum; readonly size: number }[];
  /** Never negative. */
  readonly slack: Sum;
  readonly need: number;
}

/** Adds to the problem, as `found` rows, those of its rows that `values` violate. */
export type Separator = (values: Float64Array) => void;

const TOLERANCE = 1e-9;
/** An empty row takes the memory of so many terms. */
const TERMS_A_ROW = 10;
const ROWS_A_LOOK = 1000;

/** What a block of rows needs of a problem, so that it can also be written into a compact program. */
export interface Builder extends Pick<
  Problem,
  'addColumn' | 'addCost' | 'weighing' | 'addRow' | 'atMost' | 'addSeparator' | 'chains' | 'roundings'
> {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** A sparse minimisation under construction. Rows that fixed columns make trivial never reach the solver. */
export class Problem {
  readonly lower: number[] = [0, 1];
  readonly upper: number[] = [0, 1];
  readonly cost: number[] = [0, 0];
  readonly integer: boolean[] = [false, false];
  readonly rows = new Rows();
  /** Once every chain is whole, every integer column must be. */
  readonly chains: Chain[] = [];
  /** Each gives the knapsacks that are worth cutting from at a solution of the relaxation. */
  readonly knapsackSources: ((values: Float64Array) => readonly Knapsack[])[] = [];
  /** Each makes whole those integer columns whose fraction means nothing, in a way that costs and violates nothing. */
  readonly roundings: ((values: Float64Array) => void)[] = [];
  private rowsSeen = 0;
  private ledger: Sum | undefined;
  private readonly separators: Separator[] = [];
  /** Of the row being gathered: the end of its terms, and where each column stands among them, or -1. */
  private end = 0;
  private readonly slot: number[] = [-1, -1];

  addColumn(lower: number, upper: number, cost = 0, integer = false): Column {
    if (lower === 0 && upper === 0) return ZERO;
    if (this.cost.length >= MEMORY_LIMITS.columns) throw tooLarge('variables', MEMORY_LIMITS.columns);
    this.lower.push(lower);
    this.upper.push(upper);
    this.integer.push(integer);
    this.slot.push(-1);
    const column = this.cost.push(0) - 1;
    this.charge(column, cost);
    return column;
  }

  addCost(sum: Sum, weight = 1): void {
    this.charge(ONE, weight * sum.constant);
    sum.columns.forEach((column, term) => this.charge(column, weight * sum.coefficients[term]));
  }

  /** Keeps the costs that `build` adds out of the objective, and returns them, for the caller to weigh. */
  costing<Built>(build: () => Built): [built: Built, cost: Sum] {
    const [outer, cost] = [this.ledger, new Sum()];
    this.ledger = cost;
    const built = build();
    this.ledger = outer;
    return [built, cost];
  }

  /** Multiplies the costs that `build` adds. */
  weighing<Built>(weight: number, build: () => Built): Built {
    const [built, cost] = this.costing(build);
    this.addCost(cost, weight);
    return built;
  }

  atMost(sum: Sum, upper: number, kind: RowKind = 'core'): void {
    this.constrain(-Infinity, sum, upper, kind);
  }

  atLeast(sum: Sum, lower: number, kind: RowKind = 'core'): void {
    this.constrain(lower, sum, Infinity, kind);
  }

  equal(sum: Sum, value: number): void {
    this.constrain(value, sum, value, 'core');
  }

  /** Adds a shared row as it stands, and returns its position, by which its dual value is found. */
  addRow(lower: number, sum: Sum, upper: number, kind: RowKind = 'core'): number {
    const constant = this.gather(sum);
    return this.rows.end(this.end, kind, lower - constant, upper - constant, true);
  }

  addSeparator(separator: Separator): void {
    this.separators.push(separator);
  }

  /** Has the separators add the rows that `values` violate. */
  separate(values: Float64Array): void {
    for (const separator of this.separators) separator(values);
  }

  private charge(column: Column, cost: number): void {
    if (this.ledger) this.ledger.add(column, cost);
    else this.cost[column] += cost;
  }

  private constrain(givenLower: number, sum: Sum, givenUpper: number, kind: RowKind): void {
    const constant = this.gather(sum);
    const lower = givenLower - constant;
    const upper = givenUpper - constant;
    if (!this.alwaysHolds(lower, upper) && !this.absorbAsBound(lower, upper))
      this.rows.end(this.end, kind, lower, upper, false);
  }

  /** Puts the free columns of a sum after the last row's, each once, and returns what the rest adds up to. */
  private gather(sum: Sum): number {
    const { slot, rows, lower, upper } = this;
    const start = rows.termCount;
    if (start + sum.columns.length + TERMS_A_ROW * rows.length > MEMORY_LIMITS.terms)
      throw tooLarge('terms in its constraints', MEMORY_LIMITS.terms);
    rows.allowTerms(sum.columns.length);
    const { columns, coefficients } = rows;
    let constant = sum.constant;
    let end = start;
    for (let term = 0; term < sum.columns.length; term++) {
      const column = sum.columns[term];
      const coefficient = sum.coefficients[term];
      if (lower[column] === upper[column]) {
        constant += coefficient * lower[column];
      } else if (slot[column] >= 0) {
        coefficients[slot[column]] += coefficient;
      } else {
        columns[end] = column;
        coefficients[end] = coefficient;
        slot[column] = end++;
      }
    }
    for (let at = start; at < end; at++) slot[columns[at]] = -1;
    this.end = end;
    if (++this.rowsSeen % ROWS_A_LOOK === 0) stopIfLate();
    return constant;
  }

  private alwaysHolds(lower: number, upper: number): boolean {
    let least = 0;
    let most = 0;
    const { columns, coefficients, termCount } = this.rows;
    for (let at = termCount; at < this.end; at++) {
      const column = columns[at];
      const coefficient = coefficients[at];
      least += coefficient * (coefficient > 0 ? this.lower[column] : this.upper[column]);
      most += coefficient * (coefficient > 0 ? this.upper[column] : this.lower[column]);
    }
    return least >= lower - TOLERANCE && most <= upper + TOLERANCE;
  }

  /** A contradiction is left as a row, for the solver to report. */
  private absorbAsBound(lower: number, upper: number): boolean {
    const at = this.rows.termCount;
    if (this.end !== at + 1 || Math.abs(this.rows.coefficients[at]) < TOLERANCE) return false;
    const column = this.rows.columns[at];
    const ends = [lower / this.rows.coefficients[at], upper / this.rows.coefficients[at]];
    let least = Math.max(this.lower[column], Math.min(ends[0], ends[1]));
    let most = Math.min(this.upper[column], Math.max(ends[0], ends[1]));
    if (this.integer[column]) [least, most] = [Math.ceil(least - TOLERANCE), Math.floor(most + TOLERANCE)];
    if (least > most + TOLERANCE) return false;
    this.lower[column] = Math.min(least, most);
    this.upper[column] = most;
    return true;
  }
}
