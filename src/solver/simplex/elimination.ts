import { grown, Lists } from './lists.js';
import { Nucleus } from './nucleus.js';
import type { Program } from './program.js';

const LEAST_PIVOT = 1e-11;
const DROPPED = 1e-14;

/**
 * A basis as a lower times an upper triangle (after Suhl and Suhl). A _slot_ is a place in the order of pivots: first
 * the slacks, then columns and rows with one entry left, then the nucleus. Both triangles are by slot.
 */
export class Elimination {
  readonly lower = new Lists();
  readonly upper = new Lists();
  /** One over the pivot. */
  inverses = new Float64Array(0);
  variableAt = new Int32Array(0);
  rowAt = new Int32Array(0);
  slotOfRow = new Int32Array(0);
  /** The first slot that is not a slack's, and the first that may have a column in `lower`. */
  firstUpper = 0;
  firstLower = 0;
  private slots = 0;
  private readonly nucleus = new Nucleus();
  /** The basic columns, each with its entries left, or 0 once it has a slot. */
  private members = new Int32Array(0);
  private memberEntries = new Int32Array(0);
  /** By row: the members in it, and how many have no slot yet. */
  private readonly membersIn = new Lists();
  private rowEntries = new Int32Array(0);
  private stack = new Int32Array(0);

  constructor(private readonly program: Program) {}

  /** False if the basis is singular. `spare` more slots are kept free. */
  run(isBasic: Uint8Array, spare: number): boolean {
    const { columnCount, rowCount } = this.program;
    this.inverses = grown(this.inverses, rowCount + spare);
    this.variableAt = grown(this.variableAt, rowCount + spare);
    this.rowAt = grown(this.rowAt, rowCount);
    this.slotOfRow = grown(this.slotOfRow, rowCount).fill(-1);
    this.members = grown(this.members, rowCount);
    this.memberEntries = grown(this.memberEntries, rowCount);
    this.rowEntries = grown(this.rowEntries, rowCount).fill(0);
    this.stack = grown(this.stack, rowCount);
    this.lower.reset(rowCount);
    this.upper.reset(rowCount + spare);
    this.slots = 0;

    for (let row = 0; row < rowCount; row++) if (isBasic[columnCount + row]) this.assign(row, columnCount + row, 1);
    this.firstUpper = this.slots;
    const count = this.gather(isBasic);
    if (count + this.slots !== rowCount || !this.takeColumnSingletons(count)) return false;
    this.firstLower = this.slots;
    if (!this.takeRowSingletons() || !this.takeNucleus(count)) return false;
    this.renumber(this.lower, this.firstLower);
    this.renumber(this.upper, this.firstUpper);
    return true;
  }

  private assign(row: number, variable: number, pivot: number): void {
    const slot = this.slots++;
    this.slotOfRow[row] = slot;
    this.rowAt[slot] = row;
    this.variableAt[slot] = variable;
    this.inverses[slot] = 1 / pivot;
  }

  private gather(isBasic: Uint8Array): number {
    const { members, memberEntries, membersIn, rowEntries, slotOfRow } = this;
    const { columnCount, rowCount } = this.program;
    const { start, length, index } = this.program.columns;
    let count = 0;
    for (let column = 0; column < columnCount; column++) {
      if (!isBasic[column]) continue;
      let entries = 0;
      for (let at = start[column], end = at + length[column]; at < end; at++) {
        if (slotOfRow[index[at]] >= 0) continue;
        rowEntries[index[at]]++;
        entries++;
      }
      memberEntries[count] = entries;
      members[count++] = column;
    }
    membersIn.allow(rowCount);
    membersIn.used = 0;
    for (let row = 0; row < rowCount; row++) if (slotOfRow[row] < 0) membersIn.open(row, rowEntries[row]);
    const { start: rowStart, length: rowLength, index: rowMembers } = membersIn;
    for (let member = 0; member < count; member++) {
      for (let at = start[members[member]], end = at + length[members[member]]; at < end; at++) {
        const row = index[at];
        if (slotOfRow[row] < 0) rowMembers[rowStart[row] + rowLength[row]++] = member;
      }
    }
    return count;
  }

