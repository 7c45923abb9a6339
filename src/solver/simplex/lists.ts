import { requireRoomFor } from '../memory.js';

export type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** The array itself if it is long enough, and otherwise a longer copy. */
export function grown<Array extends Numbers>(array: Array, length: number): Array {
  if (array.length >= length) return array;
  requireRoomFor(length * array.BYTES_PER_ELEMENT);
  const longer = new (array.constructor as new (length: number) => Array)(length + (length >> 2));
  longer.set(array);
  return longer;
}

/** The rows or columns of a sparse matrix, in one pool. A list that outgrows its room moves to the pool's end. */
export class Lists {
  start = new Int32Array(0);
  length = new Int32Array(0);
  index = new Int32Array(0);
  value = new Float64Array(0);
  /** How much of the pool is taken. */
  used = 0;
  private room = new Int32Array(0);

  /** Empties the pool, for this many lists. */
  reset(count: number): void {
    this.allow(count);
    this.length.fill(0, 0, count);
    this.room.fill(0, 0, count);
    this.used = 0;
  }

  allow(count: number): void {
    if (count <= this.start.length) return;
    this.start = grown(this.start, count);
    this.length = grown(this.length, count);
    this.room = grown(this.room, count);
  }

  /** Begins a list afresh. */
  open(list: number, room: number): void {
    this.start[list] = this.used;
    this.length[list] = 0;
    this.room[list] = room;
    this.used += room;
    if (this.used <= this.index.length) return;
    this.index = grown(this.index, 2 * this.used);
    this.value = grown(this.value, 2 * this.used);
  }

  push(list: number, index: number, value: number): void {
    if (this.length[list] === this.room[list]) this.move(list);
    const at = this.start[list] + this.length[list]++;
    this.index[at] = index;
    this.value[at] = value;
  }

  /** The position in the pool of an entry that the list has. */
  find(list: number, index: number): number {
    let at = this.start[list];
    while (this.index[at] !== index) at++;
    return at;
  }

  /** Takes out an entry that the list has, and returns its value. */
  remove(list: number, index: number): number {
    const at = this.find(list, index);
    const value = this.value[at];
    const last = this.start[list] + --this.length[list];
    this.index[at] = this.index[last];
    this.value[at] = this.value[last];
    return value;
  }

  /** Becomes the transpose of the lists `first` to `end` of a square matrix, with room for `count` lists. */
  transpose(other: Lists, first: number, end: number, count: number): void {
    this.reset(count);
    const { start, length, index, value } = other;
    const { start: ownStart, length: ownLength, room } = this;
    for (let list = first; list < end; list++) {
      for (let at = start[list], stop = at + length[list]; at < stop; at++) room[index[at]]++;
    }
    let used = 0;
    for (let list = 0; list < end; list++) {
      ownStart[list] = used;
      used += room[list];
    }
    this.used = used;
    const ownIndex = (this.index = grown(this.index, used));
    const ownValue = (this.value = grown(this.value, used));
    for (let list = first; list < end; list++) {
      for (let at = start[list], stop = at + length[list]; at < stop; at++) {
        const to = ownStart[index[at]] + ownLength[index[at]]++;
        ownIndex[to] = list;
        ownValue[to] = value[at];
      }
    }
  }

  private move(list: number): void {
    const from = this.start[list];
    const length = this.length[list];
    this.open(list, 2 * length + 2);
    const { index, value } = this;
    for (let entry = 0, to = this.start[list]; entry < length; entry++, to++) {
      index[to] = index[from + entry];
      value[to] = value[from + entry];
    }
    this.length[list] = length;
  }
}
