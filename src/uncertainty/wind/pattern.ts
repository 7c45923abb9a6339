import { times } from '../../grid/arrays.js';
import { hourOfDay, HOURS_PER_DAY } from '../../grid/calendar.js';

/** A series' usual level and spread, by month and hour of the day (Papavasiliou and Oren, step a). */
export interface Pattern {
  readonly means: readonly (readonly number[])[];
  readonly deviations: readonly (readonly number[])[];
}

/** Hourly values, with NaN for the hours that are not to be used. */
export interface Stretch {
  readonly firstHour: number;
  readonly values: readonly number[];
}

export const MONTHS = 12;
const HOURS_PER_MONTH = (365.2425 * HOURS_PER_DAY) / MONTHS;
/** A month's figures draw on the days this near, the nearer the more: about as many as in the paper's seasons. */
const REACH_MONTHS = 2;

/** The whole history counts as `priorDays` of every month, so that a month with none still has figures. */
export function fitPattern({ firstHour, values }: Stretch, priorDays: number): Pattern {
  const empty = (): Moments[] => times(HOURS_PER_DAY, () => ({ weight: 0, sum: 0, squares: 0 }));
  const [overall, monthly] = [empty(), times(MONTHS, empty)];
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const [hour, position] = [hourOfDay(firstHour + index), monthPosition(firstHour + index)];
    include(overall[hour], value, 1);
    for (let month = Math.floor(position) - REACH_MONTHS + 1; month <= position + REACH_MONTHS; month++) {
      include(monthly[(month + MONTHS) % MONTHS][hour], value, 1 - Math.abs(month - position) / REACH_MONTHS);
    }
  });
  const moment = (name: 'sum' | 'squares'): number[][] =>
    monthly.map((hours) =>
      hours.map(
        (own, hour) =>
          (own[name] + (priorDays * overall[hour][name]) / Math.max(1, overall[hour].weight)) /
          (own.weight + priorDays),
      ),
    );
  const means = moment('sum');
  const deviations = moment('squares').map((hours, month) =>
    hours.map((square, hour) => Math.sqrt(Math.max(1e-12, square - means[month][hour] ** 2))),
  );
  return { means, deviations };
}

/** Between the middles of months the figures blend, so that no midnight has a step. */
export function patternAt({ means, deviations }: Pattern, clockHour: number): { mean: number; deviation: number } {
  const [hour, position] = [hourOfDay(clockHour), monthPosition(clockHour)];
  const month = Math.floor(position);
  const blend = (table: Pattern['means']): number =>
    table[month][hour] + (position - month) * (table[(month + 1) % MONTHS][hour] - table[month][hour]);
  return { mean: blend(means), deviation: blend(deviations) };
}

export function withoutPattern(pattern: Pattern, { firstHour, values }: Stretch): number[] {
  return values.map((value, index) => {
    const { mean, deviation } = patternAt(pattern, firstHour + index);
    return (value - mean) / deviation;
  });
}

interface Moments {
  weight: number;
  sum: number;
  squares: number;
}

function include(moments: Moments, value: number, weight: number): void {
  moments.weight += weight;
  moments.sum += weight * value;
  moments.squares += weight * value ** 2;
}

/** 0 in mid-January, up to 12. */
function monthPosition(clockHour: number): number {
  return (((clockHour / HOURS_PER_MONTH - 0.5) % MONTHS) + MONTHS) % MONTHS;
}
