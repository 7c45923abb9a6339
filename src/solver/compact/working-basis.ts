import { grown } from '../memory.js';
import { BASIC, type CompactProgram, type Variable } from './program.js';

/** What cancelling terms leave behind, as a share of them. Dropping it keeps the inverse sparse. */
const CANCELLED = 1e-10;
const SETTLED = 1e-11;

/**
 * The part of the basis that is no identity: the binding rows against the basic columns, of which there are equally
 * many. Its inverse is kept whole, so a row that does not bind costs nothing, and nothing is ever factorised.
 */
export class WorkingBasis {
  size = 0;
  /** By position. */
  rows = new Int32Array(0);
  columns = new Int32Array(0);
  /** After `btran`, by position of a row: how a basic variable follows it. */
  multipliers = new Float64Array(0);
  /** By variable, for binding rows and basic columns. */
  private positionOf = new Int32Array(0);
  /** At `column * stride + row`: how that basic column follows that binding row. */
  private inverse = new Float64Array(0);
  private stride = 0;
  private change = new Float64Array(0);
  private nonZero = new Int32Array(0);

  constructor(private readonly program: CompactProgram) {}

  /** Moves the basic columns so that every binding row is at its bound. */
  settle(): void {
    const { program, size, rows, columns, change } = this;
    change.fill(0, 0, size);
    for (let position = 0; position < size; position++) {
      const missing = program.boundOf(rows[position]) - program.value[rows[position]];
      if (missing > SETTLED || missing < -SETTLED) this.addToChange(position, missing);
    }
    for (let position = 0; position < size; position++) {
      if (change[position] === 0) continue;
      program.move(columns[position], change[position]);
      program.suspect(columns[position]);
    }
  }

  /** Finds the `multipliers` of a basic variable. */
  btran(variable: Variable): void {
    const { isRow, first, end, entryColumn, entryValue, status } = this.program;
    this.multipliers.fill(0, 0, this.size);
    if (!isRow[variable]) return this.addToMultipliers(this.positionOf[variable], 1);
    for (let entry = first[variable]; entry < end[variable]; entry++) {
      const column = entryColumn[entry];
      if (status[column] === BASIC) this.addToMultipliers(this.positionOf[column], entryValue[entry]);
    }
  }

  /** `pivot` is how the leaving variable follows the entering one. Statuses must still be those from before. */
  exchange(leaving: Variable, entering: Variable, pivot: number): void {
    this.allow(this.size + 1);
    this.ftran(entering);
    const { size, inverse, stride, change, multipliers, nonZero, positionOf } = this;
    const { isRow } = this.program;
    let count = 0;
    for (let row = 0; row < size; row++) if (multipliers[row] !== 0) nonZero[count++] = row;
    for (let column = 0; column < size; column++) {
      if (change[column] === 0) continue;
      const factor = change[column] / pivot;
      for (let next = 0, start = column * stride; next < count; next++) {
        inverse[start + nonZero[next]] = cleanSum(inverse[start + nonZero[next]], -factor * multipliers[nonZero[next]]);
      }
    }

    if (!isRow[leaving] && isRow[entering]) return this.remove(positionOf[entering], positionOf[leaving]);
    const column = isRow[entering] ? -1 : isRow[leaving] ? size : positionOf[leaving];
    const row = isRow[leaving] ? (isRow[entering] ? positionOf[entering] : size) : -1;
    if (column >= 0) {
      for (let other = 0; other < size; other++) inverse[column * stride + other] = -multipliers[other] / pivot;
      positionOf[(this.columns[column] = entering)] = column;
    }
    if (row >= 0) {
      for (let other = 0; other < size; other++) inverse[other * stride + row] = change[other] / pivot;
      positionOf[(this.rows[row] = leaving)] = row;
    }
    if (row >= 0 && column >= 0) inverse[this.size++ * (stride + 1)] = 1 / pivot;
  }

  /** Finds in `change` how the basic columns follow a variable outside the basis. */
  private ftran(variable: Variable): void {
    const { isRow, first, nextInColumn, entryRow, entryValue, status } = this.program;
    this.change.fill(0, 0, this.size);
    if (isRow[variable]) return this.addToChange(this.positionOf[variable], 1);
    for (let entry = first[variable]; entry >= 0; entry = nextInColumn[entry]) {
      if (status[entryRow[entry]] !== BASIC) this.addToChange(this.positionOf[entryRow[entry]], -entryValue[entry]);
    }
  }

  private addToChange(row: number, factor: number): void {
    const { size, inverse, stride, change } = this;
    for (let column = 0, at = row; column < size; column++, at += stride) {
      if (inverse[at] !== 0) change[column] = cleanSum(change[column], factor * inverse[at]);
    }
  }

  private addToMultipliers(column: number, factor: number): void {
    const { size, inverse, multipliers } = this;
    for (let row = 0, at = column * this.stride; row < size; row++, at++) {
      if (inverse[at] !== 0) multipliers[row] = cleanSum(multipliers[row], factor * inverse[at]);
    }
  }

  /** The last row and column take the places of those that go. */
  private remove(row: number, column: number): void {
    const { inverse, stride, rows, columns, positionOf } = this;
    const last = --this.size;
    inverse.copyWithin(column * stride, last * stride, last * stride + last + 1);
    for (let other = 0; other < last; other++) inverse[other * stride + row] = inverse[other * stride + last];
    positionOf[(rows[row] = rows[last])] = row;
    positionOf[(columns[column] = columns[last])] = column;
  }

  private allow(size: number): void {
    this.positionOf = grown(this.positionOf, this.program.count);
    if (size <= this.stride) return;
    // Odd, so that the entries of a column do not compete for one line of the cache.
    const stride = Math.max(39, 2 * this.stride + 1);
    const inverse = new Float64Array(stride * stride);
    for (let column = 0; column < this.size; column++) {
      inverse.set(this.inverse.subarray(column * this.stride, column * this.stride + this.size), column * stride);
    }
    this.inverse = inverse;
    this.stride = stride;
    for (const name of ['rows', 'columns', 'nonZero'] as const) this[name] = grown(this[name], stride);
    for (const name of ['multipliers', 'change'] as const) this[name] = grown(this[name], stride);
  }
}

export function cleanSum(left: number, right: number): number {
  const sum = left + right;
  return Math.abs(sum) > CANCELLED * Math.abs(left) ? sum : 0;
}
