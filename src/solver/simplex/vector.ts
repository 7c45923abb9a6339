import { grown } from './lists.js';

/**
 * A vector that is mostly zero. Going into a solve, a bit marks each place that may not be, so that a triangular
 * sweep skips 32 zeros at a time and needs no search for its order. Coming out, `places` lists them.
 */
export class Vector {
  values = new Float64Array(0);
  marks = new Int32Array(0);
  places = new Int32Array(0);
  count = 0;

  allow(size: number): void {
    this.values = grown(this.values, size);
    this.marks = grown(this.marks, (size >> 5) + 1);
    this.places = grown(this.places, 2 * size);
  }

  add(place: number, value: number): void {
    this.values[place] += value;
    this.marks[place >> 5] |= 1 << place;
  }

  /** After a solve. */
  clear(): void {
    const { values, places, count } = this;
    for (let entry = 0; entry < count; entry++) values[places[entry]] = 0;
    this.count = 0;
  }
}
