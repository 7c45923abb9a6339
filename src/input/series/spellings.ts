import type { CsvSettings } from './settings.js';
import { MINUTES_PER_DAY, MS_PER_MINUTE } from './zone.js';

export type DateOrder = NonNullable<CsvSettings['dateOrder']>;

export interface TimeOfDay {
  /** From midnight. 24:00 is the day's end. */
  readonly minute: number;
  /** Minutes ahead of UTC, where the text says so. */
  readonly offset?: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME =
  /^(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?)?\s?([ap]\.?m\.?)?\s?(z|utc|gmt)?\s?(?:([+-]\d\d?):?(\d\d)?)?$/i;
const DATE =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(\d{8}|(?:\d{1,4}(?:st|nd|rd|th)?|[a-z]{3,9})[-/., ]{1,2}(?:\d\d?(?:st|nd|rd|th)?|[a-z]{3,9})[-/., ]{1,2}\d{1,4})\.?(?:(?:t|,? {1,2}|_)(.+))?$/i;
const LONGEST_STAMP = 64;
const YEARS = { least: 1900, most: 2200 };
/** Spreadsheets count days from the end of 1899. */
const SERIAL_OF_1970 = 25_569;

/** A stamp as its date, not yet read, and its time of day. Undefined if it is of no known spelling. */
export function splitStamp(cell: string): ({ date: string } & TimeOfDay) | undefined {
  if (cell.length > LONGEST_STAMP) return undefined;
  const text = cell
    .trim()
    .replace(/\s/g, ' ')
    .replace(/^(\d{8})(\d{4}|\d{6})$/, '$1 $2');
  const [, date, time] = DATE.exec(text) ?? [];
  if (date) {
    const timeOfDay = time === undefined ? { minute: 0 } : parseTimeOfDay(time);
    return timeOfDay && { date, ...timeOfDay };
  }
  if (!/^\d{5}([.,]\d+)?$/.test(text)) return undefined;
  const minutes = Math.round((Number(text.replace(',', '.')) - SERIAL_OF_1970) * MINUTES_PER_DAY);
  const midnight = MINUTES_PER_DAY * Math.floor(minutes / MINUTES_PER_DAY);
  return { date: new Date(midnight * MS_PER_MINUTE).toISOString().slice(0, 10), minute: minutes - midnight };
}

export function parseTimeOfDay(text: string): TimeOfDay | undefined {
  const [, hours, minutes = '0', seconds = '0', half, utc, offsetHours, offsetMinutes = '0'] =
    TIME.exec(text.replace(/\s/g, ' ')) ?? [];
  if (hours === undefined || Number(minutes) > 59 || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hours);
  // Spreadsheets that add up fractions of a day drift to 09:59:59.
  const minute = Math.round(60 * hour + Number(minutes) + Number(seconds.replace(',', '.')) / 60);
  if (minute > MINUTES_PER_DAY) return undefined;
  if (offsetHours === undefined) return { minute, offset: utc ? 0 : undefined };
  return { minute, offset: 60 * Number(offsetHours) + (offsetHours.startsWith('-') ? -1 : 1) * Number(offsetMinutes) };
}

/** The date's midnight in minutes from 1970, or NaN. `order` counts only where the spelling leaves a choice. */
export function parseDate(text: string, order: DateOrder): number {
  const parts = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .toLowerCase()
    .split(/[-/., ]+/);
  if (parts.length !== 3) return NaN;
  const named = parts.findIndex((part) => /^[a-z]/.test(part));
  const [first, second, third] = parts.map((part, index) =>
    index === named ? 1 + MONTHS.findIndex((month) => month.startsWith(part)) : parseInt(part, 10),
  );
  const isYearFirst = /^\d{4}$/.test(parts[0]) || (order === 'year-first' && parts[2].length <= 2 && named !== 0);
  const isMonthFirst = named === 0 || (named < 0 && order === 'month-first');
  if (!isYearFirst && named < 0 && order === 'year-first') return NaN;
  const [written, month, day] = isYearFirst
    ? [first, second, third]
    : isMonthFirst
      ? [third, first, second]
      : [third, second, first];
  const year = written < 100 ? written + (written < 70 ? 2000 : 1900) : written;
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal =
    year >= YEARS.least && year <= YEARS.most && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? date.getTime() / MS_PER_MINUTE : NaN;
}
