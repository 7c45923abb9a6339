import { clamp } from '../../grid/arrays.js';
import { formatTime } from '../../grid/calendar.js';
import { spanOf, type HourlyShape, type ProfileShape, type Series } from '../../grid/series.js';
import { MOST_MW, type SeriesSpec } from '../system/fields.js';
import { besideFile, statIfAny } from '../files/paths.js';
import { InputError, type Faults, type KeyPath } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { shapeByDate } from './by-date.js';
import { openSeriesTable, SeriesFile } from './file.js';
import { settingsIn, setting, type CsvSettings, type FileSettings } from './settings.js';
import type { Zone } from './zone.js';
import type { Reading } from '../files/reading.js';
import type { CsvTable } from '../csv/table.js';
import { factorOf } from './unit.js';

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
  readonly unit: string;
}

export const upToMw = (most: number): Range => ({ least: 0, most, unit: 'MW' });

/** What the scenario says about all of its series. */
export interface SeriesContext {
  readonly reading: Reading;
  /** Undefined if the scenario's is faulty. */
  readonly period: Period | undefined;
  readonly csv: CsvSettings;
  readonly zone: Zone | undefined;
}

/** A series this many times its limit is more likely in other units than faulty. */
const LIKELY_KILOWATTS = 50;

/** Reads and checks the series that one file, the `holder`, describes. */
export class SeriesReader {
  /** The first hour that some series of the simulation lacks. */
  dataEndHour = Infinity;
  /** And the first that all have. */
  dataFirstHour = -Infinity;
  private readonly tables = new Map<string, CsvTable>();
  private readonly files = new Map<string, SeriesFile | undefined>();
  private readonly extremes = new WeakMap<HourlyShape, { least: number; most: number }>();

  constructor(
    private readonly holder: string,
    private readonly context: SeriesContext,
    readonly faults: Faults,
    private readonly profiles: ReadonlyMap<string, () => ProfileShape> = new Map(),
  ) {}

  /** History is only learnt from, and need not cover the period. */
  read(given: SeriesSpec, path: KeyPath, range: Range, use: 'simulated' | 'history' = 'simulated'): Series {
    const file = typeof given === 'object' && 'file' in given ? this.open(given, path) : undefined;
    const series = this.faults.attempt(() => this.resolve(given, file, path, range));
    if (!series) return { scale: 0, shape: { kind: 'constant' } };
    if (use === 'simulated') this.checkSpan(series, path, file?.file);
    const { scale, shape } = series;
    const ends = shape.kind === 'hourly' ? Object.values(this.extremesOf(shape)) : [1];
    if (!ends.some((end) => isOutside(scale * end, range))) return series;
    if (file?.settings.outOfRange === 'clip' && shape.kind === 'hourly')
      return clipped(this.context.reading, scale, shape, range, file.file);

    const index = shape.kind === 'hourly' ? shape.values.findIndex((value) => isOutside(scale * value, range)) : 0;
    const [value, clockHour] =
      shape.kind === 'hourly' ? [scale * shape.values[index], shape.firstHour + index] : [scale];
    const when = clockHour === undefined ? '' : ` at ${formatTime(clockHour)}`;
    const where = file && clockHour !== undefined ? ` (${file.file}:${file.lineOf(clockHour)})` : '';
    const bound = range.unit === 'MW' && range.most < MOST_MW ? 'capacity' : 'limit';
    const limit = value < range.least ? `below ${range.least}` : `above the ${bound} of ${range.most}`;
    const isKilowatts = range.unit === 'MW' && ends.some((end) => scale * end > LIKELY_KILOWATTS * range.most);
    const remedy = isKilowatts
      ? '; if the file is in kW, give the series unit: kW'
      : `; mend it, or ${setting('outOfRange', 'clip')}`;
    this.faults.add(path, `${value} ${range.unit}${when}${where} is ${limit} ${range.unit}${file ? remedy : ''}`);
    return series;
  }

  /** Undefined if the file is faulty, which is reported. */
  open(given: { readonly file: string } & FileSettings, path: KeyPath): SeriesFile | undefined {
    const name = besideFile(this.holder, given.file);
    if (!statIfAny(name)) return void this.faults.add(path, `there is no file ${name}`, name);
    const settings = settingsIn({ ...this.context.csv, ...given });
    const key = JSON.stringify([name, { ...settings, unit: undefined }]);
    const read = (): SeriesFile => {
      // Long form is one table for many series.
      const tableKey = JSON.stringify([name, { ...settings, unit: undefined, where: undefined }]);
      const table = this.tables.get(tableKey) ?? openSeriesTable(this.context.reading, name, settings);
      if (settings.where) this.tables.set(tableKey, table);
      return new SeriesFile(table, settings, this.context.zone);
    };
    if (!this.files.has(key)) this.files.set(key, this.faults.attempt(read));
    return this.files.get(key);
  }

