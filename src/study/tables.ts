import { stringify } from 'csv-stringify/sync';
import { formatDate } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import { FIGURES, type FigureName } from '../market/figures.js';
import { suppliersOf } from '../market/settlement.js';
import type { DaySettled } from '../simulation/events.js';
import type { DayRecord } from './day-record.js';
import { trialTotalsOf } from './statistics/expected.js';
import { weightOf } from './statistics/weights.js';

export type Cell = string | number | boolean | null | undefined;

/** One day's part of a CSV file. */
export interface TableChunk {
  readonly file: string;
  readonly header: string;
  readonly rows: string;
}

export const DAILY_FILE = 'daily.csv';

export function dailyRow(record: DayRecord): Record<string, string | number | null> {
  const values: Partial<Record<FigureName, number | null>> = {
    ...record,
    ...trialTotalsOf([{ ...record, weighing: undefined }]),
  };
  const cellsOf = (isWanted: (format: number) => boolean): (readonly [string, number | null])[] =>
    FIGURES.filter(({ scope, format }) => scope !== 'run' && isWanted(format)).map(({ name }) => [
      name,
      values[name] ?? null,
    ]);
  // Each format's columns follow all of the one before, so that none ever moves.
  const cells: (readonly [string, string | number | null])[] = [
    ['date', record.date],
    ...cellsOf((format) => format === 1),
    ...Object.entries(record.notes),
    ...cellsOf((format) => format === 2),
    ['build', record.build ?? null],
    ...Object.entries<number>(
      record.sampled ? { replication: record.sampled.replication, weight: weightOf(record) } : {},
    ),
    ...cellsOf((format) => format > 2),
  ];
  const seen = new Set<string>();
  const taken = cells.find(([name]) => seen.has(name) || !seen.add(name));
  if (taken) throw new Error(`the policy's column "${taken[0]}" has the name of one of ${DAILY_FILE}'s own`);
  return Object.fromEntries(cells);
}

/** A file keeps the `columns` that it began with, whichever version began it. */
export function dailyChunk(record: DayRecord, columns?: readonly string[]): TableChunk {
  const row = dailyRow(record);
  const header = columns ?? Object.keys(row);
  const added = Object.keys(record.notes).find((name) => !header.includes(name));
  if (added !== undefined)
    throw new Error(`the policy's column "${added}" is new, and ${DAILY_FILE} has begun without it`);
  // A rare day's weight would lose its digits in rounding.
  const cellOf = (name: string): Cell => (name === 'weight' && record.sampled ? String(row[name]) : row[name]);
  return { file: DAILY_FILE, header: toCsv([header]), rows: toCsv([header.map(cellOf)]) };
}

export function settlementChunk(
  system: System,
  { clockHour, statements }: DaySettled,
  replication?: number,
): TableChunk {
  const columns = ['energyMwh', 'energyRevenue', 'reserveRevenue', 'uplift', 'cost', 'co2Tonnes'] as const;
  const rows = suppliersOf(system).map(({ id, kind }, supplier) => {
    const { energyRevenue, reserveRevenue, uplift, cost } = statements[supplier];
    return [
      formatDate(clockHour),
      id,
      kind,
      ...columns.map((name) => statements[supplier][name]),
      energyRevenue + reserveRevenue + uplift - cost,
    ];
  });
  return chunkOf('settlement.csv', ['date', 'id', 'kind', ...columns, 'profit'], rows, replication);
}

/** A sample may have a date twice, so its rows end with their `replication`. */
export function chunkOf(
  file: string,
  columns: readonly string[],
  rows: readonly Cell[][],
  replication?: number,
): TableChunk {
  if (replication === undefined) return { file, header: toCsv([columns]), rows: toCsv(rows) };
  return chunkOf(
    file,
    [...columns, 'replication'],
    rows.map((row) => [...row, replication]),
  );
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  // Most cells are numbers, which need no quoting, and the same few texts come again and again.
  const texts = new Map<string, string>();
  const written = (cell: Cell): string => {
    if (typeof cell === 'number') return String(Math.round(cell * 1e6) / 1e6);
    if (typeof cell !== 'string') return cell === true ? '1' : cell === false ? '0' : '';
    const text = texts.get(cell) ?? stringify([[cell]], { escape_formulas: true, quoted_match: /\r/ }).slice(0, -1);
    texts.set(cell, text);
    return text;
  };
  return rows.map((row) => `${row.map(written).join()}\n`).join('');
}
