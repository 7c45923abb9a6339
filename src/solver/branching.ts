import type { Fraction } from './fractions.js';
import type { Column } from './sum.js';

/** What rounding each column has gained so far, down and up, for a whole step (pseudo-costs, after Benichou and others). */
export class Gains {
  private readonly known = new Map<Column, readonly [down: number, up: number]>();

  /** Returns the score. */
  record({ column, value }: Fraction, down: number, up: number): number {
    const part = value - Math.floor(value);
    const rates = [down / part, up / (1 - part)] as const;
    const before = this.known.get(column) ?? rates;
    this.known.set(column, [(before[0] + rates[0]) / 2, (before[1] + rates[1]) / 2]);
    return down * up;
  }

  /** Undefined for a column that has never been tried. */
  expectedScore({ column, value }: Fraction): number | undefined {
    const rates = this.known.get(column);
    const part = value - Math.floor(value);
    return rates && rates[0] * part * rates[1] * (1 - part);
  }
}
