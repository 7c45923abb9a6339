import { SolverError } from './errors.js';

/** A thread's limit covers only its heap, and one allocation too many there or beside it ends the whole process. */
export const MEMORY_LIMITS = { columns: 6_000_000, terms: 50_000_000, arrayBytes: 2e9 };
/** Asking how much is in use takes too long for small arrays. */
const WORTH_ASKING_BYTES = 4e6;

export function tooLarge(what: string, limit: number): SolverError {
  return new SolverError(`the model is too large: it has more ${what} than the limit of ${limit.toLocaleString('en')}`);
}

/** Before arrays come to take that much in all. */
export function requireRoomFor(bytes: number): void {
  if (bytes > MEMORY_LIMITS.arrayBytes) throw tooLarge('bytes of arrays', MEMORY_LIMITS.arrayBytes);
}

/** The array itself if it is long enough, and otherwise a longer copy. */
export function grown<Array extends Int32Array | Float64Array>(array: Array, length: number): Array {
  if (array.length >= length) return array;
  const bytes = length * array.BYTES_PER_ELEMENT;
  if (bytes > WORTH_ASKING_BYTES) requireRoomFor(process.memoryUsage().arrayBuffers + bytes);
  const longer = new (array.constructor as new (length: number) => Array)(length + (length >> 2));
  longer.set(array);
  return longer;
}
