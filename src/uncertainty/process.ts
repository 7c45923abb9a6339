import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, sumOf, times, total } from '../grid/arrays.js';
import { dayNumber, HOURS_PER_DAY } from '../grid/calendar.js';
import { impulseResponse, yuleWalker, type Predictor } from './autoregression.js';
import { randomStream, type RandomKey } from './random.js';

/** One site of a Gaussian autoregression with variance 1. Its shocks are a mix of independent streams. */
export interface Site {
  readonly predictors: readonly Predictor[];
  readonly response: readonly number[];
  readonly mix: readonly { readonly stream: string; readonly weight: number }[];
}

/** No id is empty, so this stream is nobody's own. */
const SHARED = '';

/** A site that is correlated with all others alike, and so is untouched when one is added. */
export function commonFactorSite(id: string, persistence: number, correlation: number): Site {
  const mix = [
    { stream: SHARED, weight: Math.sqrt(correlation) },
    { stream: id, weight: Math.sqrt(1 - correlation) },
  ];
  return { ...dynamicsOf([persistence]), mix };
}

/** Sites with a full matrix of correlations. What they have in common comes from the stream that plain sites share. */
export function fittedSites(
  sites: readonly { readonly id: string; readonly autocorrelations: readonly number[] }[],
  correlations: readonly (readonly number[])[],
): Map<string, Site> {
  if (sites.length === 0) return new Map();
  const dynamics = sites.map(({ autocorrelations }) => dynamicsOf(autocorrelations));
  // Sites that forget at different speeds need more closely related shocks to be as closely related themselves.
  const overlap = (one: number, other: number): number =>
    sumOf(dynamics[one].response, (value, lag) => value * (dynamics[other].response[lag] ?? 0));
  const root = squareRoot(
    correlations.map((row, one) => row.map((value, other) => value / Math.max(0.1, overlap(one, other)))),
  );
  return new Map(
    sites.map(({ id }, index) => {
      const row = root[index].map((weight) => weight / Math.hypot(...root[index]));
      const own = sites.map((site, other) => ({ stream: site.id, weight: row[other] - total(row) / row.length }));
      return [
        id,
        { ...dynamics[index], mix: [{ stream: SHARED, weight: total(row) / Math.sqrt(row.length) }, ...own] },
      ];
    }),
  );
}

/**
 * What comes true, by site and hour. Each value depends on its clock hour alone, whichever stretch is asked for. Shocks
 * from the midnight `untilHour` on count as zero.
 */
export function truePaths(
  sites: readonly Site[],
  randomKey: RandomKey,
  purpose: string,
  firstHour: number,
  hours: number,
  untilHour = Infinity,
): number[][] {
  const { steadyScore } = randomKey;
  if (steadyScore !== undefined) return sites.map(() => times(hours, () => steadyScore));
  const drawn = new Map<string, Float64Array>();
  const dayOf = (stream: string, day: number): Float64Array => {
    const key = `${day} ${stream}`;
    const values = drawn.get(key) ?? randomStream(randomKey, purpose, stream, day).normals(HOURS_PER_DAY);
    drawn.set(key, values);
    return values;
  };
  return sites.map(({ response, mix }) => {
    const [firstDay, lastDay] = [dayNumber(firstHour - response.length + 1), dayNumber(firstHour + hours - 1)];
    const shocks = new Float64Array((lastDay - firstDay + 1) * HOURS_PER_DAY);
    for (let day = firstDay; day <= lastDay && day * HOURS_PER_DAY < untilHour; day++) {
      const own = shocks.subarray((day - firstDay) * HOURS_PER_DAY, (day - firstDay + 1) * HOURS_PER_DAY);
      for (const { stream, weight } of mix) addScaled(own, dayOf(stream, day), weight);
    }
    const now = firstHour - firstDay * HOURS_PER_DAY;
    return times(hours, (hour) => {
      let score = 0;
      for (let lag = 0; lag < response.length; lag++) score += response[lag] * shocks[now + hour - lag];
      return score;
    });
  });
}

/**
 * What might come true, by site, hour and draw. Asking for more draws or hours leaves the first ones as they were.
 * With a `past` for each site, its last value is the first hour's, and the others follow from it.
 */
export function possiblePaths(
  sites: readonly Site[],
  randomKey: RandomKey,
  purpose: string,
  firstHour: number,
  hours: number,
  count: number,
  past?: readonly (readonly number[])[],
): Float64Array[][] {
  const drawn = new Map<string, Float64Array>();
  const normalsOf = (stream: string, hour: number): Float64Array => {
    const key = `${hour} ${stream}`;
    const values =
      drawn.get(key) ??
      randomStream(randomKey, `${purpose}-at-lead-${hour}`, stream, dayNumber(firstHour)).normals(count);
    drawn.set(key, values);
    return values;
  };
  return sites.map(({ predictors, mix }, site) => {
    const path = (past?.[site] ?? []).map((score) => new Float64Array(count).fill(score));
    const first = Math.max(0, path.length - 1);
    for (let hour = path.length; hour < first + hours; hour++) {
      const { weights, noise } = predictors[Math.min(hour, predictors.length - 1)];
      const values = new Float64Array(count);
      for (const { stream, weight } of mix) addScaled(values, normalsOf(stream, hour - first), noise * weight);
      weights.forEach((weight, lag) => addScaled(values, path[hour - 1 - lag], weight));
      path.push(values);
    }
    return path.slice(first);
  });
}

function dynamicsOf(autocorrelations: readonly number[]): Omit<Site, 'mix'> {
  const predictors = yuleWalker(autocorrelations);
  return { predictors, response: impulseResponse(predictors[predictors.length - 1]) };
}

/** Of the nearest matrix that has one. */
function squareRoot(symmetric: number[][]): number[][] {
  const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(new Matrix(symmetric), {
    assumeSymmetric: true,
  });
  const roots = Matrix.diag(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))));
  return vectors.mmul(roots).mmul(vectors.transpose()).to2DArray();
}