  private resolve(given: SeriesSpec, file: SeriesFile | undefined, path: KeyPath, range: Range): Series | undefined {
    if (typeof given === 'number') return { scale: given, shape: { kind: 'constant' } };
    if (Array.isArray(given)) {
      const firstHour = this.context.period?.startHour ?? 0;
      return { scale: 1, shape: { kind: 'hourly', firstHour, values: Float64Array.from(given) } };
    }
    if ('dates' in given) {
      const { startHour = 0, endHour = 0 } = this.context.period ?? {};
      return { scale: 1, shape: shapeByDate(given.dates, startHour, endHour) };
    }
    if ('file' in given) {
      if (!file) return undefined;
      const [shape, { scale = 1 }] = [file.shape(given.column), given];
      if (given.peakMw === undefined) return { scale: scale * this.conversion(given, file, range), shape };
      const { most } = this.extremesOf(shape);
      if (most <= 0) throw new InputError(`${file.file}: column "${given.column}" has no peak above zero to scale`);
      return { scale: (scale * given.peakMw) / most, shape };
    }
    const shape = this.profiles.get(given.profile)?.();
    if (shape) return { scale: given.peakMw, shape };
    const cause = `there is no profile "${given.profile}"${suggestNearest(given.profile, this.profiles.keys())}`;
    this.faults.add(path, cause, cause);
    return undefined;
  }

  /** A scale says that the user has seen to the unit. */
  private conversion(
    { column, scale, unit }: Extract<SeriesSpec, { file: string }>,
    file: SeriesFile,
    range: Range,
  ): number {
    if (unit && unit !== 'auto' && !range.unit.startsWith('MW'))
      throw new InputError(`${file.file}: column "${column}" is read as no power or energy, so leave out its unit`);
    if (!range.unit.startsWith('MW') || (!unit && scale !== undefined)) return 1;
    if (unit && unit !== 'auto') return factorOf(unit, range.unit, file.stepMinutes);
    const named = file.unitOf(column);
    const factor = named ? factorOf(named, range.unit, file.stepMinutes) : 1;
    if (factor !== 1)
      this.context.reading.note(
        `${file.file}: column "${column}" is in ${named}, and is multiplied by ${factor} to give ${range.unit}. If that is wrong, give the series a unit.`,
      );
    return factor;
  }

  /** Kept, since thousands of loads may share a shape. */
  private extremesOf(shape: HourlyShape): { least: number; most: number } {
    let known = this.extremes.get(shape);
    if (known) return known;
    known = { least: Infinity, most: -Infinity };
    for (let hour = 0; hour < shape.values.length; hour++) {
      known.least = Math.min(known.least, shape.values[hour]);
      known.most = Math.max(known.most, shape.values[hour]);
    }
    this.extremes.set(shape, known);
    return known;
  }

  private checkSpan(series: Series, path: KeyPath, name: string | undefined): void {
    const { period } = this.context;
    const { firstHour, endHour } = spanOf(series);
    this.dataEndHour = Math.min(this.dataEndHour, endHour);
    this.dataFirstHour = Math.max(this.dataFirstHour, firstHour);
    if (!period || (firstHour <= period.firstHour && endHour >= period.endHour)) return;
    const has = `${formatTime(firstHour)} to ${formatTime(endHour - 1)}`;
    const needs = `${formatTime(period.firstHour)} to ${formatTime(period.endHour - 1)}`;
    const advice =
      name && firstHour === period.firstHour + 1
        ? `; if its stamps name the ends of intervals, ${setting('stamps', 'end')}`
        : '';
    this.faults.add(
      path,
      `the data${name ? ` in ${name}` : ''} covers ${has}, but the simulation needs ${needs}${advice}`,
      name,
    );
  }
}

function isOutside(value: number, { least, most }: Range): boolean {
  // The margin is for rounding in averages and scaling.
  return value < least || value > most * (1 + 1e-9);
}

/** Finer values are clipped before they are averaged. */
function clipped(reading: Reading, scale: number, shape: HourlyShape, range: Range, file: string): Series {
  const given = (shape.fine ?? shape.values).map((value) => scale * value);
  const fine = given.map((value) => clamp(value, range.least, range.most));
  const perHour = fine.length / shape.values.length;
  const values = shape.values.map(
    (_, hour) => fine.subarray(hour * perHour, (hour + 1) * perHour).reduce((sum, value) => sum + value) / perHour,
  );
  const count = given.filter((value) => isOutside(value, range)).length;
  reading.note(`${file}: ${count} values are clipped to between ${range.least} and ${range.most} ${range.unit}.`);
  return { scale: 1, shape: { ...shape, values, fine: shape.fine && fine } };
}
