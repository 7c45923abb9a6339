import { formatTime } from '../grid/calendar.js';
import { spanOf, type ProfileShape, type Series } from '../grid/series.js';
import { MOST_MW, type SeriesSpec } from './fields.js';
import { besideFile, statIfAny } from './files.js';
import type { Faults, KeyPath } from './input-error.js';
import { SeriesFile } from './series-file.js';
import { suggestNearest } from './suggest.js';

/** The hours that will be simulated. */
export interface Period {
  /** Where lists of values begin. */
  readonly startHour: number;
  /** Earlier than `startHour` by the warm-up. */
  readonly firstHour: number;
  readonly endHour: number;
}

export interface Range {
  readonly least: number;
  readonly most: number;
  readonly unit: 'MW' | 'm/s';
}

export const upToMw = (most: number): Range => ({ least: 0, most, unit: 'MW' });

/** Reads and checks the series that one file, the `holder`, describes. */
export class SeriesReader {
  /** The first hour that some series of the simulation lacks. */
  dataEndHour = Infinity;
  private readonly files = new Map<string, SeriesFile>();

  constructor(
    private readonly holder: string,
    private readonly period: Period,
    readonly faults: Faults,
    private readonly profiles: ReadonlyMap<string, ProfileShape> = new Map(),
  ) {}

  /** History is only learnt from, and need not cover the period. */
  read(given: SeriesSpec, path: KeyPath, range: Range, use: 'simulated' | 'history' = 'simulated'): Series {
    const series = this.resolve(given, path);
    if (!series) return { scale: 0, shape: { kind: 'constant' } };
    const name = typeof given === 'object' && 'file' in given ? besideFile(this.holder, given.file) : undefined;
    if (use === 'simulated') this.checkSpan(series, path, name);
    const outlier = findOutlier(series, range);
    if (outlier) {
      const { value, clockHour } = outlier;
      const when = clockHour === undefined ? '' : ` at ${formatTime(clockHour)}`;
      const where = name && clockHour !== undefined ? ` (${name}:${this.files.get(name)?.lineOf(clockHour)})` : '';
      const bound = range.unit === 'MW' && range.most < MOST_MW ? 'capacity' : 'limit';
      const limit = value < range.least ? `below ${range.least}` : `above the ${bound} of ${range.most}`;
      this.faults.add(path, `${value} ${range.unit}${when}${where} is ${limit} ${range.unit}`);
    }
    return series;
  }

  open(file: string, path: KeyPath): SeriesFile | undefined {
    const name = besideFile(this.holder, file);
    if (!statIfAny(name)) return void this.faults.add(path, `there is no file ${name}`);
    const opened = this.files.get(name) ?? new SeriesFile(name);
    this.files.set(name, opened);
    return opened;
  }

  private resolve(given: SeriesSpec, path: KeyPath): Series | undefined {
    if (typeof given === 'number') return { scale: given, shape: { kind: 'constant' } };
    if (Array.isArray(given)) {
      return {
        scale: 1,
        shape: { kind: 'hourly', firstHour: this.period.startHour, values: Float64Array.from(given) },
      };
    }
    if ('file' in given) {
      const file = this.open(given.file, path);
      return file && { scale: given.scale, shape: file.shape(given.column) };
    }
    const shape = this.profiles.get(given.profile);
    if (shape) return { scale: given.peakMw, shape };
    this.faults.add(
      path,
      `there is no profile "${given.profile}"${suggestNearest(given.profile, this.profiles.keys())}`,
    );
    return undefined;
  }

  private checkSpan(series: Series, path: KeyPath, name: string | undefined): void {
    const { firstHour, endHour } = spanOf(series);
    this.dataEndHour = Math.min(this.dataEndHour, endHour);
    if (firstHour <= this.period.firstHour && endHour >= this.period.endHour) return;
    const has = `${formatTime(firstHour)} to ${formatTime(endHour - 1)}`;
    const needs = `${formatTime(this.period.firstHour)} to ${formatTime(this.period.endHour - 1)}`;
    this.faults.add(
      path,
      `the data${name ? ` in ${name}` : ''} covers ${has}, but the simulation needs ${needs}`,
      name,
    );
  }
}

function findOutlier(
  { scale, shape }: Series,
  { least, most }: Range,
): { value: number; clockHour?: number } | undefined {
  // The margin is for rounding in averages and scaling.
  const isOutside = (value: number): boolean => value < least || value > most * (1 + 1e-9);
  if (shape.kind !== 'hourly') return isOutside(scale) ? { value: scale } : undefined;
  const index = shape.values.findIndex((value) => isOutside(scale * value));
  return index < 0 ? undefined : { value: scale * shape.values[index], clockHour: shape.firstHour + index };
}
