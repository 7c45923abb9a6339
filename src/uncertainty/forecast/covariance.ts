import type { Futures } from './forecast.js';

export function weightedMean(values: Float64Array, probabilities: Float64Array): number {
  return values.reduce((sum, value, future) => sum + probabilities[future] * value, 0);
}

/** Between farms in one hour, in MW squared. */
export function windCovariance({ windMw, probabilities }: Futures, hour: number): number[][] {
  const deviations = windMw.map((hours) => {
    const meanMw = weightedMean(hours[hour], probabilities);
    return hours[hour].map((mw) => mw - meanMw);
  });
  return deviations.map((one) =>
    deviations.map((other) =>
      weightedMean(
        one.map((mw, future) => mw * other[future]),
        probabilities,
      ),
    ),
  );
}
