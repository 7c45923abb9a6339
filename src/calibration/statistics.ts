import { mean, sumOf, times, total } from '../grid/arrays.js';
import { correlation } from '../uncertainty/correlation.js';

/** By farm and hour. NaN marks a gap, and a whole list of them a farm that has no such series. */
export interface WindRecord {
  readonly capacityMw: readonly number[];
  readonly forecastMw: readonly (readonly number[])[];
  readonly actualMw: readonly (readonly number[])[];
}

/** Of all farms together, as shares of their capacity. Errors are actual minus forecast, and NaN without forecasts. */
export interface WindStatistics {
  readonly capacityFactor: number;
  readonly bias: number;
  readonly meanAbsoluteError: number;
  readonly rmse: number;
  /** From a lag of 0 hours. */
  readonly errorAutocorrelations: readonly number[];
  readonly outputAutocorrelations: readonly number[];
  /** The root mean square of the change from one hour to the next, and the size that 99% of changes stay within. */
  readonly rampRms: number;
  readonly ramp99: number;
  /** For each pair of farms: the first with each later one, then the second, and so on. */
  readonly errorCorrelations: readonly number[];
  readonly outputCorrelations: readonly number[];
  /** At 0%, 1% and so on to 100%. */
  readonly outputPercentiles: readonly number[];
  readonly errorPercentiles: readonly number[];
  readonly rampPercentiles: readonly number[];
}

const LONGEST_LAG_HOURS = 24;

export function windStatistics({ capacityMw, forecastMw, actualMw }: WindRecord): WindStatistics {
  const errorMw = actualMw.map((hours, farm) => hours.map((mw, hour) => mw - forecastMw[farm][hour]));
  const together = (farms: readonly (readonly number[])[]): number[] =>
    farms[0].map((_, hour) => sumOf(farms, (hours) => hours[hour]) / total(capacityMw));
  const [output, errors] = [together(actualMw), together(errorMw)];
  const ramps = output.slice(1).map((share, hour) => share - output[hour]);
  const related = (one: readonly number[], other: readonly number[], lag = 0): number =>
    known(one).length > 0 && known(other).length > 0 ? correlation(one, other, lag) : NaN;
  const byLag = (values: readonly number[]): number[] =>
    times(LONGEST_LAG_HOURS + 1, (lag) => related(values, values, lag));
  const byPair = (farms: readonly (readonly number[])[]): number[] =>
    farms.flatMap((one, index) => farms.slice(index + 1).map((other) => related(one, other)));
  return {
    capacityFactor: mean(known(output)),
    bias: mean(known(errors)),
    meanAbsoluteError: mean(known(errors).map(Math.abs)),
    rmse: rootMeanSquare(errors),
    errorAutocorrelations: byLag(errors),
    outputAutocorrelations: byLag(output),
    rampRms: rootMeanSquare(ramps),
    ramp99: percentiles(ramps.map(Math.abs))[99],
    errorCorrelations: byPair(errorMw),
    outputCorrelations: byPair(actualMw),
    outputPercentiles: percentiles(output),
    errorPercentiles: percentiles(errors),
    rampPercentiles: percentiles(ramps),
  };
}

function known(values: readonly number[]): number[] {
  return values.filter((value) => !Number.isNaN(value));
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(known(values).map((value) => value ** 2)));
}

function percentiles(values: readonly number[]): number[] {
  const rising = Float64Array.from(known(values)).sort();
  return times(101, (percent) => rising[Math.round((percent / 100) * (rising.length - 1))] ?? NaN);
}
