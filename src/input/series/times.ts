import { formatTime } from '../../grid/calendar.js';
import { isMissing } from '../csv/numbers.js';
import type { CsvRecord } from '../csv/record.js';
import type { CsvTable } from '../csv/table.js';
import { about } from '../faults/about.js';
import { InputError } from '../faults/input-error.js';
import { describeValue } from '../faults/validate.js';
import { readTimeline, skippedHourFault, type Timeline } from './clock.js';
import { hintsOf, wordsOf, type Hints } from './hints.js';
import { layoutsOf, type Layout, type Stamp } from './layout.js';
import { PeriodCell, type SeriesRow } from './series-row.js';
import { setting, type FileSettings } from './settings.js';
import { refuseIfAny } from './slots.js';
import { TimeColumn } from './time-column.js';
import type { Zone } from './zone.js';

export const TIME_NEEDS = 'a column of times, or a date and an hour, or Year, Month, Day and Period';

export interface Times extends Timeline {
  readonly rows: readonly SeriesRow[];
  readonly timeColumns: readonly number[];
  /** A row of units, or any other between the header and the data. */
  readonly opening: readonly CsvRecord[];
}

interface Guess extends Timeline {
  readonly doubt: number;
  readonly note?: string;
}

/** When each row is, from all that the file says. */
export function readTimes(
  table: CsvTable,
  records: readonly CsvRecord[],
  settings: FileSettings,
  zone: Zone | undefined,
): Times {
  const { file, names } = table;
  const chosen = settings.time === undefined ? undefined : [settings.time].flat().map((name) => table.require(name));
  const all = layoutsOf(
    names,
    records.map(({ cells }) => cells),
    chosen,
  );
  if (all.length === 0)
    throw new InputError(
      `${table.headerPlace}: ${chosen ? 'the columns under time hold' : 'there is no'} ${chosen ? 'no times' : TIME_NEEDS.slice(2)} in a known spelling`,
    );
  const opening = records.slice(
    0,
    records.findIndex(({ cells }) => all[0].stampOf(cells)),
  );
  const hintsFor = ({ timeColumns }: Layout): Hints =>
    hintsOf(
      timeColumns.flatMap((column) => [names[column], ...opening.map(({ cells }) => cells[column] ?? '')]),
      table.title,
    );
  const telling = chosen ? all : withoutIssueTimes(table, all, hintsFor);
  // A setting is about one column, and takes the place of all evidence.
  const [first, ...rest] = (settings.clock ?? settings.stamps) ? telling.slice(0, 1) : telling;

  const { rows, stamps } = stampedRows(table, records, first);
  const context = { file, names, settings, zone };
  const columns = [first, ...(first.firstPeriodColumn ? [] : rest)].flatMap((layout) => {
    const own = layout === first ? stamps : rows.flatMap(({ cells }) => layout.stampOf(cells) ?? []);
    const isConstant = own.every(
      ({ date, minute, count }) => date === own[0].date && minute === own[0].minute && count === own[0].count,
    );
    return own.length < rows.length || (isConstant && layout !== first)
      ? []
      : [() => new TimeColumn(layout, hintsFor(layout), rows, own, context)];
  });
  const timeColumns = [...new Set(all.flatMap((layout) => layout.timeColumns))];
  const isBlank = (row: number): boolean =>
    rows[row].cells.every(
      (cell, column) => timeColumns.includes(column) || isMissing(cell) || !/^[\d.,-]+$/.test(cell),
    );
  const { starts, stepMinutes, note } = agreedTimeline(file, survivors(columns), isBlank);
  if (note) table.reading.note(note);
  const isReal = (_: unknown, row: number): boolean => !Number.isNaN(starts[row]);
  return { rows: rows.filter(isReal), starts: starts.filter(isReal), stepMinutes, timeColumns, opening };
}

/** A forecast archive says when each value was issued too. */
function withoutIssueTimes(table: CsvTable, layouts: readonly Layout[], hintsFor: (layout: Layout) => Hints): Layout[] {
  const valid = layouts.filter((layout) => hintsFor(layout).role === 'valid');
  const unhinted = layouts.filter((layout) => !hintsFor(layout).role);
  if (valid.length > 0) return valid;
  const lead = table.names.find((name) => /^(lead|horizon|forecast (hour|step|lead))\b/.test(wordsOf(name)));
  if (unhinted.length > 0) return unhinted;
  const name = table.names[layouts[0].timeColumns[0]];
  if (lead)
    throw new InputError(
      `${table.headerPlace}: "${name}" and "${lead}" say when a forecast was made; add a column of the times that it is for`,
    );
  table.reading.note(`${table.headerPlace}: "${name}" is taken as the time that each value is for.`);
  return [...layouts];
}

