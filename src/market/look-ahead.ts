import type { Periods } from '../formulation/periods.js';
import { times } from '../grid/arrays.js';

/**
 * The periods from one time of day to another. Single intervals are kept where ramps matter most, now and around the
 * coming step of the hourly data. Between and beyond them intervals are merged, up to an hour.
 */
export function periodsBetween(fromMinute: number, toMinute: number, stepMinutes: number): Periods {
  const nextHour = 60 * (Math.floor(fromMinute / 60) + 1);
  const fine = [
    fromMinute,
    fromMinute + stepMinutes,
    fromMinute + 2 * stepMinutes,
    nextHour - stepMinutes,
    nextHour + stepMinutes,
  ];
  const hourly = times(Math.ceil((toMinute - nextHour) / 60), (hour) => nextHour + 60 * hour);
  const starts = [...new Set([...fine, ...hourly])]
    .filter((minute) => minute < toMinute)
    .sort((left, right) => left - right);
  return {
    stepHours: stepMinutes / 60,
    offsetHours: (fromMinute % 60) / 60,
    startHours: starts.map((minute) => (minute - fromMinute) / 60),
    lengthHours: starts.map((minute, period) => ((starts[period + 1] ?? toMinute) - minute) / 60),
  };
}
