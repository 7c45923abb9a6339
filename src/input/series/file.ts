import type { HourlyShape } from '../../grid/series.js';
import { isMissing, parseSpelledNumber } from '../csv/numbers.js';
import type { CsvRecord } from '../csv/records.js';
import { CsvTable } from '../csv/table.js';
import { InputError } from '../faults/input-error.js';
import { about } from '../faults/about.js';
import { describeValue } from '../faults/validate.js';
import { readTimeline, type StampedRow } from './clock.js';
import { findSeriesHeader, layoutOf, UNNAMED_LAYOUT, type Layout } from './layout.js';
import { setting, type FileSettings } from './settings.js';
import { GAP_REMEDY, refuseIfAny, Slots } from './slots.js';
import type { Zone } from './zone.js';
import type { Reading } from '../files/reading.js';
import { parseClockHour } from '../../grid/calendar.js';

const SERIES_TABLE = {
  findHeader: findSeriesHeader,
  headerNeeds: 'a column "time", or "date" and "hour", or Year, Month, Day and Period',
  setting,
};

interface SeriesRow extends StampedRow {
  readonly cells: readonly string[];
}

/** A CSV file of series, as hourly means in standard time. */
export class SeriesFile {
  private readonly table: CsvTable;
  private readonly layout: Layout;
  private readonly rows: readonly SeriesRow[];
  private readonly slots: Slots;
  private readonly shapes = new Map<number, HourlyShape>();

  constructor(
    reading: Reading,
    readonly file: string,
    readonly settings: FileSettings,
    zone: Zone | undefined,
  ) {
    const { firstTime, stepMinutes = 60 } = settings;
    const firstHour = firstTime === undefined ? undefined : parseClockHour(firstTime);
    const isStamped = firstHour === undefined;
    this.table = new CsvTable(
      reading,
      file,
      isStamped ? SERIES_TABLE : { ...SERIES_TABLE, findHeader: () => 0 },
      settings,
    );
    if (this.table.rows.length === 0)
      throw new InputError(`${this.table.headerPlace}: there are no rows below the header`);
    this.layout = isStamped ? (layoutOf(this.table.names) ?? UNNAMED_LAYOUT) : { ...UNNAMED_LAYOUT, timeColumns: [] };
    this.rows = isStamped
      ? this.stampedRows()
      : this.table.rows.map((row) => (this.table.checkWidth(row), { ...row, date: '' }));
    const context = { reading, file, layout: this.layout, settings, zone };
    this.slots = new Slots(
      isStamped
        ? readTimeline(this.rows, context)
        : { stepMinutes, starts: this.rows.map((_, row) => 60 * firstHour + row * stepMinutes) },
      this.rows.map(({ line }) => line),
      context,
    );
  }

  get seriesNames(): string[] {
    return this.valueColumns().map((column) => this.table.names[column]);
  }

  shape(name: string): HourlyShape {
    const column = this.layout.firstPeriodColumn ?? this.table.require(name);
    const shape = this.shapes.get(column) ?? this.slots.shapeOf(this.valuesIn(column, name), name);
    this.shapes.set(column, shape);
    return shape;
  }

  lineOf(clockHour: number): number {
    return this.slots.lineOf(clockHour);
  }

  private valueColumns(): number[] {
    return [...this.table.names.keys()].filter((column) => !this.layout.timeColumns.includes(column));
  }

  private stampedRows(): SeriesRow[] {
    const { file, table, layout } = this;
    const records = table.rows.filter(({ cells }) => !cells[0].startsWith('#'));
    if (records.length === 0) throw new InputError(`${table.headerPlace}: there are no rows below the header`);
    const stamps = records.map(({ cells }) => layout.stampOf(cells));
    const timeOf = ({ cells }: CsvRecord): string =>
      layout.timeColumns
        .map((column) => cells[column] ?? '')
        .join(' ')
        .trim();

    // A row of units comes before the data, and totals and sources after it. A mistyped time begins with a digit.
    const [first, last] = [stamps.findIndex(Boolean), stamps.findLastIndex(Boolean)];
    const isRemark = (row: number): boolean =>
      first >= 0 && (row < first || row > last) && !/^\d/.test(timeOf(records[row]));
    const unread = [...records.keys()].filter((row) => !stamps[row]);
    refuseIfAny(
      file,
      unread.filter((row) => !isRemark(row)),
      (row) =>
        `${file}:${records[row].line}: ${describeValue(timeOf(records[row]) || null)} is not a time such as 2020-01-31 10:00`,
    );
    table.reading.note(
      ...about(
        unread.map((row) => ({ id: String(records[row].line) })),
        `These lines of ${file} have no time, and are left out`,
      ),
    );

    const rows: SeriesRow[] = [];
    records.forEach((record, index) => {
      const stamp = stamps[index];
      if (!stamp) return;
      table.checkWidth(record);
      const { date, minute, offset, count } = stamp;
      const { cells, line } = record;
      if (layout.firstPeriodColumn === undefined) rows.push({ date, minute, offset, count, line, cells });
      else
        for (let period = 1; period <= table.names.length - layout.firstPeriodColumn; period++)
          rows.push({ date, count: period, line, cells });
    });
    return rows;
  }

  /** By row, and NaN for a gap. */
  private valuesIn(firstColumn: number, name: string): number[] {
    const { file, table, layout, settings } = this;
    const columnOf = ({ count = 1 }: SeriesRow): number =>
      layout.firstPeriodColumn === undefined ? firstColumn : firstColumn + count - 1;
    const others = (): number[] => this.valueColumns();
    const cellOf = (row: SeriesRow): string => row.cells[columnOf(row)].trim();
    const values = this.rows.map((row) => parseSpelledNumber(cellOf(row), table.decimalSignOf(columnOf(row), others)));
    const fillsGaps = (settings.gaps ?? 'refuse') !== 'refuse';
    const bad = this.rows.filter((row, index) => Number.isNaN(values[index]) && !(fillsGaps && isMissing(cellOf(row))));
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
