import { grown, Ints, ints, Reals, reals, zero } from './arrays';
import { Lists } from './lists';

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
const LEAST_PIVOT = 1e-10;
export const DROPPED = 1e-14;
/** Rows and columns that are looked at for each pivot. */
const SEARCHED = 4;
const NONE_YET = i64.MAX_VALUE;

/** Items in doubly linked lists, by their number of entries. */
class Buckets {
  first: Ints = ints();
  next: Ints = ints();
  private previous: Ints = ints();

  reset(items: i32): void {
    this.first = grown(this.first, items + 1).fill(-1, 0, items + 1);
    this.next = grown(this.next, items);
    this.previous = grown(this.previous, items);
  }

  @inline add(item: i32, entries: i32): void {
    const next = this.first[entries];
    this.next[item] = next;
    this.previous[item] = -1 - entries;
    if (next >= 0) this.previous[next] = item;
    this.first[entries] = item;
  }

  @inline remove(item: i32): void {
    const next = this.next[item];
    const previous = this.previous[item];
    if (previous >= 0) this.next[previous] = next;
    else this.first[-1 - previous] = next;
    if (next >= 0) this.previous[next] = previous;
  }
}

/** Gaussian elimination, by Markowitz's rule with threshold pivoting, of what singletons leave of a basis. */
export class Nucleus {
  /** What is yet to be eliminated. The rows hold no values. */
  readonly columns: Lists = new Lists();
  readonly rows: Lists = new Lists();
  /** By column: its entries in the rows that have been eliminated. */
  readonly above: Lists = new Lists();
  pivotRow: i32 = 0;
  pivotColumn: i32 = 0;
  private readonly columnBuckets: Buckets = new Buckets();
  private readonly rowBuckets: Buckets = new Buckets();
  private multipliers: Reals = reals();
  private seenIn: Ints = ints();
  private visit: i32 = 0;
  private size: i32 = 0;

  /** The caller then fills `columns`. */
  reset(size: i32): void {
    this.size = size;
    this.columns.reset(size);
    this.above.reset(size);
    this.multipliers = grown(this.multipliers, size);
    this.seenIn = grown(this.seenIn, size);
    zero(this.seenIn, size);
    this.visit = 0;
  }

  begin(): void {
    const size = this.size;
    this.rows.transpose(this.columns, 0, size, size);
    this.rowBuckets.reset(size);
    this.columnBuckets.reset(size);
    for (let item = 0; item < size; item++) {
      this.rowBuckets.add(item, this.rows.length[item]);
      this.columnBuckets.add(item, this.columns.length[item]);
    }
  }

  /** False if what is left is singular. */
  choosePivot(): bool {
    const rows = this.rows;
    const columns = this.columns;
    let leastFill = NONE_YET;
    let searched = 0;
    for (let entries = 1; entries <= this.size; entries++) {
      const others = i64(entries - 1);
      for (let column = this.columnBuckets.first[entries]; column >= 0; column = this.columnBuckets.next[column]) {
        const least = this.leastPivotIn(column);
        for (let at = columns.start[column], end = at + entries; at < end; at++) {
          const fill = others * (rows.length[columns.index[at]] - 1);
          if (fill >= leastFill || abs(columns.value[at]) < least) continue;
          leastFill = fill;
          this.pivotRow = columns.index[at];
          this.pivotColumn = column;
        }
        if (leastFill <= others * others || (++searched >= SEARCHED && leastFill < NONE_YET)) return true;
      }
      for (let row = this.rowBuckets.first[entries]; row >= 0; row = this.rowBuckets.next[row]) {
        for (let at = rows.start[row], end = at + entries; at < end; at++) {
          const column = rows.index[at];
          const fill = others * (columns.length[column] - 1);
          if (fill >= leastFill || abs(columns.value[columns.find(column, row)]) < this.leastPivotIn(column)) continue;
          leastFill = fill;
          this.pivotRow = row;
          this.pivotColumn = column;
        }
        if (leastFill <= others * others || (++searched >= SEARCHED && leastFill < NONE_YET)) return true;
      }
    }
    return leastFill < NONE_YET;
  }

  /** Returns the pivot, and leaves the rest of its column in `columns`. */
  eliminate(): f64 {
    const rows = this.rows;
    const columns = this.columns;
    const pivotRow = this.pivotRow;
    const pivotColumn = this.pivotColumn;
    const pivot = columns.remove(pivotColumn, pivotRow);
    rows.remove(pivotRow, pivotColumn);
    this.rowBuckets.remove(pivotRow);
    this.columnBuckets.remove(pivotColumn);
    const first = columns.start[pivotColumn];
    const end = columns.end(pivotColumn);
    for (let at = first; at < end; at++) {
      const row = columns.index[at];
      this.multipliers[row] = columns.value[at] / pivot;
      rows.remove(row, pivotColumn);
      this.rowBuckets.remove(row);
    }
    for (let entry = 0; entry < rows.length[pivotRow]; entry++) {
      const column = rows.index[rows.start[pivotRow] + entry];
      const value = columns.remove(column, pivotRow);
      this.above.push(column, pivotRow, value);
      if (end > first && abs(value) > DROPPED) this.subtract(column, value, first, end);
      this.columnBuckets.remove(column);
      this.columnBuckets.add(column, columns.length[column]);
    }
    for (let at = first; at < end; at++) {
      const row = columns.index[at];
      this.multipliers[row] = 0;
      this.rowBuckets.add(row, rows.length[row]);
    }
    return pivot;
  }

  /** Takes a multiple of the pivot's column, which lies from `first` to `end` in the pool, from another. */
  private subtract(column: i32, factor: f64, first: i32, end: i32): void {
    const columns = this.columns;
    const visit = ++this.visit;
    for (let at = columns.start[column], stop = columns.end(column); at < stop; at++) {
      const row = columns.index[at];
      columns.value[at] -= factor * this.multipliers[row];
      this.seenIn[row] = visit;
    }
    for (let at = first; at < end; at++) {
      const row = columns.index[at];
      if (this.seenIn[row] === visit) continue;
      columns.push(column, row, -factor * this.multipliers[row]);
      this.rows.push(row, column, 0);
    }
  }

  private leastPivotIn(column: i32): f64 {
    const columns = this.columns;
    let largest = LEAST_PIVOT / THRESHOLD;
    for (let at = columns.start[column], end = columns.end(column); at < end; at++) {
      if (abs(columns.value[at]) > largest) largest = abs(columns.value[at]);
    }
    return THRESHOLD * largest;
  }
}
