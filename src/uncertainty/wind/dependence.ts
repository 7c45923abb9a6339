import { dot, sumOf, times } from '../../grid/arrays.js';
import { SCORES, SCORE_WEIGHTS } from './curve.js';
import type { Stretch } from './pattern.js';

/** Of the farms' normal scores. */
export interface Dependence {
  /** By farm, from a lag of one hour. */
  readonly autocorrelations: readonly (readonly number[])[];
  readonly correlations: readonly (readonly number[])[];
}

/** A farm's history, and for each of its hours the map from a normal score to a share of capacity. */
export interface Marginal {
  readonly shares: Stretch;
  /** If it is there, what is to be matched is the shares' departure from it. */
  readonly forecast?: Stretch;
  curveAt(index: number): (score: number) => number;
}

/** With fewer, errors outlast those of RTS-GMLC by half a day. */
const LAGS = 12;
const ORDERS = 8;

/** By order from 1, and knot: the orthonormal Hermite polynomials, times the knots' weights. */
const HERMITE = times(ORDERS, (index) => {
  const values = Float64Array.from(SCORES, (score) => {
    let [before, value] = [1, score];
    for (let order = 1; order <= index; order++) {
      [before, value] = [value, (score * value - Math.sqrt(order) * before) / Math.sqrt(order + 1)];
    }
    return value;
  });
  // On a finite grid they are not quite orthogonal to a constant.
  const offset = dot(SCORE_WEIGHTS, values);
  return values.map((value, knot) => (value - offset) * SCORE_WEIGHTS[knot]);
});

/** By hour: what was seen, what the curve expects, and by order its Hermite coefficients. */
interface Expansion {
  readonly firstHour: number;
  /** NaN in the hours that are not used. */
  readonly seen: Float64Array;
  readonly expected: Float64Array;
  readonly coefficients: readonly Float64Array[];
  /** The root of the sum of their squares: the deviation that the curve has. */
  readonly deviations: Float64Array;
}

/**
 * The correlations that the scores need for power to be as correlated as it was. The paper takes those of the scores
 * themselves, but where output lies flat near zero or capacity the scores are mostly noise, and power would come out
 * too jumpy. Scores with correlation r give a covariance that is a power series in r (Mehler), which is solved for r.
 */
export function fitDependence(marginals: readonly Marginal[]): Dependence {
  const farms = marginals.map(expand);
  const lower = farms.map((one, index) => farms.slice(0, index).map((other) => scoreCorrelation(one, other, 0)));
  return {
    autocorrelations: farms.map((farm) => times(LAGS, (lag) => scoreCorrelation(farm, farm, lag + 1))),
    correlations: farms.map((_, one) =>
      farms.map((_, other) => (one === other ? 1 : lower[Math.max(one, other)][Math.min(one, other)])),
    ),
  };
}

function expand(marginal: Marginal): Expansion {
  const { firstHour, values } = marginal.shares;
  const coefficients = HERMITE.map(() => new Float64Array(values.length));
  const seen = Float64Array.from(values, (share, hour) => share - (marginal.forecast?.values[hour] ?? 0));
  const expected = new Float64Array(values.length);
  const deviations = new Float64Array(values.length);
  const atKnots = new Float64Array(SCORES.length);
  for (let hour = 0; hour < values.length; hour++) {
    if (Number.isNaN(seen[hour])) continue;
    const curve = marginal.curveAt(hour);
    for (let knot = 0; knot < atKnots.length; knot++) atKnots[knot] = curve(SCORES[knot]);
    let variance = 0;
    for (let order = 0; order < ORDERS; order++)
      variance += (coefficients[order][hour] = dot(HERMITE[order], atKnots)) ** 2;
    deviations[hour] = Math.sqrt(variance);
    expected[hour] = dot(SCORE_WEIGHTS, atKnots) - (marginal.forecast?.values[hour] ?? 0);
  }
  return { firstHour, seen, expected, coefficients, deviations };
}

function scoreCorrelation(one: Expansion, other: Expansion, lagHours: number): number {
  const shift = one.firstHour - other.firstHour + lagHours;
  const hours: number[] = [];
  for (let hour = Math.max(0, -shift); hour < Math.min(one.seen.length, other.seen.length - shift); hour++)
    if (!Number.isNaN(one.seen[hour] + other.seen[hour + shift])) hours.push(hour);
  const shared = new Int32Array(hours);
  const moment = (
    left: Float64Array,
    right: Float64Array,
    leftShift: number,
    rightShift: number,
    isCentred = false,
  ): number => momentOver(shared, left, right, leftShift, rightShift, isCentred);
  const variances = (farm: Expansion, at: number): { seen: number; modelled: number } => ({
    seen: moment(farm.seen, farm.seen, at, at, true),
    modelled: moment(farm.expected, farm.expected, at, at, true) + moment(farm.deviations, farm.deviations, at, at),
  });
  const [left, right] = [variances(one, 0), variances(other, shift)];
  const scale = Math.sqrt((left.modelled * right.modelled) / (left.seen * right.seen));
  const wanted =
    scale * moment(one.seen, other.seen, 0, shift, true) - moment(one.expected, other.expected, 0, shift, true);
  const terms = one.coefficients.map((row, order) => moment(row, other.coefficients[order], 0, shift));
  if (!(terms[0] > 1e-9 && Number.isFinite(wanted))) return 0;
  let [low, high] = [-1, 1];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (sumOf(terms, (term, order) => term * middle ** (order + 1)) < wanted) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function momentOver(
  hours: Int32Array,
  left: Float64Array,
  right: Float64Array,
  leftShift: number,
  rightShift: number,
  isCentred: boolean,
): number {
  let products = 0;
  let leftSum = 0;
  let rightSum = 0;
  for (let i = 0; i < hours.length; i++) {
    const one = left[hours[i] + leftShift];
    const other = right[hours[i] + rightShift];
    products += one * other;
    leftSum += one;
    rightSum += other;
  }
  return isCentred ? products - (leftSum * rightSum) / hours.length : products;
}
