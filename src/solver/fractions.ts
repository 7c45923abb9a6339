import type { Problem, Restriction } from './problem.js';
import type { Column } from './sum.js';
import { WHOLE } from './tolerances.js';

/** A stretch of a chain that has one fractional value. Rounding its middle column usually rounds it all. */
export interface Fraction {
  readonly column: Column;
  /** Of the column, in its chain. */
  readonly place: number;
  /** All its columns. */
  readonly stretch: readonly Column[];
  readonly value: number;
  readonly importance: number;
}

/** Most important first. */
export function findFractions({ chains }: Pick<Problem, 'chains'>, values: Float64Array): Fraction[] {
  const fractions: Fraction[] = [];
  for (const { columns, weight } of chains) {
    for (let first = 0, end = 1; first < columns.length; first = end++) {
      const value = values[columns[first]];
      const distance = Math.abs(value - Math.round(value));
      if (distance <= WHOLE) continue;
      while (end < columns.length && Math.abs(values[columns[end]] - value) <= WHOLE / 2) end += 1;
      const place = Math.floor((first + end - 1) / 2);
      fractions.push({
        column: columns[place],
        place,
        stretch: columns.slice(first, end),
        value,
        importance: weight * Math.sqrt((end - first) * distance),
      });
    }
  }
  return fractions.sort((left, right) => right.importance - left.importance);
}

export function heldAtNearest(values: Float64Array, column: Column): Restriction {
  return { column, lower: Math.round(values[column]), upper: Math.round(values[column]) };
}

export function rounded({ column, value }: Fraction, up: boolean): Restriction {
  return up
    ? { column, lower: Math.ceil(value), upper: Infinity }
    : { column, lower: -Infinity, upper: Math.floor(value) };
}
