import { Flags, grown, IntList, Ints, ints, Reals, reals, widened, zero } from './arrays';
import { Lists } from './lists';
import { Model } from './model';

/** Scales lie within this factor of 1, which bounds what a scaled tolerance means in the problem's own units. */
const MOST_SCALE: f64 = 1024;
/** What cancelling terms leave behind. */
const LEAST_ENTRY = 1e-12;

/**
 * Some columns and rows of a model as the simplex method wants them: rows . columns + slacks = 0, with bounds on every
 * variable. The columns come first among the variables, then a slack for each row. Each column is scaled to a range of
 * about 1 and each row to a largest entry of about 1, by powers of two, which lose nothing.
 */
export class Program {
  columnCount: i32;
  rowCount: i32 = 0;
  readonly columns: Lists = new Lists();
  readonly rows: Lists = new Lists();
  /** By row: which of the model's it is. */
  modelRows: Ints = ints();
  /** By variable: one of it is this much in the model's units. */
  scale: Reals;
  lower: Reals;
  upper: Reals;
  /** By column. */
  cost: Reals;

  /** `positions` are those that the model's columns have in `modelColumns`. Room is made for the `expected` rows. */
  constructor(
    readonly model: Model,
    readonly modelColumns: IntList,
    private positions: Ints,
    expected: IntList,
  ) {
    const count = modelColumns.count;
    this.columnCount = count;
    this.scale = reals(count + expected.count);
    this.lower = reals(count + expected.count);
    this.upper = reals(count + expected.count);
    this.cost = reals(count);
    const entries = ints(count);
    let entryCount = 0;
    for (let next = 0; next < expected.count; next++) {
      const row = expected.items[next];
      for (let at = model.rows.start[row]; at < model.rows.end(row); at++) entries[positions[model.rows.index[at]]]++;
      entryCount += model.rows.length[row];
    }
    this.rows.allowEntries(entryCount);
    this.columns.allowEntries(entryCount);
    this.columns.reset(count);
    for (let column = 0; column < count; column++) this.readColumn(column, entries[column]);
  }

  @inline get variableCount(): i32 {
    return this.columnCount + this.rowCount;
  }

  /** Among the model's columns and then its rows, for a program that has all its columns. */
  @inline placeInModel(variable: i32): i32 {
    return variable < this.columnCount ? variable : this.columnCount + this.modelRows[variable - this.columnCount];
  }

  /** For a program that has all the model's columns: takes in so many new ones. The slacks move up. */
  addColumns(more: i32): void {
    const first = this.columnCount;
    this.scale = widened(this.scale, this.variableCount, first, more);
    this.lower = widened(this.lower, this.variableCount, first, more);
    this.upper = widened(this.upper, this.variableCount, first, more);
    this.columnCount += more;
    this.cost = grown(this.cost, this.columnCount);
    this.columns.allow(this.columnCount);
    for (let column = first; column < this.columnCount; column++) {
      this.modelColumns.push(column);
      this.readColumn(column, 0);
    }
    this.positions = this.modelColumns.items;
  }

  setBounds(variable: i32, lower: f64, upper: f64): void {
    this.lower[variable] = lower / this.scale[variable];
    this.upper[variable] = upper / this.scale[variable];
  }

  /** False if that leaves no value. */
  narrow(variable: i32, lower: f64, upper: f64): bool {
    this.lower[variable] = max(this.lower[variable], lower / this.scale[variable]);
    this.upper[variable] = min(this.upper[variable], upper / this.scale[variable]);
    return this.lower[variable] <= this.upper[variable];
  }

  keepRows(isKept: Flags): void {
    const rows = this.rows;
    this.compact(this.scale, isKept, this.columnCount);
    this.compact(this.lower, isKept, this.columnCount);
    this.compact(this.upper, isKept, this.columnCount);
    this.compact(rows.start, isKept, 0);
    this.compact(rows.length, isKept, 0);
    this.rowCount = this.compact(this.modelRows, isKept, 0);
    zero(this.columns.length, this.columnCount);
    for (let row = 0; row < this.rowCount; row++) {
      for (let at = rows.start[row]; at < rows.end(row); at++) this.columns.push(rows.index[at], row, rows.value[at]);
    }
  }

  /** Closes the gaps that deleted rows leave in an array, in which the rows begin at `first`. Returns its new end. */
  compact<Item>(array: StaticArray<Item>, isKept: Flags, first: i32): i32 {
    let next = first;
    for (let row = 0; row < this.rowCount; row++) if (isKept[row]) array[next++] = array[first + row];
    return next;
  }

  rebuildColumns(): void {
    this.columns.transpose(this.rows, 0, this.rowCount, this.columnCount);
  }

  /** Without `toColumns`, they must be rebuilt. */
  addRow(modelRow: i32, toColumns: bool): void {
    const given = this.model.rows;
    const row = this.rowCount++;
    const slack = this.columnCount + row;
    if (slack >= this.scale.length) {
      this.scale = grown(this.scale, slack + 1);
      this.lower = grown(this.lower, slack + 1);
      this.upper = grown(this.upper, slack + 1);
    }
    this.modelRows = grown(this.modelRows, row + 1);
    this.modelRows[row] = modelRow;
    const scale = this.scale;
    const end = given.end(modelRow);
    let largest: f64 = 0;
    for (let at = given.start[modelRow]; at < end; at++) {
      const size = abs(given.value[at]) * scale[this.positions[given.index[at]]];
      if (size > largest) largest = size;
    }
    scale[slack] = powerOfTwo(largest);
    this.setBounds(slack, -this.model.rowUpper[modelRow], -this.model.rowLower[modelRow]);
    this.rows.allow(row + 1);
    this.rows.open(row, given.length[modelRow]);
    for (let at = given.start[modelRow], inverse = 1 / scale[slack]; at < end; at++) {
      if (abs(given.value[at]) < LEAST_ENTRY) continue;
      const column = this.positions[given.index[at]];
      const value = given.value[at] * scale[column] * inverse;
      this.rows.push(row, column, value);
      if (toColumns) this.columns.push(column, row, value);
    }
  }

  @inline private readColumn(column: i32, entries: i32): void {
    const model = this.model;
    const own = this.modelColumns.items[column];
    const range = model.upper[own] - model.lower[own];
    this.scale[column] = range === Infinity ? 64 : powerOfTwo(max(range, 1));
    this.cost[column] = model.cost[own] * this.scale[column];
    this.setBounds(column, model.lower[own], model.upper[own]);
    this.columns.open(column, entries);
  }
}

/** The nearest, within the limits of a scale. */
function powerOfTwo(size: f64): f64 {
  const whole = i32(min(MOST_SCALE, size * Math.SQRT2) * MOST_SCALE);
  return f64(1 << (31 - clz(max(1, whole)))) / MOST_SCALE;
}
