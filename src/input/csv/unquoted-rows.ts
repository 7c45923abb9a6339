import { beyondLimit, LIMITS } from '../files/limits.js';
import type { CsvRecord } from './record.js';

// Nearly all large files have no quotes, and plain numbers in most cells. Those are read straight from the text, and a
// row is cut into strings only if somebody asks for them.

const [LINE_END, MINUS, POINT, ZERO, NINE] = ['\n', '-', '.', '0', '9'].map((sign) => sign.charCodeAt(0));
/** Up to this many digits, the digits and the power of ten are both exact, and so is their rounded quotient. */
const EXACT_DIGITS = 15;
const TENS = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

interface Source {
  readonly text: string;
  readonly delimiter: string;
  /** Of all cells in turn. */
  numbers: Float64Array;
}

export function unquotedCells(line: string, delimiter: string): string[] {
  return line.split(delimiter).map((cell) => cell.trim());
}

class UnquotedRow implements CsvRecord {
  private strings: string[] | undefined;

  constructor(
    private readonly source: Source,
    readonly line: number,
    private readonly start: number,
    private readonly firstCell: number,
    readonly width: number,
  ) {}

  get cells(): string[] {
    const { text, delimiter } = this.source;
    const end = text.indexOf('\n', this.start);
    return (this.strings ??= unquotedCells(text.slice(this.start, end < 0 ? undefined : end), delimiter));
  }

  bareNumberAt(column: number): number {
    return column < this.width ? this.source.numbers[this.firstCell + column] : NaN;
  }
}

/** The rows that are not empty. */
export function readUnquotedRows(file: string, text: string, delimiter: string, linesAbove: number): CsvRecord[] {
  const source = { text, delimiter, numbers: new Float64Array(1024) };
  const rows: CsvRecord[] = [];
  const separator = delimiter.charCodeAt(0);
  for (let at = 0, cell = 0, line = linesAbove + 1; at < text.length; line++) {
    const [start, firstCell] = [at, cell];
    let hasNumber = false;
    for (let isLast = false; !isLast; at++, cell++) {
      if (cell === source.numbers.length) source.numbers = longer(source.numbers, `${file}:${line}`);
      at = readCell(text, at, separator, source.numbers, cell);
      hasNumber ||= !Number.isNaN(source.numbers[cell]);
      isLast = at >= text.length || text.charCodeAt(at) === LINE_END;
    }
    if (rows.length > LIMITS.tableRows)
      throw beyondLimit(`${file}:${line}`, 'there are more rows than', LIMITS.tableRows);
    const row = new UnquotedRow(source, line, start, firstCell, cell - firstCell);
    if (hasNumber || row.cells.some(Boolean)) rows.push(row);
  }
  return rows;
}

/** Stores the cell's number, or NaN, and returns where it ends. */
function readCell(text: string, start: number, separator: number, numbers: Float64Array, cell: number): number {
  const sign = text.charCodeAt(start) === MINUS ? -1 : 1;
  let at = sign < 0 ? start + 1 : start;
  let value = 0;
  let digits = 0;
  let beforePoint = -1;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      value = 10 * value + (code - ZERO);
      digits += 1;
    } else if (code === separator || code === LINE_END) break;
    else if (code === POINT && beforePoint < 0) beforePoint = digits;
    else value = NaN;
  }
  if (digits === 0 || Number.isNaN(value)) numbers[cell] = NaN;
  else if (digits > EXACT_DIGITS) numbers[cell] = digits < 300 ? Number(text.slice(start, at)) : NaN;
  else numbers[cell] = (sign * value) / TENS[beforePoint < 0 ? 0 : digits - beforePoint];
  return at;
}

function longer(numbers: Float64Array, place: string): Float64Array<ArrayBuffer> {
  if (numbers.length >= LIMITS.tableCells) throw beyondLimit(place, 'there are more cells than', LIMITS.tableCells);
  const copy = new Float64Array(Math.min(LIMITS.tableCells, 4 * numbers.length));
  copy.set(numbers);
  return copy;
}
