import { formatTime, HOURS_PER_DAY, parseClockHour } from '../grid/calendar.js';
import type { HourlyShape } from '../grid/series.js';
import { parseNumber, readCsv, type CsvHeader } from './csv.js';
import { InputError } from './input-error.js';
import { describeValue } from './validate.js';

export const TIME_NAMES = ['time', 'timestamp', 'datetime', 'date'];
export const PERIOD_NAMES = ['Year', 'Month', 'Day', 'Period'];

/** A CSV file of series, with a time column or RTS-GMLC's Year, Month, Day and Period. Rows are averaged to hours. */
export class SeriesFile {
  readonly header: CsvHeader;
  private readonly lines: number[] = [];
  private readonly columns: number[][] = [];
  private readonly firstBadCells = new Map<number, string>();
  private readonly shapes = new Map<number, HourlyShape>();
  private readonly firstHour: number;
  private readonly rowsPerHour: number;

  constructor(private readonly file: string) {
    const stamps: Stamp[] = [];
    this.header = readCsv(file, (header) => {
      const readStamp = stampReader(header);
      this.columns.push(...header.names.map((): number[] => []));
      return (cells, line) => {
        stamps.push(readStamp(cells, line));
        this.lines.push(line);
        cells.forEach((cell, column) => {
          const value = parseNumber(cell);
          if (Number.isNaN(value) && !this.firstBadCells.has(column)) this.firstBadCells.set(column, cell);
          this.columns[column].push(value);
        });
      };
    });
    if (stamps.length === 0) throw new InputError(`${file}: there are no rows below the header`);
    const periodsPerDay = stamps.reduce((most, { period }) => Math.max(most, period), HOURS_PER_DAY);
    const minutes = stamps.map(({ hour, period }) => Math.round(60 * (hour + ((period - 1) * 24) / periodsPerDay)));
    this.firstHour = minutes[0] / 60;
    this.rowsPerHour = 60 / this.checkedStepMinutes(minutes);
  }

  shape(name: string): HourlyShape {
    const column = this.header.require(name);
    const shape = this.shapes.get(column) ?? this.average(column);
    this.shapes.set(column, shape);
    return shape;
  }

  lineOf(clockHour: number): number {
    return this.lines[(clockHour - this.firstHour) * this.rowsPerHour];
  }

  private average(column: number): HourlyShape {
    const cells = this.columns[column];
    const badCell = this.firstBadCells.get(column);
    if (badCell !== undefined) {
      const place = `${this.file}:${this.lines[cells.findIndex(Number.isNaN)]}: column "${this.header.names[column]}"`;
      const isGap = /^(|na|n\/a|nan|null)$/i.test(badCell);
      throw new InputError(
        `${place}: must be a number, not ${describeValue(badCell || null)}${isGap ? '; fill the gap' : ''}`,
      );
    }
    const values = new Float64Array(cells.length / this.rowsPerHour);
    cells.forEach((value, row) => (values[Math.floor(row / this.rowsPerHour)] += value));
    return { kind: 'hourly', firstHour: this.firstHour, values: values.map((sum) => sum / this.rowsPerHour) };
  }

  private checkedStepMinutes(minutes: readonly number[]): number {
    const fault = (row: number, cause: string): InputError =>
      new InputError(`${this.file}:${this.lines[row]}: ${formatTime(minutes[row] / 60)} ${cause}`);
    const step = minutes.length > 1 ? Math.min(60, minutes[1] - minutes[0]) : 60;
    for (let row = 1; row < minutes.length; row++) {
      const elapsed = minutes[row] - minutes[row - 1];
      if (elapsed <= 0) throw fault(row, elapsed === 0 ? 'is repeated' : 'is earlier than the row before');
      if (elapsed === step) continue;
      const cause = `is ${elapsed} minutes after the row before, where ${step} were expected`;
      throw fault(row, elapsed > step ? `${cause}; fill the gap` : cause);
    }
    if (60 % step !== 0) throw fault(1, `is ${step} minutes after the row before, which does not divide an hour`);
    if (minutes[0] % 60 !== 0) throw fault(0, 'is the first row, which must start an hour');
    if (minutes.length % (60 / step) !== 0)
      throw fault(minutes.length - 1, 'is the last row, but its hour is not complete');
    return step;
  }
}

/** A clock hour, and a period of the day from there, counted from 1. */
interface Stamp {
  readonly hour: number;
  readonly period: number;
}

function stampReader(header: CsvHeader): (cells: string[], line: number) => Stamp {
  let last = { text: '', hour: NaN };
  const readTime = (text: string, line: number): number => {
    const hour = text === last.text ? last.hour : parseClockHour(text);
    if (hour === undefined || Number.isNaN(hour)) {
      throw new InputError(`${header.file}:${line}: ${describeValue(text)} is not a time such as 2020-01-31T10:00`);
    }
    last = { text, hour };
    return hour;
  };

  const parts = PERIOD_NAMES.map((name) => header.find(name));
  if (!parts.includes(-1)) {
    return (cells, line) => {
      const [year, month, day, period] = parts.map((column) => cells[column]);
      if (!/^[1-9]\d{0,3}$/.test(period)) {
        throw new InputError(`${header.file}:${line}: Period must count from 1, not ${describeValue(period)}`);
      }
      return {
        hour: readTime(`${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`, line),
        period: Number(period),
      };
    };
  }
  const column = TIME_NAMES.map((name) => header.find(name)).find((position) => position >= 0);
  if (column === undefined) {
    throw new InputError(
      `${header.file}:1: the header needs a column "time", or ${PERIOD_NAMES.join(', ')}, with commas between names`,
    );
  }
  return (cells, line) => ({ hour: readTime(cells[column], line), period: 1 });
}