/** A row of units comes before the data, and totals and sources after it. A mistyped time begins with a digit. */
function stampedRows(
  table: CsvTable,
  records: readonly CsvRecord[],
  layout: Layout,
): { rows: SeriesRow[]; stamps: Stamp[] } {
  const { file } = table;
  const stamps = records.map(({ cells }) => layout.stampOf(cells));
  const timeOf = (row: number): string =>
    layout.timeColumns
      .map((column) => records[row].cells[column] ?? '')
      .join(' ')
      .trim();
  const [first, last] = [stamps.findIndex(Boolean), stamps.findLastIndex(Boolean)];
  const unread = [...records.keys()].filter((row) => !stamps[row]);
  refuseIfAny(
    file,
    unread.filter((row) => (row > first && row < last) || /^\d/.test(timeOf(row))),
    (row) =>
      `${file}:${records[row].line}: ${describeValue(timeOf(row) || null)} is not a time such as 2020-01-31 10:00`,
  );
  table.reading.note(
    ...about(
      unread.map((row) => ({ id: String(records[row].line) })),
      `These lines of ${file} have no time, and are left out`,
    ),
  );

  const read = { rows: [] as SeriesRow[], stamps: [] as Stamp[] };
  const { firstPeriodColumn } = layout;
  records.forEach((record, row) => {
    const stamp = stamps[row];
    if (!stamp) return;
    table.checkWidth(record);
    if (firstPeriodColumn === undefined) return void (read.rows.push(record), read.stamps.push(stamp));
    for (let column = firstPeriodColumn; column < table.names.length; column++) {
      read.rows.push(new PeriodCell(record, column));
      read.stamps.push({ ...stamp, count: column - firstPeriodColumn + 1 });
    }
  });
  return read;
}

/** The results of those attempts that end in no fault of the input. If all do, the first fault is thrown. */
function survivors<Result>(attempts: readonly (() => Result)[]): Result[] {
  const faults: InputError[] = [];
  const results = attempts.flatMap((attempt) => {
    try {
      return [attempt()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return (faults.push(error), []);
    }
  });
  if (results.length === 0) throw faults[0];
  return results;
}

/** Of the readings on which all columns agree, the one that takes the least for granted. */
function agreedTimeline(file: string, columns: readonly TimeColumn[], isBlank: (row: number) => boolean): Guess {
  const guessesOf = (column: TimeColumn): Guess[] =>
    survivors(
      column.clocks(columns.filter((other) => other !== column)).map((clock) => () => {
        const timeline = readTimeline(file, column.rows, column.layout.counts, clock);
        const skipped = timeline.starts.findIndex((start, row) => Number.isNaN(start) && !isBlank(row));
        if (skipped >= 0) throw skippedHourFault(file, column.rows[skipped], clock);
        return { ...timeline, doubt: clock.doubt, note: clock.note };
      }),
    );
  const [finest, ...others] = survivors(columns.map((column) => () => ({ column, guesses: guessesOf(column) }))).sort(
    (left, right) => left.guesses[0].stepMinutes - right.guesses[0].stepMinutes,
  );
  const ranked = finest.guesses
    .map((guess) => {
      const doubts = others.map(({ guesses }) =>
        Math.min(...guesses.filter((other) => firstConflict(guess, other) < 0).map(({ doubt }) => doubt)),
      );
      // A gap or a repeat where the clocks change outweighs any word.
      const breaks = finest.guesses.length > 1 ? 10 * breaksIn(guess) : 0;
      return {
        ...guess,
        doubt: doubts.reduce((sum, doubt) => sum + doubt, guess.doubt + breaks),
        culprit: others[doubts.indexOf(Infinity)],
      };
    })
    .sort((left, right) => left.doubt - right.doubt || 0);
  const [best] = ranked;
  const place = (row: number): string => `${file}:${finest.column.rows[row].line}`;
  const timeIn = ({ starts }: Guess, row: number): string => formatTime(starts[row] / 60);
  if (best.doubt === Infinity) {
    const [other] = best.culprit.guesses;
    const row = firstConflict(best, other);
    throw new InputError(
      `${place(row)}: ${finest.column.name} gives ${timeIn(best, row)}, but ${best.culprit.column.name} ${timeIn(other, row)}; ` +
        'give the series time: COLUMN to say which counts, or mend timeZone',
    );
  }
  const rival = ranked.find((other) => other.doubt === best.doubt && firstConflict(best, other) >= 0);
  if (!rival) return best;
  const row = firstConflict(best, rival);
  throw new InputError(
    `${place(row)}: ${finest.column.name} may mean an interval from ${timeIn(best, row)} or from ${timeIn(rival, row)} in standard time; ` +
      `${setting('stamps', 'start or end')}, or ${setting('clock', 'local or standard')}`,
  );
}

/** The first row whose interval is not within that of a timeline that is no finer, or -1. */
function firstConflict(fine: Timeline, coarse: Timeline): number {
  const conflicts = [...fine.starts.keys()].filter((row) => {
    const minutes = fine.starts[row] - coarse.starts[row];
    return minutes < 0 || minutes + fine.stepMinutes > coarse.stepMinutes;
  });
  // An hour's number cannot tell the parts of the repeated hour from those of its twin.
  const excused = coarse.stepMinutes > fine.stepMinutes ? fine.starts.length / 25 : 0;
  return conflicts.length > excused ? conflicts[0] : -1;
}

function breaksIn({ starts, stepMinutes }: Timeline): number {
  const sorted = Float64Array.from(starts.filter((start) => !Number.isNaN(start))).sort();
  return sorted.reduce((count, start, row) => count + Number(row > 0 && start - sorted[row - 1] !== stepMinutes), 0);
}
