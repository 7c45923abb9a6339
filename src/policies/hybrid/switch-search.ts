import { HOURS_PER_DAY } from '../../grid/calendar.js';

/** From the beginning of the morning ramp to the day's peak net load (Dvorkin, section III-D4). */
export function reducedDomain(netLoadMw: readonly number[], hourOfDay = 0): [first: number, last: number] {
  const extreme = (from: number, to: number, pick: (...values: number[]) => number): number =>
    netLoadMw.indexOf(pick(...netLoadMw.slice(from, to)), from);
  const trough = extreme(0, Math.max(1, HOURS_PER_DAY / 2 - hourOfDay), Math.min);
  return [trough, extreme(trough, HOURS_PER_DAY - hourOfDay, Math.max)];
}

/** Section II-C2: tries three points between the ends, and keeps the stretch on either side of the cheapest. */
export function threePointSearch(first: number, last: number, costAt: (hour: number) => number): number {
  const points = [...new Set([0, 1, 2, 3, 4].map((quarter) => Math.round(first + (quarter * (last - first)) / 4)))];
  const isLastRound = last - first <= 4;
  const tried = isLastRound ? points : points.slice(1, -1);
  const best = tried.reduce((cheapest, hour) => (costAt(hour) < costAt(cheapest) ? hour : cheapest), tried[0]);
  return isLastRound
    ? best
    : threePointSearch(points[points.indexOf(best) - 1], points[points.indexOf(best) + 1], costAt);
}
