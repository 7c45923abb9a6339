import { Flags, grown, Ints, ints, zero } from './arrays';
import { Elimination } from './elimination';
import { Lists } from './lists';
import { DROPPED } from './nucleus';
import { Vector } from './vector';

/** Every factoring makes room for so many, which a small problem would not use. */
export function mostUpdatesFor(rowCount: i32): i32 {
  return min(1000, 40 + rowCount);
}

/**
 * Solves with a basis and its transpose, and follows changes of it by Forrest and Tomlin's update. The entering
 * variable takes a new last slot. The leaving one's gets an inverse pivot of 0, so its entries need not be deleted.
 */
export class Factor extends Elimination {
  /** By basic variable. */
  slotOf: Ints = ints();
  updates: i32 = 0;
  /** Those in use, the dead included. */
  slotCount: i32 = 0;
  private rowCount: i32 = 0;
  private readonly lowerRows: Lists = new Lists();
  private readonly upperRows: Lists = new Lists();
  /** By update: the row operation that moved a slot's row to the end. */
  private readonly rowEtas: Lists = new Lists();
  private movedFrom: Ints = ints();
  private mostUpdates: i32 = 0;
  /** The entries of updates that solves have passed through, and about what it costs to be rid of them. */
  private updateWork: i64 = 0;
  private freshCost: i64 = 0;
  private innerLength: Ints = ints();
  private solvedIn: Ints = ints();
  private visit: i32 = 0;

  get isStale(): bool {
    return this.updates === this.mostUpdates || this.updateWork > this.freshCost;
  }

  /** False if the basis is singular. */
  build(isBasic: Flags, rowCount: i32): bool {
    const mostUpdates = (this.mostUpdates = mostUpdatesFor(rowCount));
    this.movedFrom = grown(this.movedFrom, mostUpdates);
    if (!this.run(isBasic, mostUpdates)) return false;
    this.rowCount = this.slotCount = rowCount;
    this.updateWork = this.updates = this.visit = 0;
    this.freshCost = 20 * i64(rowCount + this.lower.used + this.upper.used);
    this.lowerRows.transpose(this.lower, this.firstLower, rowCount, rowCount + mostUpdates);
    this.upperRows.transpose(this.upper, this.firstUpper, rowCount, rowCount + mostUpdates);
    this.innerLength = grown(this.innerLength, rowCount + mostUpdates);
    this.solvedIn = grown(this.solvedIn, rowCount);
    zero(this.solvedIn, rowCount);
    for (let slot = this.firstLower; slot < rowCount; slot++) this.sortInner(slot);
    this.rowEtas.reset(mostUpdates);
    this.slotOf = grown(this.slotOf, isBasic.length);
    for (let slot = 0; slot < rowCount; slot++) this.slotOf[this.variableAt[slot]] = slot;
    return true;
  }

  /** From the slots of rows to those of variables. `isEntering` keeps what `update` needs of that column. */
  ftran(vector: Vector, isEntering: bool = false): void {
    this.throughLower(vector);
    this.throughRowEtas(vector);
    if (isEntering) this.keepSpike(vector);
    this.sweepDown(vector, this.upper, true);
  }

  /**
   * Like `ftran`, but right only at the places of `wanted`. Most of a solution lies in the first slots, on which
   * nothing else depends, so those are worked out by row and on demand.
   */
  ftranAt(vector: Vector, wanted: Vector): void {
    this.throughLower(vector);
    this.throughRowEtas(vector);
    const values = vector.values;
    const marks = vector.marks;
    const firstLower = this.firstLower;
    let count = 0;
    for (let word = (this.slotCount - 1) >> 6; word >= 0; word--) {
      while (marks[word] !== 0) {
        const slot = vector.takeLast(word);
        vector.places[count++] = slot;
        if (slot < firstLower) continue;
        const solved = values[slot] * this.inverses[slot];
        values[slot] = solved;
        if (abs(solved) > DROPPED) vector.addList(this.upper, slot, this.innerLength[slot], -solved);
      }
    }
    vector.count = count;
    const visit = ++this.visit;
    for (let entry = 0; entry < wanted.count; entry++) {
      const slot = wanted.places[entry];
      if (slot < firstLower && this.solvedIn[slot] !== visit) this.ftranSlot(vector, slot);
    }
  }

  /** From the slots of variables to those of rows. `leavingSlot` keeps what `update` needs of that unit vector. */
  btran(vector: Vector, leavingSlot: i32 = -1): void {
    this.throughUpperRows(vector, leavingSlot);
    const values = vector.values;
    const rowCount = this.rowCount;
    for (let update = this.updates - 1; update >= 0; update--) {
      const moved = values[rowCount + update];
      if (moved === 0) continue;
      values[rowCount + update] = 0;
      vector.addList(this.rowEtas, update, this.rowEtas.length[update], moved);
    }
    this.sweepDown(vector, this.lowerRows, false);
  }