  private takeColumnSingletons(count: number): boolean {
    const { members, memberEntries, membersIn, slotOfRow, stack, upper } = this;
    const { start, length, index, value } = this.program.columns;
    let height = 0;
    for (let member = 0; member < count; member++) if (memberEntries[member] === 1) stack[height++] = member;
    while (height > 0) {
      const column = members[stack[--height]];
      let pivotAt = -1;
      upper.open(this.slots, length[column]);
      for (let at = start[column], end = at + length[column]; at < end; at++) {
        if (slotOfRow[index[at]] < 0) pivotAt = at;
        else upper.push(this.slots, index[at], value[at]);
      }
      if (pivotAt < 0 || Math.abs(value[pivotAt]) < LEAST_PIVOT) return false;
      const row = index[pivotAt];
      this.assign(row, column, value[pivotAt]);
      for (let at = membersIn.start[row], end = at + membersIn.length[row]; at < end; at++) {
        if (--memberEntries[membersIn.index[at]] === 1) stack[height++] = membersIn.index[at];
      }
    }
    return true;
  }

  private takeRowSingletons(): boolean {
    const { members, memberEntries, membersIn, rowEntries, slotOfRow, stack, lower, upper } = this;
    const { start, length, index, value } = this.program.columns;
    let height = 0;
    for (let row = 0; row < this.program.rowCount; row++) {
      if (slotOfRow[row] < 0 && rowEntries[row] === 1) stack[height++] = row;
    }
    while (height > 0) {
      const row = stack[--height];
      if (rowEntries[row] === 0) return false;
      let memberAt = membersIn.start[row];
      while (memberEntries[membersIn.index[memberAt]] === 0) memberAt++;
      const member = membersIn.index[memberAt];
      const column = members[member];
      const pivot = value[this.program.columns.find(column, row)];
      if (Math.abs(pivot) < LEAST_PIVOT) return false;
      lower.open(this.slots, memberEntries[member]);
      upper.open(this.slots, length[column] - memberEntries[member]);
      memberEntries[member] = 0;
      for (let at = start[column], end = at + length[column]; at < end; at++) {
        const other = index[at];
        if (slotOfRow[other] >= 0) {
          upper.push(this.slots, other, value[at]);
        } else if (other !== row) {
          lower.push(this.slots, other, value[at] / pivot);
          if (--rowEntries[other] === 1) stack[height++] = other;
        }
      }
      this.assign(row, column, pivot);
    }
    return true;
  }

  private takeNucleus(count: number): boolean {
    // The nucleus numbers its rows from 0, and these two arrays are free to translate.
    const { stack: rowOf, rowEntries: numberOf, members, memberEntries, slotOfRow, nucleus, lower, upper } = this;
    const { start, length, index, value } = this.program.columns;
    const first = this.slots;
    const size = this.program.rowCount - first;
    if (size === 0) return true;
    for (let row = 0, number = 0; number < size; row++) if (slotOfRow[row] < 0) rowOf[(numberOf[row] = number++)] = row;
    nucleus.reset(size);
    const { columns, above } = nucleus;
    let found = 0;
    for (let member = 0; member < count; member++) {
      if (memberEntries[member] === 0) continue;
      const column = (members[found] = members[member]);
      columns.open(found, memberEntries[member] + 2);
      for (let at = start[column], end = at + length[column]; at < end; at++) {
        if (slotOfRow[index[at]] < 0) columns.push(found, numberOf[index[at]], value[at]);
      }
      found++;
    }
    if (found !== size) return false;
    nucleus.begin();

    for (let slot = first; slot < first + size; slot++) {
      if (!nucleus.choosePivot()) return false;
      const pivot = nucleus.eliminate();
      const { pivotRow, pivotColumn } = nucleus;
      const column = members[pivotColumn];
      lower.open(slot, columns.length[pivotColumn]);
      for (let at = columns.start[pivotColumn], end = at + columns.length[pivotColumn]; at < end; at++) {
        if (Math.abs(columns.value[at]) > DROPPED)
          lower.push(slot, rowOf[columns.index[at]], columns.value[at] / pivot);
      }
      upper.open(slot, length[column] + above.length[pivotColumn]);
      for (let at = start[column], end = at + length[column]; at < end; at++) {
        if (slotOfRow[index[at]] >= 0 && slotOfRow[index[at]] < first) upper.push(slot, index[at], value[at]);
      }
      for (let at = above.start[pivotColumn], end = at + above.length[pivotColumn]; at < end; at++) {
        if (Math.abs(above.value[at]) > DROPPED) upper.push(slot, rowOf[above.index[at]], above.value[at]);
      }
      this.assign(rowOf[pivotRow], column, pivot);
    }
    return true;
  }

  /** From rows to slots. */
  private renumber({ start, length, index }: Lists, first: number): void {
    const { slotOfRow, slots } = this;
    for (let slot = first; slot < slots; slot++) {
      for (let at = start[slot], end = at + length[slot]; at < end; at++) index[at] = slotOfRow[index[at]];
    }
  }
}
