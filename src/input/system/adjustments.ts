import type { z } from 'zod';
import { largest } from '../../grid/arrays.js';
import { Faults, type Locate } from '../faults/input-error.js';
import { beyondLimit, LIMITS } from '../files/limits.js';
import { isKeyed } from '../faults/validate.js';
import type { adjustmentsSchema, SystemSource } from './schema.js';

type Adjustments = z.output<typeof adjustmentsSchema>;
type Fields = Record<string, unknown>;

/** The changes that apply to all loads or all lines. Whatever is malformed is left for the schema to refuse. */
export function withAdjustments(source: SystemSource, adjustments: Adjustments, locateOwn: Locate): SystemSource {
  const { loadProfile, loadScale, lineLimitScale } = adjustments;
  const value = { ...(source.value as Fields) };
  const faults = new Faults(locateOwn);
  const change = (list: string, changed: (entry: Fields) => Fields): void => {
    const entries = value[list];
    if (Array.isArray(entries))
      value[list] = entries.map((entry: unknown) => (isKeyed(entry) ? changed(entry) : entry));
  };
  const scale = (keys: string[], factor: number) => (entry: Fields) => ({
    ...entry,
    ...Object.fromEntries(
      keys.filter((key) => entry[key] !== undefined).map((key) => [key, scaled(entry[key], factor)]),
    ),
  });

  if (
    Array.isArray(loadProfile) &&
    Array.isArray(value.loads) &&
    loadProfile.length * value.loads.length > LIMITS.documentValues
  ) {
    throw beyondLimit(
      locateOwn(['loadProfile']),
      'this list, for every load, makes more values than',
      LIMITS.documentValues,
      'put it in a CSV file',
    );
  }
  if (loadProfile !== undefined) {
    change('loads', (load) => {
      const peakMw = isKeyed(load.forecastMw) ? load.forecastMw.peakMw : load.forecastMw;
      if (typeof peakMw === 'number' && load.actualMw === undefined)
        return { ...load, forecastMw: shaped(loadProfile, peakMw) };
      faults.add(
        ['loadProfile'],
        `load ${JSON.stringify(load.id)} has series of its own, and no peak to shape`,
        'shape',
      );
      return load;
    });
  }
  faults.throwIfAny();
  if (loadScale !== undefined) change('loads', scale(['forecastMw', 'actualMw'], loadScale));
  if (lineLimitScale !== undefined) change('lines', scale(['limitMw', 'emergencyLimitMw'], lineLimitScale));
  const isShaped = ([list, , key]: readonly unknown[]): boolean =>
    loadProfile !== undefined && list === 'loads' && key === 'forecastMw';
  return { value, locate: (path) => (isShaped(path) ? locateOwn(['loadProfile']) : source.locate(path)) };
}

function shaped(profile: NonNullable<Adjustments['loadProfile']>, peakMw: number): unknown {
  if (typeof profile === 'string') return { profile, peakMw };
  return Array.isArray(profile) ? scaled(profile, peakMw / largest(profile)) : { ...profile, peakMw };
}

function scaled(series: unknown, factor: number): unknown {
  if (typeof series === 'number') return factor * series;
  if (Array.isArray(series))
    return series.map((value: unknown) => (typeof value === 'number' ? factor * value : value));
  if (!isKeyed(series)) return series;
  if (isKeyed(series.dates)) {
    const dates = Object.entries(series.dates).map(([date, value]) => [date, scaled(value, factor)] as const);
    return { ...series, dates: Object.fromEntries(dates) };
  }
  const key = 'peakMw' in series ? 'peakMw' : 'scale';
  // A scale of the user's own would stop the header's unit from being read.
  const unit = key in series || 'unit' in series ? {} : { unit: 'auto' };
  return { ...series, ...unit, [key]: scaled(series[key] ?? 1, factor) };
}
