import { grown, Lists } from './lists.js';

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
const LEAST_PIVOT = 1e-10;
const DROPPED = 1e-14;
/** Rows and columns that are looked at for each pivot. */
const SEARCHED = 4;

/** Items in doubly linked lists, by their number of entries. */
class Buckets {
  first = new Int32Array(0);
  next = new Int32Array(0);
  private previous = new Int32Array(0);

  reset(items: number, mostEntries: number): void {
    this.first = grown(this.first, mostEntries + 1).fill(-1, 0, mostEntries + 1);
    this.next = grown(this.next, items);
    this.previous = grown(this.previous, items);
  }

  add(item: number, entries: number): void {
    const next = this.first[entries];
    this.next[item] = next;
    this.previous[item] = -1 - entries;
    if (next >= 0) this.previous[next] = item;
    this.first[entries] = item;
  }

  remove(item: number): void {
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
  readonly columns = new Lists();
  readonly rows = new Lists();
  /** By column: its entries in the rows that have been eliminated. */
  readonly above = new Lists();
  pivotRow = 0;
  pivotColumn = 0;
  private readonly columnBuckets = new Buckets();
  private readonly rowBuckets = new Buckets();
  private multipliers = new Float64Array(0);
  private seenIn = new Int32Array(0);
  private visit = 0;
  private size = 0;

  /** The caller then fills `columns`. */
  reset(size: number): void {
    this.size = size;
    this.columns.reset(size);
    this.above.reset(size);
    this.multipliers = grown(this.multipliers, size);
    this.seenIn = grown(this.seenIn, size).fill(0, 0, size);
    this.visit = 0;
  }

  begin(): void {
    const { size, rows, columns, rowBuckets, columnBuckets } = this;
    rows.transpose(columns, 0, size, size);
    rowBuckets.reset(size, size);
    columnBuckets.reset(size, size);
    for (let item = 0; item < size; item++) {
      rowBuckets.add(item, rows.length[item]);
      columnBuckets.add(item, columns.length[item]);
    }
  }

  /** False if what is left is singular. */
  choosePivot(): boolean {
    const { rows, columns, rowBuckets, columnBuckets } = this;
    let leastFill = Infinity;
    let searched = 0;
    for (let entries = 1; entries <= this.size; entries++) {
      const enough = (entries - 1) * (entries - 1);
      for (let column = columnBuckets.first[entries]; column >= 0; column = columnBuckets.next[column]) {
        const least = this.leastPivotIn(column);
        for (let at = columns.start[column], end = at + entries; at < end; at++) {
          const fill = (entries - 1) * (rows.length[columns.index[at]] - 1);
          if (fill >= leastFill || Math.abs(columns.value[at]) < least) continue;
          leastFill = fill;
          this.pivotRow = columns.index[at];
          this.pivotColumn = column;
        }
        if (leastFill <= enough || (++searched >= SEARCHED && leastFill < Infinity)) return true;
      }
      for (let row = rowBuckets.first[entries]; row >= 0; row = rowBuckets.next[row]) {
        for (let at = rows.start[row], end = at + entries; at < end; at++) {
          const column = rows.index[at];
          const fill = (entries - 1) * (columns.length[column] - 1);
          if (fill >= leastFill) continue;
          if (Math.abs(columns.value[columns.find(column, row)]) < this.leastPivotIn(column)) continue;
          leastFill = fill;
          this.pivotRow = row;
          this.pivotColumn = column;
        }
        if (leastFill <= enough || (++searched >= SEARCHED && leastFill < Infinity)) return true;
      }
    }
    return leastFill < Infinity;
  }

  /** Returns the pivot, and leaves the rest of its column in `columns`. */
  eliminate(): number {
    const { rows, columns, rowBuckets, columnBuckets, multipliers, pivotRow, pivotColumn } = this;
    const pivot = columns.remove(pivotColumn, pivotRow);
    rows.remove(pivotRow, pivotColumn);
    rowBuckets.remove(pivotRow);
    columnBuckets.remove(pivotColumn);
    const first = columns.start[pivotColumn];
    const end = first + columns.length[pivotColumn];
    for (let at = first; at < end; at++) {
      const row = columns.index[at];
      multipliers[row] = columns.value[at] / pivot;
      rows.remove(row, pivotColumn);
      rowBuckets.remove(row);
    }
    for (let entry = 0; entry < rows.length[pivotRow]; entry++) {
      const column = rows.index[rows.start[pivotRow] + entry];
      const value = columns.remove(column, pivotRow);
      this.above.push(column, pivotRow, value);
      if (end > first && Math.abs(value) > DROPPED) this.subtract(column, value, first, end);
      columnBuckets.remove(column);
      columnBuckets.add(column, columns.length[column]);
    }
    for (let at = first; at < end; at++) {
      const row = columns.index[at];
      multipliers[row] = 0;
      rowBuckets.add(row, rows.length[row]);
    }
    return pivot;
  }

  /** Takes a multiple of the pivot's column, which lies from `first` to `end` in the pool, from another. */
  private subtract(column: number, factor: number, first: number, end: number): void {
    const { rows, columns, multipliers, seenIn } = this;
    const { index, value } = columns;
    const visit = ++this.visit;
    for (let at = columns.start[column], stop = at + columns.length[column]; at < stop; at++) {
      value[at] -= factor * multipliers[index[at]];
      seenIn[index[at]] = visit;
    }
    for (let at = first; at < end; at++) {
      const row = index[at];
      if (seenIn[row] === visit) continue;
      columns.push(column, row, -factor * multipliers[row]);
      rows.push(row, column, 0);
    }
  }

  private leastPivotIn(column: number): number {
    const { start, length, value } = this.columns;
    let largest = 0;
    for (let at = start[column], end = at + length[column]; at < end; at++) {
      if (Math.abs(value[at]) > largest) largest = Math.abs(value[at]);
    }
    return Math.max(LEAST_PIVOT, THRESHOLD * largest);
  }
}
