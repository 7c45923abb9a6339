import { largest } from '../../grid/arrays.js';
import { formatTime, HOURS_PER_DAY } from '../../grid/calendar.js';
import { InputError } from '../faults/input-error.js';
import { readDates } from './dates.js';
import type { Layout, Stamp } from './layout.js';
import { setting, type CsvSettings } from './settings.js';
import { MINUTES_PER_DAY, type Zone } from './zone.js';
import type { Reading } from '../files/reading.js';

export interface StampedRow extends Stamp {
  readonly line: number;
}

export interface ClockContext {
  readonly reading: Reading;
  readonly file: string;
  readonly layout: Layout;
  readonly settings: CsvSettings;
  readonly zone: Zone | undefined;
}

/** The start of each row's interval in standard time, in minutes from 1970, and how long an interval is. */
export interface Timeline {
  readonly starts: readonly number[];
  readonly stepMinutes: number;
}

export function readTimeline(rows: readonly StampedRow[], context: ClockContext): Timeline {
  const { file, settings } = context;
  const firstLines = new Map<string, number>();
  for (const { date, line } of rows) if (!firstLines.has(date)) firstLines.set(date, line);
  const dates = readDates(file, firstLines, settings.dateOrder);
  const midnights = rows.map(({ date }) => dates.get(date) ?? NaN);
  const isCounted = rows[0].count !== undefined;
  const odd = rows.find(
    (row) => (row.count !== undefined) !== isCounted || (row.offset === undefined) !== (rows[0].offset === undefined),
  );
  if (odd) throw new InputError(`${file}:${odd.line}: the time is not written as in line ${rows[0].line}`);
  return isCounted ? fromCounts(rows, midnights, context) : fromTimes(rows, midnights, context);
}

function fromTimes(rows: readonly StampedRow[], midnights: readonly number[], context: ClockContext): Timeline {
  const { file, layout, settings } = context;
  const readings = rows.map(({ minute = 0, offset = 0 }, row) => midnights[row] + minute - offset);
  const stepMinutes = usualStep(readings);
  const has = (minute: number): boolean => rows.some((row) => row.minute === minute);
  const marks = settings.stamps ?? layout.marks ?? (has(MINUTES_PER_DAY) && !has(0) ? 'end' : undefined);
  if (!marks && rows[0].minute === stepMinutes && rows[rows.length - 1].minute === 0) {
    context.reading.note(
      `${file} ends at midnight, as if its stamps named the ends of intervals. If they do, ${setting('stamps', 'end')}.`,
    );
  }
  return { stepMinutes, starts: toStandardTime(rows, readings, marks === 'end' ? stepMinutes : 0, context) };
}

