import { clamp, sumOf } from '../../grid/arrays.js';
import { HALVES, type Weighing } from '../../simulation/sample/design.js';
import { studentQuantile, type Estimate } from './interval.js';

export interface WeighedValue extends Weighing {
  readonly value: number;
}

/** Fewer show too little of the spread. */
export const FEWEST_SAMPLED_DAYS = 10;
/** On each side of a day, so many neighbours show what is usual there. */
const NEIGHBOURS = 4;

/** The mean of one or more independent samples, each in the order of its design. docs/reference/sampling.md has the method. */
export function estimateSampled(
  samples: readonly (readonly WeighedValue[])[],
  level: number,
): Estimate & { standardError: number } {
  const all = samples.flat();
  const whole = sumOf(all, ({ weight }) => weight);
  const mean = sumOf(all, ({ weight, value }) => weight * value) / whole;
  if (all.length < FEWEST_SAMPLED_DAYS) return { mean, low95: null, high95: null, standardError: NaN };

  const contrasts = samples.flatMap(contrastsOf).map((contrast) => contrast / whole);
  const { variance, degrees } = varianceOf(contrasts);
  const standardError = Math.sqrt(variance);
  if (standardError <= 1e-12 * Math.abs(mean)) return { mean, low95: mean, high95: mean, standardError: 0 };
  const quantile = studentQuantile(level, degrees);
  // A sample that happens to hold few costly days understates both mean and spread (Johnson 1978).
  const stretch = (skewnessOf(samples.flatMap(residualsOf)) * (2 * quantile ** 2 + 1)) / 6;
  return {
    mean,
    low95: mean - standardError * (quantile + Math.max(0, -stretch)),
    high95: mean + standardError * (quantile + Math.max(0, stretch)),
    standardError,
  };
}

/** Of a sum whose independent parts vary as these do. A few large ones count as few degrees of freedom (Satterthwaite). */
export function varianceOf(contrasts: readonly number[]): { variance: number; degrees: number } {
  const squares = contrasts.map((contrast) => contrast ** 2).filter((square) => square > 0);
  const [second, fourth] = [1, 2].map((power) => sumOf(squares, (square) => square ** power));
  return { variance: second, degrees: fourth > 0 ? clamp((3 * second ** 2) / fourth, 1, squares.length) : 1 };
}

/** By stratum: what one half of the sample finds there, less what the other does. */
function contrastsOf(sample: readonly WeighedValue[]): number[] {
  const byPair = new Map<string, number>();
  // From the first value, so that rounding leaves no contrast between values that are all the same.
  sample.forEach(({ pair, weight, value }, position) =>
    byPair.set(
      pair,
      (byPair.get(pair) ?? 0) + (position % HALVES === 0 ? weight : -weight) * (value - sample[0].value),
    ),
  );
  return [...byPair.values()];
}

/** A pair cannot tell which of its days is the odd one, so each is held against the median of the strata around it. */
function residualsOf(sample: readonly WeighedValue[]): number[] {
  const inOrder = sample.toSorted((left, right) => (left.pair < right.pair ? -1 : left.pair > right.pair ? 1 : 0));
  return inOrder.map(({ weight, value }, place) => {
    const around = inOrder
      .slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS + 1)
      .map((own) => own.value)
      .sort((left, right) => left - right);
    return weight * (value - (around[around.length >> 1] + around[(around.length - 1) >> 1]) / 2);
  });
}

/** That of their sum. */
function skewnessOf(residuals: readonly number[]): number {
  const [second, third] = [2, 3].map((power) => sumOf(residuals, (residual) => residual ** power));
  return second > 0 ? third / second ** 1.5 : 0;
}
