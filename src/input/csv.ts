import { CsvError, parse } from 'csv-parse/sync';
import { readText } from './files.js';
import { InputError } from './input-error.js';
import { suggestNearest } from './suggest.js';

export class CsvHeader {
  constructor(
    readonly file: string,
    readonly names: readonly string[],
  ) {}

  /** The column's position, or -1. Letter case counts only where it tells two columns apart. */
  find(name: string): number {
    const exact = this.positions((other) => other === name);
    const found = exact.length > 0 ? exact : this.positions((other) => other.toLowerCase() === name.toLowerCase());
    if (found.length > 1) throw new InputError(`${this.file}:1: more than one column is named "${name}"`);
    return found[0] ?? -1;
  }

  require(name: string): number {
    const position = this.find(name);
    if (position >= 0) return position;
    throw new InputError(`${this.file}:1: there is no column "${name}"${suggestNearest(name, this.names)}`);
  }

  private positions(matches: (name: string) => boolean): number[] {
    return this.names.flatMap((name, position) => (matches(name) ? [position] : []));
  }
}

/** Hands over the rows one at a time, so that a large file's cells are never all in memory. */
export function readCsv(
  file: string,
  start: (header: CsvHeader) => (cells: string[], line: number) => void,
): CsvHeader {
  let header: CsvHeader | undefined;
  let onRow: ReturnType<typeof start> | undefined;
  const onRecord = (cells: string[], { lines }: { lines: number }): null => {
    if (!header) {
      header = new CsvHeader(file, cells);
      onRow = start(header);
    } else if (cells.length !== header.names.length) {
      throw new InputError(`${file}:${lines}: ${cells.length} cells, but the header has ${header.names.length}`);
    } else {
      onRow?.(cells, lines);
    }
    return null;
  };
  const text = readText(file);
  const [headerLine = ''] = /\S.*/.exec(text) ?? [];
  try {
    parse(text, {
      delimiter: [',', ';', '\t'].find((sign) => headerLine.includes(sign)) ?? ',',
      trim: true,
      relax_column_count: true,
      record_delimiter: ['\r\n', '\n'],
      skip_records_with_empty_values: true,
      on_record: onRecord,
    });
  } catch (error) {
    throw error instanceof CsvError ? new InputError(`${file}:${String(error.lines)}: ${error.message}`) : error;
  }
  if (!header) throw new InputError(`${file}: the file is empty`);
  return header;
}

/** NaN unless the cell is a plain decimal number. `Number` alone would take an empty cell for 0, and `0x10` for 16. */
export function parseNumber(cell: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell) && Number.isFinite(Number(cell)) ? Number(cell) : NaN;
}
