import type { Chain, Problem } from './problem.js';
import type { Restriction } from './relaxation.js';
import type { Column } from './sum.js';

/** A stretch of a chain that has one fractional value. Rounding its middle column usually rounds it all. */
export interface Fraction {
  readonly chain: Chain;
  readonly column: Column;
  readonly value: number;
  readonly importance: number;
}

const WHOLE = 1e-6;

/** Most important first. */
export function findFractions({ chains }: Problem, values: Float64Array): Fraction[] {
  const fractions: Fraction[] = [];
  for (const chain of chains) {
    const { columns, weight } = chain;
    for (let first = 0, end = 1; first < columns.length; first = end++) {
      const value = values[columns[first]];
      const distance = Math.abs(value - Math.round(value));
      if (distance <= WHOLE) continue;
      while (end < columns.length && Math.abs(values[columns[end]] - value) <= WHOLE / 2) end += 1;
      const column = columns[Math.floor((first + end - 1) / 2)];
      fractions.push({ chain, column, value, importance: weight * Math.sqrt((end - first) * distance) });
    }
  }
  return fractions.sort((left, right) => right.importance - left.importance);
}

export function rounded({ column, value }: Fraction, up: boolean): Restriction {
  return up
    ? { column, lower: Math.ceil(value), upper: Infinity }
    : { column, lower: -Infinity, upper: Math.floor(value) };
}
