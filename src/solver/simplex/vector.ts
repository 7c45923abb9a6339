import { grown, Ints, ints, Reals, reals } from './arrays';
import { Lists } from './lists';

/**
 * A vector that is mostly zero. Going into a solve, a bit marks each place that may not be, so that a triangular
 * sweep skips 64 zeros at a time and needs no search for its order. Coming out, `places` lists them.
 */
export class Vector {
  values: Reals = reals();
  marks: StaticArray<u64> = new StaticArray<u64>(0);
  places: Ints = ints();
  count: i32 = 0;

  allow(size: i32): void {
    this.values = grown(this.values, size);
    this.marks = grown(this.marks, (size >> 6) + 1);
    this.places = grown(this.places, 2 * size);
  }

  @inline add(place: i32, value: f64): void {
    this.values[place] += value;
    this.marks[place >> 6] |= u64(1) << u64(place);
  }

  /** Adds a multiple of the first `count` entries of a list. */
  @inline addList(lists: Lists, list: i32, count: i32, multiple: f64): void {
    const values = this.values;
    const marks = this.marks;
    const index = lists.index;
    const value = lists.value;
    for (let at = lists.start[list], end = at + count; at < end; at++) {
      const place = index[at];
      values[place] += multiple * value[at];
      marks[place >> 6] |= u64(1) << u64(place);
    }
  }

  /** Takes the mark from the last marked place of a word that has one. */
  @inline takeLast(word: i32): i32 {
    const bit = 63 - clz(this.marks[word]);
    this.marks[word] ^= u64(1) << bit;
    return (word << 6) + i32(bit);
  }

  /** The marks of a word that come after this place of it. */
  @inline marksAfter(place: i32): u64 {
    return this.marks[place >> 6] & (~u64(1) << u64(place));
  }

  /** After a solve. */
  clear(): void {
    const values = this.values;
    const places = this.places;
    for (let entry = 0, count = this.count; entry < count; entry++) values[places[entry]] = 0;
    this.count = 0;
  }
}
