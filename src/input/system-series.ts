import { times } from '../grid/arrays.js';
import { formatTime, HOURS_PER_DAY } from '../grid/calendar.js';
import { spanOf, type ProfileShape, type Series, type SeriesPair, type SystemSeries } from '../grid/series.js';
import { MOST_MW, type SeriesSpec } from './fields.js';
import { besideFile, statIfAny } from './files.js';
import type { Faults, KeyPath } from './input-error.js';
import { SeriesFile } from './series-file.js';
import { suggestNearest } from './suggest.js';
import type { ProfileSpec, SystemSpec } from './system-schema.js';

/** The hours that will be simulated. */
export interface Period {
  /** Where lists of values begin. */
  readonly startHour: number;
  /** Earlier than `startHour` by the warm-up. */
  readonly firstHour: number;
  readonly endHour: number;
}

type Range = readonly [leastMw: number, mostMw: number];

/** Reads and checks the series of a system that `holder`, a file, describes. */
export function readSystemSeries(
  spec: SystemSpec,
  holder: string,
  period: Period,
  faults: Faults,
): { series: SystemSeries; dataEndHour: number } {
  const files = new Map<string, SeriesFile>();
  const profiles = new Map(
    Object.entries(spec.profiles).map(([name, profile]) => [name, readProfile(profile, ['profiles', name], faults)]),
  );
  let dataEndHour = Infinity;

  const resolve = (given: SeriesSpec, path: KeyPath): Series | undefined => {
    if (typeof given === 'number') return { scale: given, shape: { kind: 'constant' } };
    if (Array.isArray(given)) {
      return { scale: 1, shape: { kind: 'hourly', firstHour: period.startHour, values: Float64Array.from(given) } };
    }
    if ('profile' in given) {
      const shape = profiles.get(given.profile);
      if (!shape)
        faults.add(path, `there is no profile "${given.profile}"${suggestNearest(given.profile, profiles.keys())}`);
      return shape && { scale: given.peakMw, shape };
    }
    const name = besideFile(holder, given.file);
    if (!statIfAny(name)) return void faults.add(path, `there is no file ${name}`);
    const file = files.get(name) ?? new SeriesFile(name);
    files.set(name, file);
    return { scale: given.scale, shape: file.shape(given.column) };
  };

  const read = (given: SeriesSpec, path: KeyPath, range: Range): Series => {
    const series = resolve(given, path);
    if (!series) return { scale: 0, shape: { kind: 'constant' } };
    const name = typeof given === 'object' && 'file' in given ? besideFile(holder, given.file) : undefined;
    const { firstHour, endHour } = spanOf(series);
    dataEndHour = Math.min(dataEndHour, endHour);
    if (firstHour > period.firstHour || endHour < period.endHour) {
      const has = `${formatTime(firstHour)} to ${formatTime(endHour - 1)}`;
      const needs = `${formatTime(period.firstHour)} to ${formatTime(period.endHour - 1)}`;
      faults.add(path, `the data${name ? ` in ${name}` : ''} covers ${has}, but the simulation needs ${needs}`, name);
    }
    const outlier = findOutlier(series, range);
    if (outlier) {
      const { valueMw, clockHour } = outlier;
      const when = clockHour === undefined ? '' : ` at ${formatTime(clockHour)}`;
      const where = name && clockHour !== undefined ? ` (${name}:${files.get(name)?.lineOf(clockHour)})` : '';
      const limit =
        valueMw < range[0]
          ? `below ${range[0]}`
          : `above the ${range[1] < MOST_MW ? 'capacity' : 'limit'} of ${range[1]}`;
      faults.add(path, `${valueMw} MW${when}${where} is ${limit} MW`);
    }
    return series;
  };

  const readPair = (forecast: SeriesSpec, actual: SeriesSpec | undefined, path: KeyPath, range: Range): SeriesPair => ({
    forecastMw: read(forecast, [...path, 'forecastMw'], range),
    actualMw: actual === undefined ? undefined : read(actual, [...path, 'actualMw'], range),
  });
  const series = {
    loads: spec.loads.map((load, i) => readPair(load.forecastMw, load.actualMw, ['loads', i], [-MOST_MW, MOST_MW])),
    renewables: spec.renewables.map((plant, i) =>
      readPair(plant.forecastMw, plant.actualMw, ['renewables', i], [0, MOST_MW]),
    ),
    wind: spec.wind.map(({ forecastMw, actualMw, capacityMw }, i) => {
      if (forecastMw !== undefined) return readPair(forecastMw, actualMw, ['wind', i], [0, capacityMw]);
      if (actualMw !== undefined) faults.add(['wind', i], 'a farm with actualMw needs forecastMw too');
      return undefined;
    }),
  };
  return { series, dataEndHour };
}

function findOutlier(
  { scale, shape }: Series,
  [leastMw, mostMw]: Range,
): { valueMw: number; clockHour?: number } | undefined {
  // The margin is for rounding in averages and scaling.
  const isOutside = (valueMw: number): boolean => valueMw < leastMw || valueMw > mostMw * (1 + 1e-9);
  if (shape.kind !== 'hourly') return isOutside(scale) ? { valueMw: scale } : undefined;
  const index = shape.values.findIndex((value) => isOutside(scale * value));
  return index < 0 ? undefined : { valueMw: scale * shape.values[index], clockHour: shape.firstHour + index };
}

function readProfile(
  { weeklyPercent, dailyPercent, seasons }: ProfileSpec,
  path: KeyPath,
  faults: Faults,
): ProfileShape {
  const shares = (percents: number[] | undefined, count: number): number[] =>
    times(count, (index) => (percents?.[index] ?? 100) / 100);
  const weeks = shares(weeklyPercent, 52).map((share, index) => {
    const week = index + 1;
    const covering = seasons?.filter(({ weeks }) => weeks.some(([first, last]) => first <= week && week <= last));
    if (covering && covering.length !== 1) {
      faults.add([...path, 'seasons'], `week ${week} is in ${covering.length} seasons, and must be in one`);
    }
    return {
      share,
      weekdayHourShares: shares(covering?.[0]?.weekdayPercent, HOURS_PER_DAY),
      weekendHourShares: shares(covering?.[0]?.weekendPercent, HOURS_PER_DAY),
    };
  });
  return { kind: 'profile', weeks, dayShares: shares(dailyPercent, 7) };
}
