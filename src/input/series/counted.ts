import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { CsvRecord } from '../csv/record.js';
import type { CsvTable } from '../csv/table.js';
import type { FileSettings } from './settings.js';
import { parseDate } from './spellings.js';
import type { Times } from './times.js';
import { MINUTES_PER_DAY, type Zone } from './zone.js';

const COLUMNS = ['Year', 'Month', 'Day', 'Period'];

/**
 * A quick way through the largest files: those in RTS-GMLC's form, with whole days in order and nothing that could put
 * their times in doubt. Undefined for any other.
 */
export function countedTimes(
  table: CsvTable,
  rows: readonly CsvRecord[],
  settings: FileSettings,
  zone: Zone | undefined,
): Times | undefined {
  const at = (row: number, column: number): number => rows[row]?.plainNumberAt?.(column) ?? NaN;
  const isInForm = table.names.every(
    (name, column) => name === (COLUMNS[column] ?? name) && !Number.isNaN(at(0, column)),
  );
  if (!isInForm || table.title.length > 0 || (zone ?? settings.clock ?? settings.time) !== undefined) return undefined;
  let perDay = 1;
  while (at(perDay, 3) === perDay + 1) perDay += 1;
  const stepMinutes = MINUTES_PER_DAY / perDay;
  if (perDay % HOURS_PER_DAY !== 0 || !Number.isInteger(stepMinutes)) return undefined;

  const starts: number[] = [];
  for (let row = 0, midnight = NaN; row < rows.length; row++) {
    const period = row % perDay;
    if (period === 0) midnight = parseDate([0, 1, 2].map((column) => at(row, column)).join('-'), 'year-first');
    const isSameDay =
      at(row, 0) === at(row - period, 0) && at(row, 1) === at(row - period, 1) && at(row, 2) === at(row - period, 2);
    if (!isSameDay || at(row, 3) !== period + 1 || Number.isNaN(midnight) || rows[row].width !== table.names.length)
      return undefined;
    starts.push(midnight + period * stepMinutes);
  }
  return { rows, starts, stepMinutes, timeColumns: [...COLUMNS.keys()], opening: [] };
}
