import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { parseNumber } from '../csv/numbers.js';
import { parseTimeOfDay, splitStamp, type TimeOfDay } from './spellings.js';

/** When a row is, as written. It has either a time of day or a number within its day. */
export interface Stamp extends Partial<TimeOfDay> {
  readonly date: string;
  readonly count?: number;
}

/** Which columns of a series file say when a row is. */
export interface Layout {
  readonly timeColumns: readonly number[];
  /** What a stamp's `count` counts: the day's periods from 1, or its hours from 0 or 1. */
  readonly counts: 'periods' | 'hours';
  /** What the header says of its stamps. */
  readonly marks?: 'start' | 'end';
  readonly isUtc: boolean;
  /** In a file that holds one series with a row for each day: where its periods 1, 2, 3 and so on begin. */
  readonly firstPeriodColumn?: number;
  stampOf(cells: readonly string[]): Stamp | undefined;
}

const ENDING = 'end|ending|endtime';
const STARTING = 'start|starting|begin|beginning|starttime';
const word = (stems: string, marks = `(${ENDING}|${STARTING})?`): RegExp =>
  new RegExp(`^(local|utc|gmt)?(${stems})${marks}(local|utc|gmt)?$`);
const NAMES = {
  moment: word('time|timestamp|datetime|dateandtime|interval|starttime|endtime|(period|hour)(?=[bes])'),
  date: word('(delivery|operating|opr|trade)?(date|day)', ''),
  hour: word('hour|hr|he|hb'),
  minute: word('minute|min', ''),
  period: word('period|settlementperiod', ''),
};

/** Undefined if the header names no time. */
export function layoutOf(names: readonly string[]): Layout | undefined {
  const keys = names.map((name) => name.toLowerCase().replace(/[\s_()[\]./#-]/g, ''));
  const find = (pattern: RegExp): number => keys.findIndex((key) => pattern.test(key));
  const ymd = ['year', 'month', 'day'].map((name) => keys.indexOf(name));
  const dates = ymd.includes(-1) ? [find(NAMES.date)].filter((column) => column >= 0) : ymd;
  const dateOf = (cells: readonly string[]): Stamp | undefined =>
    splitStamp(dates.map((column) => cells[column]).join('-'));
  const described = (columns: number[], stampOf: Layout['stampOf'], counts: Layout['counts'] = 'hours'): Layout => {
    const says = (pattern: string): boolean => columns.some((column) => new RegExp(pattern).test(keys[column]));
    const marks = says('end|^he$') ? 'end' : says('start|begin|^hb$') ? 'start' : undefined;
    return { timeColumns: columns, counts, marks, isUtc: says('utc|gmt'), stampOf };
  };

  const firstPeriodColumn = Math.max(-1, ...dates) + 1;
  const periods = keys.slice(firstPeriodColumn);
  if (dates.length > 0 && periods.length >= HOURS_PER_DAY && periods.every((key, index) => key === String(index + 1))) {
    return { ...described(dates, dateOf, 'periods'), firstPeriodColumn };
  }
  const [period, hour, minute] = [NAMES.period, NAMES.hour, NAMES.minute].map(find);
  const moment = keys.includes('time') ? keys.indexOf('time') : find(NAMES.moment);
  if (dates.length === 0)
    return moment < 0 ? undefined : described([moment], (cells) => splitStamp(cells[moment] ?? ''));

  const within = dates.length === 3 && period >= 0 ? period : [moment, hour, period].find((column) => column >= 0);
  if (within === undefined) return described(dates, dateOf);
  const hasMinutes = within === hour && minute >= 0;
  const stampOf: Layout['stampOf'] = (cells) => {
    const text = hasMinutes ? `${cells[hour]}:${cells[minute]?.padStart(2, '0')}` : (cells[within] ?? '');
    const whole = within === moment ? splitStamp(text) : undefined;
    const day = whole ?? dateOf(cells);
    if (whole || !day) return day;
    // The hour that the clocks repeat is often marked, as in 2* or 02X.
    const count = /^(?:he ?)?(\d{1,4})[*xab]?$/i.exec(text)?.[1];
    if (count !== undefined && (within === period || count.length <= 2))
      return { date: day.date, count: Number(count) };
    const time = parseTimeOfDay(text);
    return time && { date: day.date, ...time };
  };
  return described(
    [...dates, within, ...(hasMinutes ? [minute] : [])],
    stampOf,
    within === period ? 'periods' : 'hours',
  );
}

/** A header that names no time has it in its first column, as a data frame's index is saved. */
export const UNNAMED_LAYOUT: Layout = {
  timeColumns: [0],
  counts: 'hours',
  isUtc: false,
  stampOf: ([cell]) => (Number.isNaN(parseNumber(cell)) ? splitStamp(cell) : undefined),
};

/** A title may have the word "date" in it too, but no stamps follow it. */
export function findSeriesHeader(rows: readonly (readonly string[])[]): number {
  const hasNames = (cells: readonly string[]): boolean =>
    cells.length > 1 && !cells.some((cell) => cell.length > 5 && splitStamp(cell));
  const named = [...rows.keys()].filter((row) => hasNames(rows[row]) && layoutOf(rows[row]));
  const followed = (distance: number): number | undefined =>
    named.find((row) => rows[row + distance] && layoutOf(rows[row])?.stampOf(rows[row + distance]));
  const unnamed = rows.findIndex((cells) => cells.length > 1 && UNNAMED_LAYOUT.stampOf(cells)) - 1;
  return followed(1) ?? followed(2) ?? named.at(0) ?? (unnamed >= 0 && hasNames(rows[unnamed]) ? unnamed : -1);
}
