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
  /** A solver has copied so many columns, and would not see their bounds change. */
  columnsInUse = 0;
  private rowsSeen = 0;
  private ledger: Sum | undefined;
  private readonly separators: Separator[] = [];
  /** Of the row under construction: its constant, the end of its terms, and where each column stands among them. */
  private rowConstant = 0;
  private end = 0;
  private readonly slot: number[] = [-1, -1];

  addColumn(lower: number, upper: number, cost = 0, integer = false): Column {
    return lower === 0 && upper === 0 ? ZERO : this.addNextColumn(lower, upper, cost, integer);
  }

  /** One with the next number, even if it can only be zero. */
  addNextColumn(lower: number, upper: number, cost: number, integer = false): Column {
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
    const { constant, columns, coefficients } = sum;
    this.addFixedCost(weight * constant);
    for (let term = 0; term < columns.length; term++) this.charge(columns[term], weight * coefficients[term]);
  }

  addFixedCost(cost: number): void {
    this.charge(ONE, cost);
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
    if (weight === 1) return build();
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
    this.write(sum);
    return this.keepRow(lower, upper, kind, true);
  }

  /** This and the next two add to the row under construction, which spares building a `Sum`. */
  writeTerm(column: Column, coefficient: number): void {
    const { rows, slot } = this;
    if (this.lower[column] === this.upper[column]) {
      this.rowConstant += coefficient * this.lower[column];
    } else if (slot[column] >= rows.termCount) {
      rows.coefficients[slot[column]] += coefficient;
    } else {
      const at = this.end++;
      if (at === rows.columns.length) rows.allowTerms(at + 1);
      rows.columns[at] = column;
      rows.coefficients[at] = coefficient;
      slot[column] = at;
    }
  }

  writeConstant(value: number): void {
    this.rowConstant += value;
  }

  write({ constant, columns, coefficients }: Sum): void {
    this.rowConstant += constant;
    for (let term = 0; term < columns.length; term++) this.writeTerm(columns[term], coefficients[term]);
  }

  /** Makes a row of what has been written, as it stands. */
  endRow(lower: number, upper: number): void {
    this.keepRow(lower, upper, 'core', false);
  }

  /** Gives what has been written, and makes no row of it. */
  takeRow(): Sum {
    const { columns, coefficients, termCount } = this.rows;
    const sum = new Sum(this.rowConstant);
    for (let at = termCount; at < this.end; at++) sum.add(columns[at], coefficients[at]);
    this.dropRow();
    return sum;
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

  private constrain(lower: number, sum: Sum, upper: number, kind: RowKind): void {
    this.write(sum);
    const [least, most] = [lower - this.rowConstant, upper - this.rowConstant];
    if (this.alwaysHolds(least, most) || this.absorbAsBound(least, most)) this.dropRow();
    else this.keepRow(lower, upper, kind, false);
  }

  private keepRow(lower: number, upper: number, kind: RowKind, shared: boolean): number {
    const { rows, end, rowConstant } = this;
    if (end + TERMS_A_ROW * rows.length > MEMORY_LIMITS.terms)
      throw tooLarge('terms in its constraints', MEMORY_LIMITS.terms);
    if (++this.rowsSeen % ROWS_A_LOOK === 0) stopIfLate();
    this.rowConstant = 0;
    return rows.end(end, kind, lower - rowConstant, upper - rowConstant, shared);
  }

  private dropRow(): void {
    const { columns, termCount } = this.rows;
    while (this.end > termCount) this.slot[columns[--this.end]] = -1;
    this.rowConstant = 0;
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
    if (column < this.columnsInUse) return false;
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
