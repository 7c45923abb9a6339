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
      const firstPeriod = periodColumnOf(header);
      this.columns.push(...header.names.slice(0, firstPeriod === undefined ? undefined : 1).map((): number[] => []));
      const addRow = (stamp: Stamp, cells: readonly string[], line: number): void => {
        stamps.push(stamp);
        this.lines.push(line);
        cells.forEach((cell, column) => {
          const value = parseNumber(cell);
          if (Number.isNaN(value) && !this.firstBadCells.has(column)) this.firstBadCells.set(column, cell);
          this.columns[column].push(value);
        });
      };
      return (cells, line) => {
        const stamp = readStamp(cells, line);
        if (firstPeriod === undefined) addRow(stamp, cells, line);
        else cells.slice(firstPeriod).forEach((cell, index) => addRow({ ...stamp, period: index + 1 }, [cell], line));
      };
    });
    if (stamps.length === 0) throw new InputError(`${file}: there are no rows below the header`);
    const periodsPerDay = stamps.reduce((most, { period }) => Math.max(most, period), HOURS_PER_DAY);
    const minutes = stamps.map(({ hour, period }) => Math.round(60 * (hour + ((period - 1) * 24) / periodsPerDay)));
    this.firstHour = minutes[0] / 60;
    this.rowsPerHour = 60 / this.checkedStepMinutes(minutes);
  }

  shape(name: string): HourlyShape {
    const column = periodColumnOf(this.header) === undefined ? this.header.require(name) : 0;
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
    const fine = this.rowsPerHour > 1 ? Float64Array.from(cells) : undefined;
    return { kind: 'hourly', firstHour: this.firstHour, fine, values: values.map((sum) => sum / this.rowsPerHour) };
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

/** Where periods 1, 2, 3 and so on begin, in a file that holds one series with a row for each day. */
function periodColumnOf({ names }: CsvHeader): number | undefined {
  const isDaily = names.slice(0, 3).join().toLowerCase() === 'year,month,day' && names.length >= 3 + HOURS_PER_DAY;
  return isDaily && names.slice(3).every((name, index) => name === String(index + 1)) ? 3 : undefined;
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
  if (!parts.includes(-1) || periodColumnOf(header) !== undefined) {
    return (cells, line) => {
      const [year, month, day, period = '1'] = parts.map((column) => cells[column]);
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
    throw new InputError(`${header.file}:1: the header needs a column "time", or ${PERIOD_NAMES.join(', ')}`);
  }
  return (cells, line) => ({ hour: readTime(cells[column], line), period: 1 });
}
