import { InputError } from '../faults/input-error.js';
import { guessedEncodingNote } from '../files/text.js';
import { describeValue } from '../faults/validate.js';
import { parseSpelledNumber } from './numbers.js';
import type { CsvRecord } from './records.js';
import { CsvTable, type TableKind, type TableSettings } from './table.js';
import type { Reading } from '../files/reading.js';

/** A row of a table of things, whose cells are asked for by column name. */
export class TableRow {
  readonly place: string;

  constructor(
    readonly table: CsvTable,
    private readonly record: CsvRecord,
    private readonly numberColumns: () => readonly number[],
  ) {
    table.checkWidth(record);
    this.place = `${table.file}:${record.line}`;
  }

  text(column: string): string {
    return this.record.cells[this.table.require(column)];
  }

  /** NaN if the cell holds none. */
  anyNumber(column: string): number {
    return parseSpelledNumber(
      this.text(column),
      this.table.decimalSignOf(this.table.require(column), this.numberColumns),
    );
  }

  number(column: string): number {
    const value = this.anyNumber(column);
    if (!Number.isNaN(value)) return value;
    throw this.fault(column, `must be a number, not ${describeValue(this.text(column) || null)}`);
  }

  /** Undefined for `NA`, an empty cell or a column that the table lacks. */
  optionalNumber(column: string): number | undefined {
    return this.table.find(column) < 0 || ['', 'NA'].includes(this.text(column)) ? undefined : this.number(column);
  }

  fault(column: string, cause: string): InputError {
    return new InputError(`${this.place}: column "${column}": ${cause}`);
  }
}

export interface RowOptions extends TableSettings {
  readonly setting?: TableKind['setting'];
  /** Whether a column holds text, whose points and commas say nothing about numbers. */
  readonly isText?: (name: string) => boolean;
}

/** The rows below the first one that has the `keyColumn`. */
export function readRows(reading: Reading, file: string, keyColumn: string, options: RowOptions = {}): TableRow[] {
  const { setting = () => 'save the file as UTF-8, with commas and decimal points', isText = () => false } = options;
  const isKey = (cell: string): boolean => cell.trim().toLowerCase() === keyColumn.toLowerCase();
  const findHeader: TableKind['findHeader'] = (rows) => rows.findIndex((cells) => cells.some(isKey));
  const table = new CsvTable(reading, file, { findHeader, headerNeeds: `a column "${keyColumn}"`, setting }, options);
  if (table.guessedAtLine)
    reading.note(guessedEncodingNote(file, table.guessedAtLine, setting('encoding', 'its code page')));
  const numberColumns = (): number[] => [...table.names.keys()].filter((column) => !isText(table.names[column]));
  return table.rows.map((record) => new TableRow(table, record, numberColumns));
}
