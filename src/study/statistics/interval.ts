import jStat from 'jstat';
import { clamp, mean, sumOf, times } from '../../grid/arrays.js';

export interface Estimate {
  readonly mean: number;
  /** Null where there are too few samples. */
  readonly low95: number | null;
  readonly high95: number | null;
}

/** Of each end of a 95% interval. */
export const USUAL_LEVEL = 0.975;
/** From this many replications on, their means alone show the spread, and they need no assumption about days. */
const ENOUGH_REPLICATIONS = 5;
const FEWEST_DAYS = 7;
const MOST_WAVES = 12;

/**
 * The mean of a daily figure, given by replication and day, with a 95% interval. docs/reference/statistics.md has the method.
 *
 * Replications that replay the same weather are not independent. Then the interval must also be as wide as that of
 * their average from day to day, which more replications cannot close.
 */
export function estimateMean(series: readonly (readonly number[])[], sharedWeather: boolean): Estimate {
  const { mean, low95, high95 } = estimateAt(series, sharedWeather, USUAL_LEVEL);
  return { mean, low95, high95 };
}

/** The same with each end at another level of confidence. */
export function estimateAt(
  series: readonly (readonly number[])[],
  sharedWeather: boolean,
  level: number,
): Estimate & { standardError: number } {
  const centre = mean(series.flat());
  const average = series[0].map((_, day) => mean(series.map((days) => days[day])));
  const areCopies = series.every((days) => days.every((value, day) => value === series[0][day]));
  const views = areCopies ? [[series[0]]] : sharedWeather ? [[average], series] : [series];
  const margins = views.map((view) => marginsOf(view, level)).filter((found) => found !== undefined);
  if (margins.length < views.length) return { mean: centre, low95: null, high95: null, standardError: NaN };
  return {
    mean: centre,
    low95: centre - Math.max(...margins.map(({ below }) => below)),
    high95: centre + Math.max(...margins.map(({ above }) => above)),
    standardError: Math.max(...margins.map(({ standardError }) => standardError)),
  };
}

export function degreesOf(replications: number, days: number): number {
  return replications - 1 + replications * wavesOf(replications, days);
}

export function studentQuantile(level: number, degrees: number): number {
  return jStat.studentt.inv(level, degrees);
}

/** The slowest cosine waves of a series are nearly independent, and vary as its mean does (Müller 2004). */
function wavesOf(replications: number, days: number): number {
  if (replications >= ENOUGH_REPLICATIONS || days < FEWEST_DAYS) return 0;
  return Math.min(MOST_WAVES, Math.floor((0.35 * days ** (2 / 3)) / replications));
}

function marginsOf(
  series: readonly (readonly number[])[],
  level: number,
): { below: number; above: number; standardError: number } | undefined {
  const values = series.flat();
  const dayCount = series[0].length;
  const centre = mean(values);
  const [waves, degrees] = [wavesOf(series.length, dayCount), degreesOf(series.length, dayCount)];
  if (degrees < 1 || values.length < 3) return undefined;
  const squares = sumOf(
    series,
    (days) =>
      dayCount * (mean(days) - centre) ** 2 +
      sumOf(
        times(waves, (wave) => amplitude(days, wave + 1)),
        (size) => size ** 2,
      ),
  );

  const variance = mean(values.map((value) => (value - centre) ** 2));
  // A few waves can be small by chance, and days are never less alike than independent ones.
  const standardError = Math.sqrt(Math.max(squares / degrees, waves > 0 ? variance : 0) / values.length);
  if (standardError <= 1e-12 * Math.abs(centre) || variance === 0) return { below: 0, above: 0, standardError: 0 };
  const quantile = studentQuantile(level, degrees);
  const independentDays = clamp(variance / standardError ** 2, 1, values.length);
  const skewness = mean(values.map((value) => (value - centre) ** 3)) / variance ** 1.5 / Math.sqrt(independentDays);
  // A sample that happens to hold few costly days understates both mean and spread, so the tail's side is stretched.
  const stretched = (side: number): number =>
    standardError * Math.max(quantile, hallQuantile(quantile, side * skewness));
  return { below: stretched(-1), above: stretched(1), standardError };
}

function amplitude(days: readonly number[], wave: number): number {
  const weighted = sumOf(days, (value, day) => value * Math.cos((Math.PI * wave * (day + 0.5)) / days.length));
  return Math.sqrt(2 / days.length) * weighted;
}

/** How many standard errors the truth may lie above a mean of that skewness (Hall 1992). */
function hallQuantile(quantile: number, skewness: number): number {
  if (skewness < 1e-6) return quantile;
  return (3 / skewness) * (1 - Math.cbrt(1 - skewness * (quantile + skewness / 6)));
}
