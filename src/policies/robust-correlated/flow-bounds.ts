import type { WindSet } from './wind-set.js';
import type { Link } from '../../grid/system.js';

/** One hour, as a line's condition sees it. Lists are by bus, but for the farms'. */
export interface Supply {
  /** The range of net injection, wind and links aside. */
  readonly lowMw: ArrayLike<number>;
  readonly highMw: ArrayLike<number>;
  readonly farmBuses: readonly number[];
  readonly wind: WindSet;
  readonly mayCurtail: boolean;
  readonly links: readonly Link[];
}

/** The part of a bound that the units have no say in: the worst wind, and the most helpful use of the links. */
export function givenShareMw(
  { farmBuses, wind, mayCurtail, links }: Supply,
  weightAt: (bus: number) => number,
  isRough = false,
): number {
  const weights = farmBuses.map((bus) => (mayCurtail ? Math.min(0, weightAt(bus)) : weightAt(bus)));
  let mw = isRough ? wind.mostInBox(weights) : wind.most(weights);
  for (const { from, to, minMw, limitMw, lossFraction } of links) {
    const [there, back] = [
      (1 - lossFraction) * weightAt(to) - weightAt(from),
      weightAt(to) - (1 - lossFraction) * weightAt(from),
    ];
    mw += Math.min(limitMw * there, Math.max(0, minMw) * there, minMw < 0 ? minMw * back : Infinity);
  }
  return mw;
}

/**
 * The least flow that dispatch can reach, under the wind that makes it greatest: k of Yang, eq. 18.
 *
 * For any one wind, eq. 31 is the largest of a few linear bounds, one for each bus that might be marginal, and each of
 * those is worst for one wind (eq. 33). Taking the largest over marginal buses therefore covers every net load in the
 * interval: its two ends, and the breakpoints between them. Only a flow above `thresholdMw` is returned.
 *
 * `buses` are those of the line's island, by rising factor. `knownMw` keeps, for each, the rough and the exact share that
 * does not depend on the units, from one call to the next.
 */
export function worstFlow(
  supply: Supply,
  factors: Float64Array,
  buses: readonly number[],
  thresholdMw: number,
  knownMw: number[] = [],
): { mw: number; pivot: number } | undefined {
  const { lowMw, highMw } = supply;
  let flowMw = 0;
  let netMw = 0;
  for (const bus of buses) {
    flowMw += factors[bus] * lowMw[bus];
    netMw += lowMw[bus];
  }
  const shareMw = (pivot: number, isRough: boolean): number =>
    givenShareMw(
      supply,
      (bus) => (buses.length === factors.length || buses.includes(bus) ? factors[bus] - pivot : 0),
      isRough,
    );
  let worst: { mw: number; pivot: number } | undefined;
  for (let place = 0; place < buses.length; place++) {
    const marginal = buses[place];
    const pivot = factors[marginal];
    if (knownMw.length === 2 * place) knownMw.push(shareMw(pivot, true), NaN);
    const ownMw = flowMw - pivot * netMw;
    const beatenMw = worst?.mw ?? thresholdMw;
    if (ownMw + knownMw[2 * place] > beatenMw) {
      if (Number.isNaN(knownMw[2 * place + 1])) knownMw[2 * place + 1] = shareMw(pivot, false);
      const mw = ownMw + knownMw[2 * place + 1];
      if (mw > beatenMw) worst = { mw, pivot };
    }
    flowMw += pivot * (highMw[marginal] - lowMw[marginal]);
    netMw += highMw[marginal] - lowMw[marginal];
  }
  return worst;
}
