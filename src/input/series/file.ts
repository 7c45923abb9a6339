import { parseClockHour } from '../../grid/calendar.js';
import type { HourlyShape } from '../../grid/series.js';
import { isMissing, parseNumber, parseSpelledNumber } from '../csv/numbers.js';
import type { CsvRecord } from '../csv/record.js';
import { CsvTable } from '../csv/table.js';
import { InputError } from '../faults/input-error.js';
import { describeValue } from '../faults/validate.js';
import type { Reading } from '../files/reading.js';
import { findSeriesHeader } from './layout.js';
import { setting, type FileSettings } from './settings.js';
import { GAP_REMEDY, isEven, refuseIfAny, Slots } from './slots.js';
import { readTimes, TIME_NEEDS, type Times } from './times.js';
import type { SeriesRow } from './series-row.js';
import { unitNamedFor } from './unit.js';
import type { Zone } from './zone.js';
import { countedTimes } from './counted.js';

export function openSeriesTable(reading: Reading, file: string, settings: FileSettings): CsvTable {
  const [named] = [settings.time ?? []].flat().map((name) => name.toLowerCase());
  const findHeader = (rows: readonly (readonly string[])[]): number => {
    if (settings.firstTime) return 0;
    if (named === undefined) return findSeriesHeader(rows);
    const found = rows.findIndex((cells) => cells.length > 1 && cells.some((cell) => cell.toLowerCase() === named));
    return found >= 0 ? found : findSeriesHeader(rows);
  };
  return new CsvTable(reading, file, { findHeader, headerNeeds: TIME_NEEDS, setting }, settings);
}

/** A table of series, as hourly means in standard time. */
export class SeriesFile {
  readonly file: string;
  private readonly times: Times;
  private readonly slots: Slots;
  private readonly shapes = new Map<number, HourlyShape>();

  constructor(
    private readonly table: CsvTable,
    readonly settings: FileSettings,
    zone: Zone | undefined,
  ) {
    const { file, reading } = table;
    this.file = file;
    const records = chosenRecords(table, settings.where);
    const { firstTime, stepMinutes = 60 } = settings;
    const firstMinute = 60 * (parseClockHour(firstTime ?? '') ?? NaN);
    if (firstTime) records.forEach((record) => table.checkWidth(record));
    this.times = firstTime
      ? {
          rows: records,
          stepMinutes,
          starts: records.map((_, row) => firstMinute + row * stepMinutes),
          timeColumns: [],
          opening: [],
        }
      : (countedTimes(table, records, settings, zone) ?? readTimes(table, records, settings, zone));
    if ((settings.repeats ?? 'refuse') === 'refuse') this.refuseLongForm();
    this.slots = new Slots(
      this.times,
      this.times.rows.map(({ line }) => line),
      { reading, file, settings, zone },
    );
  }

  get seriesNames(): string[] {
    return this.valueColumns().map((column) => this.table.names[column]);
  }

  get stepMinutes(): number {
    return this.times.stepMinutes;
  }

  shape(name: string): HourlyShape {
    const column = this.columnOf(name);
    const shape = this.shapes.get(column) ?? this.slots.shapeOf(this.valuesIn(column, name), name);
    this.shapes.set(column, shape);
    return shape;
  }

  unitOf(name: string): string | undefined {
    const { table, times } = this;
    const column = this.columnOf(name);
    // Long form may have a column of units.
    const units = table.names.findIndex((own) => /^units?$/i.test(own));
    const below = [...times.opening.map(({ cells }) => cells[column] ?? ''), times.rows[0].cells[units] ?? ''];
    return unitNamedFor(table.names[column], below, table.title);
  }

  lineOf(clockHour: number): number {
    return this.slots.lineOf(clockHour);
  }

  private columnOf(name: string): number {
    return this.times.rows[0].column ?? this.table.require(name);
  }

  private valueColumns(): number[] {
    const chosenBy = Object.keys(this.settings.where ?? {}).map((name) => this.table.find(name));
    return [...this.table.names.keys()].filter((column) => ![...this.times.timeColumns, ...chosenBy].includes(column));
  }

