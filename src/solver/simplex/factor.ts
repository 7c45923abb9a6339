import { Elimination } from './elimination.js';
import { grown, Lists } from './lists.js';
import type { Program } from './program.js';
import type { Vector } from './vector.js';

const MOST_UPDATES = 1000;
const DROPPED = 1e-14;

/**
 * Solves with a basis and its transpose, and follows changes of it by Forrest and Tomlin's update. The entering
 * variable takes a new last slot. The leaving one's gets an inverse pivot of 0, so its entries need not be deleted.
 */
export class Factor extends Elimination {
  /** By basic variable. */
  slotOf = new Int32Array(0);
  updates = 0;
  /** Those in use, the dead included. */
  slotCount = 0;
  private rowCount = 0;
  private readonly lowerRows = new Lists();
  private readonly upperRows = new Lists();
  /** By update: the row operation that moved a slot's row to the end. */
  private readonly rowEtas = new Lists();
  private readonly movedFrom = new Int32Array(MOST_UPDATES);
  /** The entries of updates that solves have passed through, and about what it costs to be rid of them. */
  private updateWork = 0;
  private freshCost = 0;
  private innerLength = new Int32Array(0);
  private solvedIn = new Int32Array(0);
  private visit = 0;

  constructor(
    program: Program,
    private readonly vectors: readonly Vector[],
  ) {
    super(program);
  }

  get isStale(): boolean {
    return this.updates === MOST_UPDATES || this.updateWork > this.freshCost;
  }

  /** False if the basis is singular. */
  build(isBasic: Uint8Array, rowCount: number): boolean {
    if (!this.run(isBasic, MOST_UPDATES)) return false;
    this.rowCount = this.slotCount = rowCount;
    this.updates = this.updateWork = 0;
    this.freshCost = 20 * (rowCount + this.lower.used + this.upper.used);
    this.lowerRows.transpose(this.lower, this.firstLower, rowCount, rowCount);
    this.upperRows.transpose(this.upper, this.firstUpper, rowCount, rowCount + MOST_UPDATES);
    this.innerLength = grown(this.innerLength, rowCount + MOST_UPDATES);
    this.solvedIn = grown(this.solvedIn, rowCount);
    for (let slot = this.firstLower; slot < rowCount; slot++) this.sortInner(slot);
    this.rowEtas.reset(MOST_UPDATES);
    const slotOf = (this.slotOf = grown(this.slotOf, isBasic.length));
    for (let slot = 0; slot < rowCount; slot++) slotOf[this.variableAt[slot]] = slot;
    for (const vector of this.vectors) vector.allow(rowCount + MOST_UPDATES);
    return true;
  }

  /** From the slots of rows to those of variables. `isEntering` keeps what `update` needs of that column. */
  ftran(vector: Vector, isEntering = false): void {
    this.throughLower(vector);
    this.throughRowEtas(vector);
    if (isEntering) this.keepSpike(vector);
    sweepDown(vector, this.upper, this.inverses, this.slotCount);
  }

  /**
   * Like `ftran`, but right only at the places of `wanted`. Most of a solution lies in the first slots, on which
   * nothing else depends, so those are worked out by row and on demand.
   */
  ftranAt(vector: Vector, wanted: Vector): void {
    this.throughLower(vector);
    this.throughRowEtas(vector);
    const { values, marks, places } = vector;
    const { inverses, innerLength, firstLower } = this;
    const { start, index, value } = this.upper;
    let count = 0;
    for (let word = (this.slotCount - 1) >> 5; word >= 0; word--) {
      while (marks[word] !== 0) {
        const bit = 31 - Math.clz32(marks[word]);
        const slot = (word << 5) + bit;
        marks[word] ^= 1 << bit;
        places[count++] = slot;
        if (slot < firstLower) continue;
        const solved = (values[slot] *= inverses[slot]);
        if (Math.abs(solved) <= DROPPED) continue;
        for (let at = start[slot], end = at + innerLength[slot]; at < end; at++) {
          const other = index[at];
          values[other] -= solved * value[at];
          marks[other >> 5] |= 1 << other;
        }
      }
    }
    vector.count = count;
    this.visit++;
    for (let entry = 0; entry < wanted.count; entry++) {
      const slot = wanted.places[entry];
      if (slot < firstLower && this.solvedIn[slot] !== this.visit) this.ftranSlot(vector, slot);
    }
  }

  private ftranSlot(vector: Vector, slot: number): void {
    const { values } = vector;
    const { solvedIn, visit, firstLower } = this;
    const { start, length, index, value } = this.upperRows;
    solvedIn[slot] = visit;
    let sum = values[slot];
    if (sum === 0) vector.places[vector.count++] = slot;
    if (this.inverses[slot] !== 0) {
      for (let at = start[slot], end = at + length[slot]; at < end; at++) {
        const other = index[at];
        if (other < firstLower && solvedIn[other] !== visit) this.ftranSlot(vector, other);
        sum -= value[at] * values[other];
      }
    }
    values[slot] = sum * this.inverses[slot];
  }

  /** Puts a column's entries in inner slots first. */
  private sortInner(slot: number): void {
    const { start, length, index, value } = this.upper;
    let next = start[slot];
    for (let at = next, end = at + length[slot]; at < end; at++) {
      const other = index[at];
      if (other < this.firstLower) continue;
      const entry = value[at];
      index[at] = index[next];
      value[at] = value[next];
      index[next] = other;
      value[next++] = entry;
    }
    this.innerLength[slot] = next - start[slot];
  }

