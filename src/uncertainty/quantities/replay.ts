import { meanWithinHour, valueAt, type Series } from '../../grid/series.js';

interface Recorded {
  readonly actualMw?: Series;
}

export function hasActuals(entries: readonly Recorded[]): boolean {
  return entries.some(({ actualMw }) => actualMw);
}

/** The actual values of an hour, and the forecast of entries that have none. */
export function replayedMw(entries: readonly Recorded[], forecastMw: readonly number[], clockHour: number): number[] {
  return entries.map(({ actualMw }, index) => (actualMw ? valueAt(actualMw, clockHour) : forecastMw[index]));
}

/** Data that is no finer than hourly is held level through the hour. */
export function replayedPartMw(
  { actualMw }: Recorded,
  hourlyMw: number,
  clockHour: number,
  part: number,
  perHour: number,
): number {
  return actualMw ? meanWithinHour(actualMw, clockHour, part, perHour) : hourlyMw;
}
