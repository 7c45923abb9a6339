import { requireRoomFor } from './host';

export type Reals = StaticArray<f64>;
export type Ints = StaticArray<i32>;
export type Bytes = StaticArray<i8>;
export type Flags = StaticArray<bool>;

let bytesInUse: f64 = 0;
/** Memory from here on has never been used. It is zero, and costs nothing until it is touched. */
let untouched: usize = 0;

/** Nothing is freed until all is, so a solve allocates only through `grown`. */
export function allocated<Item>(length: i32): StaticArray<Item> {
  const size = f64(length) * f64(sizeof<Item>());
  bytesInUse += size;
  if (size > 1e4) requireRoomFor(bytesInUse);
  const address = __new(usize(size), idof<StaticArray<Item>>());
  if (address < untouched) memory.fill(address, 0, min(usize(size), untouched - address));
  return changetype<StaticArray<Item>>(address);
}

export function freeAll(): void {
  bytesInUse = 0;
  untouched = max(untouched, heap.alloc(0));
  heap.reset();
}

export function reals(length: i32 = 0): Reals {
  return allocated<f64>(length);
}

export function ints(length: i32 = 0): Ints {
  return allocated<i32>(length);
}

export function bytes(length: i32 = 0): Bytes {
  return allocated<i8>(length);
}

export function flags(length: i32 = 0): Flags {
  return allocated<bool>(length);
}

/** The array itself if it is long enough, and otherwise a longer copy. */
export function grown<Item>(array: StaticArray<Item>, length: i32): StaticArray<Item> {
  if (array.length >= length) return array;
  const longer = allocated<Item>(max(length + (length >> 2), 2 * array.length));
  copy(array, array.length, longer);
  return longer;
}

export function copy<Item>(from: StaticArray<Item>, count: i32, to: StaticArray<Item>, at: i32 = 0): void {
  assert(count <= from.length && at + count <= to.length);
  memory.copy(changetype<usize>(to) + at * sizeof<Item>(), changetype<usize>(from), count * sizeof<Item>());
}

/** The first `count` items, with a gap of `more` from `at` on. What the gap holds is left to the caller. */
export function widened<Item>(array: StaticArray<Item>, count: i32, at: i32, more: i32): StaticArray<Item> {
  const longer = grown(array, count + more);
  const from = changetype<usize>(longer) + at * sizeof<Item>();
  memory.copy(from + more * sizeof<Item>(), from, (count - at) * sizeof<Item>());
  return longer;
}

export function zero<Item>(array: StaticArray<Item>, count: i32): void {
  assert(count <= array.length);
  memory.fill(changetype<usize>(array), 0, count * sizeof<Item>());
}

/** Whole numbers, in the order in which they came. */
export class IntList {
  items: Ints = ints();
  count: i32 = 0;

  @inline push(item: i32): void {
    if (this.count === this.items.length) this.items = grown(this.items, this.count + 16);
    this.items[this.count++] = item;
  }
}
