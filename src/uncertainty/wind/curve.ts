import { interpolate, positionOf, sumOf, times, total } from '../../grid/arrays.js';
import { normalCdf } from '../gaussian.js';

/** A distribution is kept as its quantiles at these normal scores. */
export const SCORES = times(33, (knot) => -4 + knot / 4);

const DENSITIES = SCORES.map((score) => Math.exp(-(score ** 2) / 2));
export const SCORE_WEIGHTS = Float64Array.from(DENSITIES, (density) => density / total(DENSITIES));

export function valueAtScore(quantiles: ArrayLike<number>, score: number): number {
  return interpolate(quantiles, 4 * (score + 4));
}

export function scoreOfValue(quantiles: readonly number[], value: number): number {
  return positionOf(quantiles, value) / 4 - 4;
}

/** The mean of a function of a standard normal score. */
export function expectation(valueOf: (score: number) => number): number {
  return sumOf(SCORES, (score, knot) => SCORE_WEIGHTS[knot] * valueOf(score));
}

/** The empirical distribution (Papavasiliou and Oren, step b) of weighted values. */
export function empiricalQuantiles(sample: readonly { value: number; weight: number }[]): number[] {
  const rising = sample.toSorted((left, right) => left.value - right.value);
  const whole = sumOf(rising, ({ weight }) => weight);
  let [next, passed] = [0, 0];
  return SCORES.map((score) => {
    const wanted = whole * normalCdf(score);
    while (next < rising.length - 1 && passed + rising[next].weight < wanted) passed += rising[next++].weight;
    return rising[next].value;
  });
}
