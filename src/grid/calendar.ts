import { UTCDate, utc } from '@date-fns/utc';
import { isValid } from 'date-fns/isValid';
import { lightFormat } from 'date-fns/lightFormat';
import { parseISO } from 'date-fns/parseISO';

// Simulated time is local standard time, counted in "clock hours" from 1970-01-01T00:00. UTC stands in for it
// because UTC has no clock changes, and so the machine's own zone never matters.

export const HOURS_PER_DAY = 24;
export const HOURS_PER_YEAR = 8760;
const MS_PER_HOUR = 3_600_000;

/** Reads `2020-01-31` or `2020-01-31T10:00`. Undefined for anything else, a time with an offset included. */
export function parseClockHour(text: string): number | undefined {
  if (!/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?$/.test(text)) return undefined;
  const date = parseISO(text, { in: utc });
  return isValid(date) ? clockHourOf(date) : undefined;
}

export function clockHourOf(date: Date): number {
  return date.getTime() / MS_PER_HOUR;
}

export function dateOf(clockHour: number): Date {
  return new UTCDate(Math.round(clockHour * MS_PER_HOUR));
}

export function formatDate(clockHour: number): string {
  return lightFormat(dateOf(clockHour), 'yyyy-MM-dd');
}

export function formatTime(clockHour: number): string {
  return lightFormat(dateOf(clockHour), "yyyy-MM-dd'T'HH:mm");
}

export function dayNumber(clockHour: number): number {
  return Math.floor(clockHour / HOURS_PER_DAY);
}

export function hourOfDay(clockHour: number): number {
  return clockHour - dayNumber(clockHour) * HOURS_PER_DAY;
}

/** Twelve times five minutes must be exactly an hour. */
export function withoutDrift(hours: number): number {
  const minutes = Math.round(hours * 60);
  return Math.abs(hours * 60 - minutes) < 1e-6 ? minutes / 60 : hours;
}