  /** Times that repeat because a column tells several series apart. */
  private refuseLongForm(): void {
    const { rows, starts } = this.times;
    if (isEven(this.times)) return;
    const firstRows = new Map<number, number>();
    const repeats = [...rows.keys()].filter((row) => firstRows.has(starts[row]) || !firstRows.set(starts[row], row));
    if (repeats.length < rows.length / 4) return;
    const telling = this.table.names
      .map((name, column) => ({ name, column, values: [...new Set(rows.map(({ cells }) => cells[column]))] }))
      .filter(
        ({ column, values }) =>
          values.length <= firstRows.size &&
          repeats.every((row) => rows[row].cells[column] !== rows[firstRows.get(starts[row]) ?? 0].cells[column]),
      )
      .sort(
        (left, right) =>
          Number(isNumbers(left.values)) - Number(isNumbers(right.values)) || left.values.length - right.values.length,
      )
      .at(0);
    if (!telling) return;
    const { name, column, values } = telling;
    const remedy = this.times.timeColumns.includes(column)
      ? `to take the first or the last forecast in the file for each time, ${setting('repeats', 'first or last')}`
      : `choose one, as with where: { ${JSON.stringify(name)}: ${JSON.stringify(values[0])} }`;
    throw new InputError(
      `${this.file}:${rows[repeats[0]].line}: the times repeat, because column "${name}" tells several series apart (${listed(values)}); ${remedy}`,
    );
  }

  /** By row, and NaN for a gap. */
  private valuesIn(firstColumn: number, name: string): number[] {
    const {
      file,
      table,
      settings,
      times: { rows },
    } = this;
    const columnOf = ({ column = firstColumn }: SeriesRow): number => column;
    const others = (): number[] => this.valueColumns();
    const usualSign = table.decimalSignOf(firstColumn, others);
    const cellOf = (row: SeriesRow): string => row.cells[columnOf(row)].trim();
    const values = rows.map((row) => {
      const sign = row.column === undefined ? usualSign : table.decimalSignOf(row.column, others);
      const asWritten = sign === 'point' ? (row.bareNumberAt?.(columnOf(row)) ?? NaN) : NaN;
      return Number.isNaN(asWritten) ? parseSpelledNumber(cellOf(row), sign) : asWritten;
    });
    const fillsGaps = (settings.gaps ?? 'refuse') !== 'refuse';
    const bad = rows.filter((row, index) => Number.isNaN(values[index]) && !(fillsGaps && isMissing(cellOf(row))));
    refuseIfAny(`${file}: column "${name}"`, bad, (row) => {
      const sign = table.decimalSignOf(columnOf(row), others);
      const advice = isMissing(cellOf(row))
        ? `; ${GAP_REMEDY}`
        : /^[\d.,]+$/.test(cellOf(row))
          ? `, where decimals follow a ${sign}`
          : '';
      return `${file}:${row.line}: column "${name}": must be a number, not ${describeValue(cellOf(row) || null)}${advice}`;
    });
    return values;
  }
}

function chosenRecords(table: CsvTable, where: FileSettings['where'] = {}): readonly CsvRecord[] {
  let records = table.rows.filter((row) => (row.bareNumberAt?.(0) ?? -1) >= 0 || !row.cells[0].startsWith('#'));
  if (records.length === 0) throw new InputError(`${table.headerPlace}: there are no rows below the header`);
  for (const [name, wanted] of Object.entries(where)) {
    const column = table.require(name);
    const kept = records.filter(({ cells }) => cells[column] === wanted);
    const values = (): string => listed([...new Set(records.map(({ cells }) => cells[column] ?? ''))]);
    if (kept.length === 0)
      throw new InputError(
        `${table.headerPlace}: no row has ${describeValue(wanted)} in column "${name}", which holds ${values()}`,
      );
    records = kept;
  }
  return records;
}

function isNumbers(values: readonly string[]): boolean {
  return values.every((value) => !Number.isNaN(parseNumber(value)));
}

function listed(values: readonly string[]): string {
  return values.slice(0, 5).map(describeValue).join(', ') + (values.length > 5 ? ' and more' : '');
}
