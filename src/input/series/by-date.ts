import { HOURS_PER_DAY, parseClockHour } from '../../grid/calendar.js';
import type { HourlyShape } from '../../grid/series.js';

/** No warm-up begins earlier, and no horizon ends later. */
const MARGIN_HOURS = 367 * HOURS_PER_DAY;

/** Values at some times, joined by straight lines, and held level before the first and after the last. */
export function shapeByDate(dates: Readonly<Record<string, number>>, fromHour: number, toHour: number): HourlyShape {
  const points = Object.entries(dates)
    .map(([date, value]) => ({ hour: parseClockHour(date) ?? NaN, value }))
    .sort((left, right) => left.hour - right.hour);
  const firstHour = fromHour - MARGIN_HOURS;
  let next = 0;
  const values = new Float64Array(toHour + MARGIN_HOURS - firstHour).map((_, index) => {
    const hour = firstHour + index;
    while (next < points.length && points[next].hour <= hour) next += 1;
    const [before, after] = [points[Math.max(0, next - 1)], points[Math.min(next, points.length - 1)]];
    if (before === after) return before.value;
    return before.value + ((after.value - before.value) * (hour - before.hour)) / (after.hour - before.hour);
  });
  return { kind: 'hourly', firstHour, values };
}