/** Periods, or hours from 1, number a day's intervals as they pass, so that a day of clock change has 23 or 25. */
function fromCounts(rows: readonly StampedRow[], midnights: readonly number[], context: ClockContext): Timeline {
  const { file, layout, settings, zone } = context;
  const counts = rows.map(({ count = 0 }) => count);
  const lastCounts = new Map<number, number>();
  counts.forEach((count, row) => lastCounts.set(midnights[row], Math.max(count, lastCounts.get(midnights[row]) ?? 0)));
  const isPeriods = layout.counts === 'periods';
  const perDay = isPeriods
    ? HOURS_PER_DAY * Math.max(1, Math.round(largest(counts) / (HOURS_PER_DAY + 0.5)))
    : HOURS_PER_DAY;
  const stepMinutes = MINUTES_PER_DAY / perDay;
  if (!Number.isInteger(stepMinutes)) {
    const { line, count } = rows[counts.indexOf(largest(counts))];
    throw new InputError(`${file}:${line}: a day does not divide into ${count} periods of whole minutes`);
  }
  const shown = counts.includes(0) ? 'start' : counts.includes(HOURS_PER_DAY) ? 'end' : undefined;
  const marks = isPeriods ? 'end' : (settings.stamps ?? layout.marks ?? shown);
  if (!marks) {
    throw new InputError(
      `${file}:${rows[0].line}: hour ${counts[0]} may be its interval's start or its end; ${setting('stamps', 'start or end')}`,
    );
  }
  const first = marks === 'end' ? 1 : 0;

  const lengthOf = (midnight: number): number =>
    zone ? zone.dayStart(midnight + MINUTES_PER_DAY) - zone.dayStart(midnight) : MINUTES_PER_DAY;
  const changeDays = new Set(
    [...lastCounts]
      .filter(
        ([midnight, last]) => last + 1 - first !== perDay && (last + 1 - first) * stepMinutes === lengthOf(midnight),
      )
      .map(([midnight]) => midnight),
  );
  const stray = rows.find(
    (_, row) => counts[row] < first || (counts[row] >= perDay + first && !changeDays.has(midnights[row])),
  );
  if (stray) {
    const advice = zone || stray.count === 0 ? '' : '; if the clocks go back that day, set timeZone';
    throw new InputError(
      `${file}:${stray.line}: a day's ${layout.counts} count from ${first} to ${perDay + first - 1}, not ${stray.count}${advice}`,
    );
  }
  // Periods are in standard time, as those of RTS-GMLC are, unless a day's length shows otherwise.
  const clock = settings.clock ?? (isPeriods && changeDays.size === 0 ? 'standard' : undefined);
  const isPassing = (row: number): boolean => (clock ?? 'local') === 'local' && changeDays.has(midnights[row]);
  const readings = counts.map((count, row) => midnights[row] + (isPassing(row) ? 0 : count * stepMinutes));
  const starts = toStandardTime(
    rows,
    readings,
    first * stepMinutes,
    { ...context, settings: { ...settings, clock } },
    (row) => (zone && isPassing(row) ? zone.dayStart(midnights[row]) + (counts[row] - first) * stepMinutes : undefined),
  );
  return { stepMinutes, starts };
}

/** `lateMinutes` is how long after its interval's start a reading is taken. */
function toStandardTime(
  rows: readonly StampedRow[],
  readings: readonly number[],
  lateMinutes: number,
  { file, layout, settings, zone }: ClockContext,
  knownStart: (row: number) => number | undefined = () => undefined,
): number[] {
  const clock =
    rows[0].offset === undefined ? (settings.clock ?? (layout.isUtc ? 'utc' : zone ? 'local' : 'standard')) : 'utc';
  if (clock === 'standard') return readings.map((reading) => reading - lateMinutes);
  if (!zone) {
    const stamped = clock === 'utc' ? 'in UTC or have an offset from it' : 'local';
    throw new InputError(
      `${file}:${rows[0].line}: the times are ${stamped}; set timeZone to the system's, such as America/Denver or UTC`,
    );
  }
  if (clock === 'utc') return readings.map((reading) => reading - lateMinutes + zone.standardOffset);

  const taken = new Set<number>();
  const starts = readings.map(() => NaN);
  const order = readings[0] > readings[readings.length - 1] ? [...rows.keys()].reverse() : rows.keys();
  for (const row of order) {
    // An interval that ends as the clocks change is stamped by the old clock in some files, and by the new in others.
    const byEnd = lateMinutes > 0 ? zone.standardTimesOf(readings[row]).map((end) => end - lateMinutes) : [];
    const options = [...zone.standardTimesOf(readings[row] - lateMinutes), ...byEnd];
    const start = knownStart(row) ?? options.find((option) => !taken.has(option)) ?? options.at(-1);
    if (start === undefined) {
      const remedy = `if the file is in standard time, ${setting('clock', 'standard')}`;
      throw new InputError(
        `${file}:${rows[row].line}: the clocks of ${zone.name} skip ${formatTime(readings[row] / 60)}; ${remedy}`,
      );
    }
    taken.add((starts[row] = start));
  }
  return starts;
}

/** The most common time from one reading to the next, and at most an hour. */
function usualStep(readings: readonly number[]): number {
  const sorted = Float64Array.from(readings).sort();
  const votes = new Map<number, number>();
  for (let row = 1; row < sorted.length; row++) {
    const step = Math.min(60, sorted[row] - sorted[row - 1]);
    if (step > 0) votes.set(step, (votes.get(step) ?? 0) + 1);
  }
  return [...votes].sort(([step, count], [other, otherCount]) => otherCount - count || step - other).at(0)?.[0] ?? 60;
}
