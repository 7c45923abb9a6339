import { Bytes, bytes, copy, Flags, flags, grown, Ints, Reals, reals } from './arrays';
import { Lists } from './lists';

/** In the order of `ROW_KINDS`, which explains them. */
export enum Kind {
  Core,
  Lazy,
  Found,
  Cut,
}

export const VIOLATION = 1e-6;

/** The problem in its own units, with all the columns and rows that it has so far. */
export class Model {
  columnCount: i32 = 0;
  cost: Reals = reals();
  lower: Reals = reals();
  upper: Reals = reals();
  isInteger: Flags = flags();
  rowCount: i32 = 0;
  readonly rows: Lists = new Lists();
  private kinds: Bytes = bytes();
  isShared: Flags = flags();
  rowLower: Reals = reals();
  rowUpper: Reals = reals();

  addColumns(cost: Reals, lower: Reals, upper: Reals, isInteger: Flags): void {
    const first = this.columnCount;
    this.columnCount += cost.length;
    this.cost = joined(this.cost, first, cost);
    this.lower = joined(this.lower, first, lower);
    this.upper = joined(this.upper, first, upper);
    this.isInteger = joined(this.isInteger, first, isInteger);
  }

  /** `ends` count the entries of all rows so far. */
  addRows(kinds: Bytes, isShared: Flags, lower: Reals, upper: Reals, ends: Ints, index: Ints, value: Reals): void {
    const rows = this.rows;
    const first = this.rowCount;
    this.rowCount += kinds.length;
    this.kinds = joined(this.kinds, first, kinds);
    this.isShared = joined(this.isShared, first, isShared);
    this.rowLower = joined(this.rowLower, first, lower);
    this.rowUpper = joined(this.rowUpper, first, upper);
    rows.index = joined(rows.index, rows.used, index);
    rows.value = joined(rows.value, rows.used, value);
    rows.allow(this.rowCount);
    for (let row = first; row < this.rowCount; row++) {
      rows.start[row] = rows.used;
      rows.used = ends[row - first];
      rows.length[row] = rows.used - rows.start[row];
    }
  }

  @inline kindOf(row: i32): Kind {
    return this.kinds[row];
  }

  @inline isViolated(row: i32, values: Reals): bool {
    const level = this.rows.dot(row, values);
    return level < this.rowLower[row] - VIOLATION || level > this.rowUpper[row] + VIOLATION;
  }
}

function joined<Item>(array: StaticArray<Item>, count: i32, more: StaticArray<Item>): StaticArray<Item> {
  if (count === 0) return more;
  const longer = grown(array, count + more.length);
  copy(more, more.length, longer, count);
  return longer;
}
