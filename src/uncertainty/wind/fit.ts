import { clamp, interpolate, positionOf, times } from '../../grid/arrays.js';
import { shareAtSpeed, type PowerCurve } from '../../grid/power-curve.js';
import { empiricalQuantiles, scoreOfValue, valueAtScore } from './curve.js';
import { fitDependence, type Dependence, type Marginal } from './dependence.js';
import type { FarmHistory, Span } from './history.js';
import { fitPattern, patternAt, withoutPattern, type Pattern, type Stretch } from './pattern.js';
import { chooseSmoothing, smoothedAt } from './smoothing.js';

/** The wind itself, after Papavasiliou and Oren, section 5. */
export interface WeatherFit {
  readonly id: string;
  /** Whether it describes forecasts, around which actuals are then drawn, or the actuals themselves. */
  readonly describes: 'forecast' | 'actual';
  readonly pattern: Pattern;
  /** Of what is left when the pattern is removed. */
  readonly quantiles: readonly number[];
  /** If it is there, the figures above are speeds. */
  readonly powerCurve?: PowerCurve;
}

/** Actuals given the forecast: the same steps, with one empirical distribution for each level of the forecast. */
export interface ErrorFit {
  readonly id: string;
  /** The level is the forecast smoothed over this many hours on either side. */
  readonly smoothingHours: number;
  readonly levels: readonly number[];
  /** Of the actual share of capacity, by level. */
  readonly quantiles: readonly (readonly number[])[];
  /** Of the actuals' normal scores. Its spread by hour of the day is the error's growth with lead time. */
  readonly pattern: Pattern;
}

export interface WindFit {
  readonly history: Span;
  readonly weather: Dependence & { readonly farms: readonly WeatherFit[] };
  readonly errors: Dependence & { readonly farms: readonly ErrorFit[] };
}

/** Errors differ from month to month mostly by chance, and bands that follow them cover too little out of sample. */
const PRIOR_DAYS = { weather: 3, errors: 120 };
const HOURS_PER_LEVEL = 400;
const MOST_LEVELS = 10;

/** The weather is needed only where forecasts are to be made up. Each part is fitted when it is first read. */
export function fitWind(given: readonly FarmHistory[], withWeather: boolean): WindFit {
  // In order of id, so that the order in the user's file changes no digit.
  const histories = given.toSorted((left, right) => (left.id < right.id ? -1 : 1));
  let weather: WindFit['weather'] | undefined;
  let errors: WindFit['errors'] | undefined;
  const block = <Fit>(parts: { fit: Fit; marginal: Marginal }[]): Dependence & { farms: Fit[] } => ({
    farms: parts.map(({ fit }) => fit),
    ...fitDependence(parts.map(({ marginal }) => marginal)),
  });
  const history = {
    firstHour: Math.min(...histories.map(({ weather: { firstHour } }) => firstHour)),
    endHour: Math.max(...histories.map(({ weather: { firstHour, values } }) => firstHour + values.length)),
  };
  return {
    history,
    get weather() {
      return (weather ??= block(withWeather ? histories.map(fitWeather) : []));
    },
    get errors() {
      return (errors ??= block(
        histories.flatMap(({ id, forecast, actual }) => (forecast && actual ? [fitErrors(id, forecast, actual)] : [])),
      ));
    },
  };
}

/** From a normal score back to a share of capacity. */
export function weatherCurve(
  { pattern, quantiles, powerCurve }: WeatherFit,
  clockHour: number,
): (score: number) => number {
  const { mean, deviation } = patternAt(pattern, clockHour);
  return (score) => {
    const value = mean + deviation * valueAtScore(quantiles, score);
    return powerCurve ? shareAtSpeed(powerCurve, value) : clamp(value, 0, 1);
  };
}

export function errorCurve(fit: ErrorFit, smoothedShare: number, clockHour: number): (score: number) => number {
  const { mean, deviation } = patternAt(fit.pattern, clockHour);
  const quantiles = quantilesAt(fit, smoothedShare);
  return (score) => valueAtScore(quantiles, mean + deviation * score);
}

function fitWeather({ id, forecast, actual, weather, powerCurve }: FarmHistory): {
  fit: WeatherFit;
  marginal: Marginal;
} {
  const pattern = fitPattern(weather, PRIOR_DAYS.weather);
  const standardised = withoutPattern(pattern, weather).filter((value) => !Number.isNaN(value));
  const quantiles = empiricalQuantiles(standardised.map((value) => ({ value, weight: 1 })));
  const fit = { id, describes: forecast ? 'forecast' : 'actual', pattern, quantiles, powerCurve } as const;
  return {
    fit,
    marginal: {
      shares: forecast ?? actual ?? weather,
      curveAt: (index) => weatherCurve(fit, weather.firstHour + index),
    },
  };
}

function fitErrors(id: string, issued: Stretch, actual: Stretch): { fit: ErrorFit; marginal: Marginal } {
  const smoothingHours = chooseSmoothing(issued.values, actual.values);
  const smoothed = issued.values.map((_, hour) => smoothedAt(issued.values, hour, smoothingHours));
  const hours = [...actual.values.keys()].filter((hour) => !Number.isNaN(actual.values[hour]));
  const levels = chooseLevels(hours.map((hour) => smoothed[hour]));
  const samples = levels.map((): { value: number; weight: number }[] => []);
  for (const hour of hours) {
    const position = positionOf(levels, smoothed[hour]);
    for (const level of new Set([Math.floor(position), Math.ceil(position)])) {
      const value = carry(actual.values[hour], smoothed[hour], levels[level]);
      samples[level].push({ value, weight: 1 - Math.abs(position - level) });
    }
  }
  const table = { levels, quantiles: samples.map(empiricalQuantiles) };
  const scores = actual.values.map((share, hour) =>
    Number.isNaN(share) ? NaN : scoreOfValue(quantilesAt(table, smoothed[hour]), share),
  );
  const fit = { id, smoothingHours, ...table, pattern: fitPattern({ ...actual, values: scores }, PRIOR_DAYS.errors) };
  const curveAt = (index: number): ReturnType<Marginal['curveAt']> =>
    errorCurve(fit, smoothed[index], actual.firstHour + index);
  return { fit, marginal: { shares: actual, forecast: issued, curveAt } };
}

/** Levels with equally many hours between them. */
function chooseLevels(forecastShares: readonly number[]): number[] {
  const rising = Float64Array.from(forecastShares).sort();
  const count = clamp(Math.floor(rising.length / HOURS_PER_LEVEL), 2, MOST_LEVELS);
  return [...new Set(times(count, (level) => rising[Math.floor(((level + 0.5) / count) * rising.length)]))];
}

function quantilesAt({ levels, quantiles }: Pick<ErrorFit, 'levels' | 'quantiles'>, forecastShare: number): number[] {
  const position = positionOf(levels, forecastShare);
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const level = interpolate(levels, position);
  const [lower, upper] = [quantiles[below], quantiles[above]];
  const shares = lower.slice();
  for (let knot = 0; knot < shares.length; knot++)
    shares[knot] = carry(lower[knot] + (position - below) * (upper[knot] - lower[knot]), level, forecastShare);
  return shares;
}

/** An actual as it would be under a nearby forecast: as far along the way from the forecast to 0, or to 1. */
function carry(share: number, from: number, to: number): number {
  if (share === from) return to;
  return clamp(share < from ? (share * to) / from : 1 - ((1 - share) * (1 - to)) / (1 - from), 0, 1);
}
