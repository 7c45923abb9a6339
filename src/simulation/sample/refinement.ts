/** Days that look alike beforehand. */
export interface Cell {
  /** How many of the period's days are expected to be such. */
  readonly days: number;
  /** The orders in which cells may be lined up for a cut. */
  readonly traits: readonly number[];
  /** Guesses, all in one unit, at what should be alike within a stratum, and the variance that they leave. */
  readonly guesses: readonly number[];
  readonly variance: number;
}

/** A share of each of some cells. */
export interface Stratum {
  /** The cuts that led to it, as `0` for the first part and `1` for the second. */
  readonly path: string;
  readonly days: number;
  readonly cells: Int32Array;
}

interface Leaf extends Stratum {
  /** Its cells, in the order of each trait. */
  readonly orders: readonly Int32Array[];
  readonly cut: Cut;
}

/** After so many cells in the order of a trait or, where no such cut pays, through the middle of every cell. */
interface Cut {
  readonly at?: { readonly trait: number; readonly count: number };
  /** The variance that it saves, as a share of the stratum's. */
  readonly saving: number;
  readonly variance: number;
}

/**
 * Cuts the cells into ever more strata, for one day to be drawn from each (refined stratified sampling, Shields and others
 * 2015). Each cut is the one that saves most variance by the guesses. A wrong guess wastes days, but biases nothing.
 */
export class Refinement {
  readonly whole: Stratum;
  /** The one to be cut next is last. */
  private readonly leaves: Leaf[];

  /** By cell: its days, its variance and its guesses. A year has some 50,000 cells, which are passed over hundreds of times. */
  private readonly rows: Float64Array;
  private readonly width: number;

  constructor(cells: readonly Cell[]) {
    this.width = 2 + cells[0].guesses.length;
    this.rows = new Float64Array(this.width * cells.length);
    cells.forEach(({ days, variance, guesses }, cell) =>
      this.rows.set([days, variance, ...guesses], this.width * cell),
    );
    const orders = cells[0].traits.map((_, trait) => {
      const values = Float64Array.from(cells, ({ traits }) => traits[trait]);
      return Int32Array.from([...cells.keys()].sort((left, right) => values[left] - values[right]));
    });
    this.leaves = [this.leafOf('', this.daysIn(orders[0]), orders)];
    this.whole = this.leaves[0];
  }

  /** One stratum has become these two. They have the same cells, if it was cut through their middle. */
  next(): readonly [Stratum, Stratum] {
    const [leaf] = this.leaves.splice(-1);
    const { path, days, orders, cut } = leaf;
    const sides = new Uint8Array(this.rows.length / this.width);
    for (const cell of cut.at ? orders[cut.at.trait].subarray(cut.at.count) : []) sides[cell] = 1;
    const [one, other] = [0, 1].map((side): Leaf => {
      const own = path + side;
      if (!cut.at) return { ...leaf, path: own, days: days / 2 };
      const parts = orders.map((order) => order.filter((cell) => sides[cell] === side));
      return this.leafOf(own, (days * this.daysIn(parts[0])) / this.daysIn(orders[0]), parts);
    });
    for (const part of [one, other]) this.insert(part);
    return [one, other];
  }

  private insert(leaf: Leaf): void {
    const gainOf = ({ days, cut }: Leaf): number => days ** 2 * cut.variance * cut.saving;
    let [low, high] = [0, this.leaves.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (gainOf(this.leaves[middle]) < gainOf(leaf)) low = middle + 1;
      else high = middle;
    }
    this.leaves.splice(low, 0, leaf);
  }

  private daysIn(order: Int32Array): number {
    return order.reduce((sum, cell) => sum + this.rows[this.width * cell], 0);
  }

  private leafOf(path: string, days: number, orders: readonly Int32Array[]): Leaf {
    const errors = this.errorsAlong(orders[0]);
    const whole = errors[errors.length - 1];
    let [least, at]: [number, Cut['at']] = [whole / 2, undefined];
    orders.forEach((order, trait) => {
      const [forwards, backwards] = [
        trait === 0 ? errors : this.errorsAlong(order),
        this.errorsAlong(order.toReversed()),
      ];
      for (let count = 1; count < order.length; count++) {
        const error = forwards[count - 1] + backwards[order.length - count - 1];
        if (error >= least) continue;
        least = error;
        at = { trait, count };
      }
    });
    const cut = { at, saving: 1 - least / whole, variance: whole / this.daysIn(orders[0]) ** 2 };
    return { path, days, cells: orders[0], orders, cut };
  }

  /** For the first so many cells: the variance of their total, if one day stood for them all. */
  private errorsAlong(order: Int32Array): Float64Array {
    const { rows, width } = this;
    const [errors, means] = [new Float64Array(order.length), new Float64Array(width)];
    let days = 0;
    let squares = 0;
    for (let place = 0; place < order.length; place++) {
      const row = width * order[place];
      const share = rows[row] / (days + rows[row]);
      // Welford's update, since a cell may be a billion times as rare as the next.
      for (let guess = 2; guess < width; guess++) {
        const step = rows[row + guess] - means[guess];
        means[guess] += share * step;
        squares += days * share * step * step;
      }
      squares += rows[row] * rows[row + 1];
      days += rows[row];
      errors[place] = days * squares;
    }
    return errors;
  }
}
