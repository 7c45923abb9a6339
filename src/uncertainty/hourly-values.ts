import { mean, times } from '../grid/arrays.js';
import { hourOfDay, HOURS_PER_DAY } from '../grid/calendar.js';
import { hasHour, valueAt, type FieldSeries } from '../grid/series.js';
import type { Unit } from '../grid/system.js';
import type { RandomSource } from './source.js';

type Source = Pick<RandomSource, 'system' | 'series'>;

const known = new WeakMap<readonly FieldSeries[], Map<number, readonly number[]>>();
const MOST_KNOWN = 400;
/** No horizon sees further. */
const MOST_RAMP_HOURS = 168;

/** The values of the system's hourly fields. Everybody knows them in advance. */
export function hourlyValuesAt({ system, series }: Source, clockHour: number): readonly number[] {
  const hours = known.get(series.hourly) ?? new Map<number, readonly number[]>();
  if (hours.size > MOST_KNOWN) hours.clear();
  const values =
    hours.get(clockHour) ??
    series.hourly.map((field, position) => {
      const unit = system.units[system.hourly[position].index];
      if (field.rule === 'day-mean') return dayMean(field, clockHour);
      if (field.rule === 'ceiling') return ceilingMw(unit, field, clockHour);
      return field.rule === 'next-ceiling' ? reachableMw(unit, field, clockHour + 1) : valueAt(field.series, clockHour);
    });
  known.set(series.hourly, hours.set(clockHour, values));
  return values;
}

/** The most output in this hour from which a unit can ramp down to every ceiling before it next goes off. */
export function reachableMw(unit: Unit, field: FieldSeries, clockHour: number): number {
  let mostMw = unit.maxMw;
  for (let ahead = 0, rampMw = 0; ahead < MOST_RAMP_HOURS && unit.minMw + rampMw < mostMw; ahead++) {
    const hour = clockHour + ahead;
    if (!hasHour(field.series, hour) || isFixedAt(field, hour, 0) || ceilingMw(unit, field, hour) < unit.minMw) break;
    mostMw = Math.min(mostMw, ceilingMw(unit, field, hour) + rampMw);
    rampMw += unit.rampDownMwPerHour;
  }
  return mostMw;
}

/** A fixed schedule's last hour online is held to what the unit can stop from. */
function ceilingMw(unit: Unit, field: FieldSeries, clockHour: number): number {
  const isLast = isFixedAt(field, clockHour, 1) && isFixedAt(field, clockHour + 1, 0);
  return Math.min(valueAt(field.series, clockHour), isLast ? unit.shutdownMw : unit.maxMw);
}

function isFixedAt({ fixedOnline }: FieldSeries, clockHour: number, value: number): boolean {
  return fixedOnline !== undefined && hasHour(fixedOnline, clockHour) && valueAt(fixedOnline, clockHour) === value;
}

function dayMean({ series }: FieldSeries, clockHour: number): number {
  const hours = times(HOURS_PER_DAY, (hour) => clockHour - hourOfDay(clockHour) + hour);
  return mean(hours.filter((hour) => hasHour(series, hour)).map((hour) => valueAt(series, hour)));
}