  /** From the slots of variables to those of rows. `leavingSlot` keeps what `update` needs of that unit vector. */
  btran(vector: Vector, leavingSlot = -1): void {
    this.throughUpperRows(vector, leavingSlot);
    const { values, marks } = vector;
    const { start, length, index, value } = this.rowEtas;
    for (let update = this.updates - 1; update >= 0; update--) {
      const moved = values[this.rowCount + update];
      if (moved === 0) continue;
      values[this.rowCount + update] = 0;
      for (let at = start[update], end = at + length[update]; at < end; at++) {
        const slot = index[at];
        values[slot] += moved * value[at];
        marks[slot >> 5] |= 1 << slot;
      }
    }
    sweepDown(vector, this.lowerRows, undefined, this.slotCount);
  }

  /** After both solves. `pivot` is the entering column's solution at the leaving slot. */
  update(leavingSlot: number, entering: number, pivot: number): void {
    const slot = this.slotCount++;
    const { start, length, index, value } = this.upper;
    for (let at = start[slot], end = at + length[slot]; at < end; at++) this.upperRows.push(index[at], slot, value[at]);
    this.sortInner(slot);
    this.inverses[slot] = this.inverses[leavingSlot] / pivot;
    this.inverses[leavingSlot] = 0;
    this.variableAt[slot] = entering;
    this.slotOf[entering] = slot;
    this.movedFrom[this.updates++] = leavingSlot;
  }

  private throughLower({ values, marks }: Vector): void {
    const { start, length, index, value } = this.lower;
    const { rowCount } = this;
    for (let word = this.firstLower >> 5; word << 5 < rowCount; word++) {
      for (let left = marks[word]; left !== 0;) {
        const bit = 31 - Math.clz32(left & -left);
        const slot = (word << 5) + bit;
        const solved = values[slot];
        if (Math.abs(solved) > DROPPED) {
          for (let at = start[slot], end = at + length[slot]; at < end; at++) {
            const other = index[at];
            values[other] -= solved * value[at];
            marks[other >> 5] |= 1 << other;
          }
        }
        left = marks[word] & (-2 << bit);
      }
    }
  }

  private throughRowEtas({ values, marks }: Vector): void {
    const { start, length, index, value } = this.rowEtas;
    const { movedFrom, rowCount, updates } = this;
    for (let update = 0; update < updates; update++) {
      let sum = 0;
      for (let at = start[update], end = at + length[update]; at < end; at++) sum += value[at] * values[index[at]];
      values[movedFrom[update]] = 0;
      if (Math.abs(sum) <= DROPPED) continue;
      const slot = rowCount + update;
      values[slot] = sum;
      marks[slot >> 5] |= 1 << slot;
    }
    this.updateWork += this.rowEtas.used + 4 * updates;
  }

  private keepSpike({ values, marks }: Vector): void {
    const { upper, slotCount } = this;
    upper.open(slotCount, 16);
    for (let word = 0; word << 5 < slotCount; word++) {
      for (let left = marks[word]; left !== 0; left &= left - 1) {
        const slot = (word << 5) + 31 - Math.clz32(left & -left);
        if (Math.abs(values[slot]) > DROPPED) upper.push(slotCount, slot, values[slot]);
      }
    }
  }

  private throughUpperRows({ values, marks }: Vector, leavingSlot: number): void {
    const { start, length, index, value } = this.upperRows;
    const { inverses, rowEtas, updates, slotCount } = this;
    if (leavingSlot >= 0) rowEtas.open(updates, 0);
    for (let word = Math.max(0, leavingSlot) >> 5; word << 5 < slotCount; word++) {
      for (let left = marks[word]; left !== 0;) {
        const bit = 31 - Math.clz32(left & -left);
        const slot = (word << 5) + bit;
        const solved = values[slot] * inverses[slot];
        if (Math.abs(solved) > DROPPED) {
          values[slot] = solved;
          if (leavingSlot >= 0) rowEtas.push(updates, slot, solved / inverses[leavingSlot]);
          for (let at = start[slot], end = at + length[slot]; at < end; at++) {
            const other = index[at];
            values[other] -= solved * value[at];
            marks[other >> 5] |= 1 << other;
          }
        } else {
          values[slot] = 0;
        }
        left = marks[word] & (-2 << bit);
      }
    }
  }
}

/** The last sweep of a solve, which trades the vector's marks for its list of places. */
function sweepDown(vector: Vector, triangle: Lists, inverses: Float64Array | undefined, slotCount: number): void {
  const { values, marks, places } = vector;
  const { start, length, index, value } = triangle;
  let count = 0;
  for (let word = (slotCount - 1) >> 5; word >= 0; word--) {
    while (marks[word] !== 0) {
      const bit = 31 - Math.clz32(marks[word]);
      const slot = (word << 5) + bit;
      marks[word] ^= 1 << bit;
      const solved = inverses === undefined ? values[slot] : values[slot] * inverses[slot];
      if (Math.abs(solved) <= DROPPED) {
        values[slot] = 0;
        continue;
      }
      values[slot] = solved;
      places[count++] = slot;
      for (let at = start[slot], end = at + length[slot]; at < end; at++) {
        const other = index[at];
        values[other] -= solved * value[at];
        marks[other >> 5] |= 1 << other;
      }
    }
  }
  vector.count = count;
}