  /** After both solves. `pivot` is the entering column's solution at the leaving slot. */
  update(leavingSlot: i32, entering: i32, pivot: f64): void {
    const upper = this.upper;
    const slot = this.slotCount++;
    for (let at = upper.start[slot], end = upper.end(slot); at < end; at++) {
      this.upperRows.push(upper.index[at], slot, upper.value[at]);
    }
    this.sortInner(slot);
    this.inverses[slot] = this.inverses[leavingSlot] / pivot;
    this.inverses[leavingSlot] = 0;
    this.variableAt[slot] = entering;
    this.slotOf[entering] = slot;
    this.movedFrom[this.updates++] = leavingSlot;
  }

  private ftranSlot(vector: Vector, slot: i32): void {
    const rows = this.upperRows;
    const values = vector.values;
    this.solvedIn[slot] = this.visit;
    let sum = values[slot];
    if (sum === 0) vector.places[vector.count++] = slot;
    if (this.inverses[slot] !== 0) {
      for (let at = rows.start[slot], end = rows.end(slot); at < end; at++) {
        const other = rows.index[at];
        if (other < this.firstLower && this.solvedIn[other] !== this.visit) this.ftranSlot(vector, other);
        sum -= rows.value[at] * values[other];
      }
    }
    values[slot] = sum * this.inverses[slot];
  }

  /** Puts a column's entries in inner slots first. */
  private sortInner(slot: i32): void {
    const index = this.upper.index;
    const value = this.upper.value;
    let next = this.upper.start[slot];
    for (let at = next, end = this.upper.end(slot); at < end; at++) {
      const other = index[at];
      if (other < this.firstLower) continue;
      const entry = value[at];
      index[at] = index[next];
      value[at] = value[next];
      index[next] = other;
      value[next++] = entry;
    }
    this.innerLength[slot] = next - this.upper.start[slot];
  }

  private throughLower(vector: Vector): void {
    const lower = this.lower;
    for (let word = this.firstLower >> 6; word << 6 < this.rowCount; word++) {
      for (let left = vector.marks[word]; left !== 0;) {
        const slot = (word << 6) + i32(ctz(left));
        const solved = vector.values[slot];
        if (abs(solved) > DROPPED) vector.addList(lower, slot, lower.length[slot], -solved);
        left = vector.marksAfter(slot);
      }
    }
  }

  private throughRowEtas(vector: Vector): void {
    const values = vector.values;
    for (let update = 0, updates = this.updates; update < updates; update++) {
      const sum = this.rowEtas.dot(update, values);
      values[this.movedFrom[update]] = 0;
      if (abs(sum) > DROPPED) vector.add(this.rowCount + update, sum);
    }
    this.updateWork += this.rowEtas.used + 4 * this.updates;
  }

  private keepSpike(vector: Vector): void {
    const slotCount = this.slotCount;
    this.upper.open(slotCount, 16);
    for (let word = 0; word << 6 < slotCount; word++) {
      for (let left = vector.marks[word]; left !== 0; left &= left - 1) {
        const slot = (word << 6) + i32(ctz(left));
        if (abs(vector.values[slot]) > DROPPED) this.upper.push(slotCount, slot, vector.values[slot]);
      }
    }
  }

  private throughUpperRows(vector: Vector, leavingSlot: i32): void {
    const rows = this.upperRows;
    const values = vector.values;
    if (leavingSlot >= 0) this.rowEtas.open(this.updates, 0);
    for (let word = max(0, leavingSlot) >> 6; word << 6 < this.slotCount; word++) {
      for (let left = vector.marks[word]; left !== 0;) {
        const slot = (word << 6) + i32(ctz(left));
        const solved = values[slot] * this.inverses[slot];
        if (abs(solved) > DROPPED) {
          values[slot] = solved;
          if (leavingSlot >= 0) this.rowEtas.push(this.updates, slot, solved / this.inverses[leavingSlot]);
          vector.addList(rows, slot, rows.length[slot], -solved);
        } else {
          values[slot] = 0;
        }
        left = vector.marksAfter(slot);
      }
    }
  }

  /** The last sweep of a solve, which trades the vector's marks for its list of places. */
  @inline private sweepDown(vector: Vector, triangle: Lists, hasPivots: bool): void {
    const values = vector.values;
    const marks = vector.marks;
    let count = 0;
    for (let word = (this.slotCount - 1) >> 6; word >= 0; word--) {
      while (marks[word] !== 0) {
        const slot = vector.takeLast(word);
        const solved = hasPivots ? values[slot] * this.inverses[slot] : values[slot];
        if (abs(solved) <= DROPPED) {
          values[slot] = 0;
          continue;
        }
        values[slot] = solved;
        vector.places[count++] = slot;
        vector.addList(triangle, slot, triangle.length[slot], -solved);
      }
    }
    vector.count = count;
  }
}
