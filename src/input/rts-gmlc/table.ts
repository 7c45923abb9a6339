import { parseNumber, readCsv, type CsvHeader } from '../csv.js';
import { InputError } from '../input-error.js';
import { describeValue } from '../validate.js';

export class TableRow {
  readonly place: string;

  constructor(
    private readonly header: CsvHeader,
    private readonly cells: readonly string[],
    line: number,
  ) {
    this.place = `${header.file}:${line}`;
  }

  text(column: string): string {
    return this.cells[this.header.require(column)];
  }

  number(column: string): number {
    const value = parseNumber(this.text(column));
    if (!Number.isNaN(value)) return value;
    throw this.fault(column, `must be a number, not ${describeValue(this.text(column) || null)}`);
  }

  /** Undefined for `NA`, an empty cell or a column that the table lacks. */
  optionalNumber(column: string): number | undefined {
    return this.header.find(column) < 0 || ['', 'NA'].includes(this.text(column)) ? undefined : this.number(column);
  }

  fault(column: string, cause: string): InputError {
    return new InputError(`${this.place}: column "${column}": ${cause}`);
  }
}

export function readTable(file: string): TableRow[] {
  const rows: TableRow[] = [];
  readCsv(file, (header) => (cells, line) => rows.push(new TableRow(header, cells, line)));
  return rows;
}
