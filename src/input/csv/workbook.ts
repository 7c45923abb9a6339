import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import type * as Saxes from 'saxes';
import { InputError } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { beyondLimit, LIMITS } from '../files/limits.js';
import type { Reading } from '../files/reading.js';
import type { CsvRecord } from './record.js';

// Few studies have a workbook, and the others should not wait for these libraries.
const load = createRequire(import.meta.url);

const MS_PER_DAY = 86_400_000;
/** The built-in formats of dates and times (ECMA-376, part 1, 18.8.30). */
const DATE_FORMAT_IDS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

type Attributes = Readonly<Record<string, string | undefined>>;
interface Handlers {
  open?(tag: string, attributes: Attributes): void;
  /** With the text that stood directly in it. */
  close?(tag: string, text: string): void;
}

export function isWorkbook(path: string): boolean {
  return /\.xls[xm]$/i.test(path);
}

/** An `.xlsx` file, whose sheets are read as rows of text: numbers with a point, and dates as 2020-01-31 10:00:00. */
export class Workbook {
  readonly sheets: { name: string; part: string; isHidden: boolean }[] = [];
  private readonly bytes: Uint8Array;
  private epochMs = Date.UTC(1899, 11, 30);
  private unpackedBytes = 0;

  constructor(
    reading: Reading,
    private readonly file: string,
  ) {
    this.bytes = reading.bytesOf(file, LIMITS.tableBytes);
    const parts = new Map<string | undefined, string>();
    this.walk('xl/_rels/workbook.xml.rels', {
      open: (_, { Id, Target = '' }) => parts.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
    });
    this.walk('xl/workbook.xml', {
      open: (tag, attributes) => {
        const { name = '', state = 'visible', date1904 } = attributes;
        const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
        if (tag === 'sheet') this.sheets.push({ name, part: parts.get(id) ?? '', isHidden: state !== 'visible' });
        if (date1904 === '1' || date1904 === 'true') this.epochMs = Date.UTC(1904, 0, 1);
      },
    });
    if (this.sheets.length === 0) throw this.unreadable();
  }

  /** Without a name, the only sheet that can be seen. */
  sheetNamed(wanted: string | undefined): Workbook['sheets'][number] {
    const found = this.sheets.filter(({ name, isHidden }) =>
      wanted === undefined ? !isHidden : name.toLowerCase() === wanted.toLowerCase(),
    );
    if (found.length === 1) return found[0];
    const names = this.sheets.map(({ name }) => name);
    const cause =
      wanted === undefined ? 'give a sheet' : `there is no sheet "${wanted}"${suggestNearest(wanted, names)}`;
    throw new InputError(`${this.file}: ${cause} (it has ${names.map((name) => JSON.stringify(name)).join(', ')})`);
  }

  /** The rows that are not empty, all as wide as the widest. */
  recordsOf({ part }: Workbook['sheets'][number]): CsvRecord[] {
    const [strings, isDate] = [this.sharedStrings(), this.dateStyles()];
    const records: { cells: string[]; line: number }[] = [];
    let [row, cell, text, width] = [{ cells: [] as string[], line: 0 }, {} as Attributes, '', 0];
    this.walk(part, {
      open: (tag, attributes) => {
        if (tag === 'row') row = { cells: [], line: Number(attributes.r ?? row.line + 1) };
        if (tag === 'c') [cell, text] = [attributes, ''];
      },
      close: (tag, inner) => {
        if (tag === 'v' || tag === 't') text += inner;
        if (tag === 'row' && row.cells.some(Boolean)) records.push(row);
        if (tag !== 'c') return;
        const letters = /^[A-Z]{1,3}/.exec(cell.r ?? '')?.[0];
        const column = letters
          ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
          : row.cells.length;
        if (letters && text === '') return;
        row.cells[column] = (
          cell.t === 's' ? (strings[Number(text)] ?? '') : this.shown(text, cell.t, isDate[Number(cell.s ?? 0)])
        ).trim();
        width = Math.max(width, column + 1);
        if (width * (records.length + 1) > LIMITS.tableCells)
          throw beyondLimit(`${this.file}:${row.line}`, 'there are more cells than', LIMITS.tableCells);
      },
    });
    return records.map(({ cells, line }) => ({
      line,
      cells: Array.from({ length: width }, (_, column) => cells[column] ?? ''),
    }));
  }

  private shown(text: string, type = 'n', isDate = false): string {
    if (type === 'b') return String(text === '1');
    const days = Number(text);
    if (type !== 'n' || text === '' || !Number.isFinite(days)) return text;
    if (!isDate || days < 0 || days > 1e6) return String(Number(days.toPrecision(15)));
    const moment = new Date(this.epochMs + 1000 * Math.round((days * MS_PER_DAY) / 1000)).toISOString().slice(0, 19);
    return days < 1 ? moment.slice(11) : days === 1 ? '24:00:00' : moment.replace('T', ' ');
  }

  private sharedStrings(): string[] {
    const strings: string[] = [];
    let isPhonetic = false;
    this.walk('xl/sharedStrings.xml', {
      open: (tag) => (tag === 'si' ? strings.push('') : (isPhonetic ||= tag === 'rPh')),
      close: (tag, text) => {
        if (tag === 't' && !isPhonetic) strings[strings.length - 1] += text;
        if (tag === 'rPh') isPhonetic = false;
      },
    });
    return strings;
  }

  private dateStyles(): boolean[] {
    const [codes, styles] = [new Map<string, string>(), [] as boolean[]];
    let areCells = false;
    this.walk('xl/styles.xml', {
      open: (tag, { numFmtId = '0', formatCode = '' }) => {
        if (tag === 'numFmt') codes.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\.|General/gi, ''));
        areCells ||= tag === 'cellXfs';
        if (tag === 'xf' && areCells)
          styles.push(DATE_FORMAT_IDS.test(numFmtId) || /[dmyh]/i.test(codes.get(numFmtId) ?? ''));
      },
      close: (tag) => (areCells &&= tag !== 'cellXfs'),
    });
    return styles;
  }

  /** A part that is absent has nothing in it. No more is unpacked than the archive declares. */
  private walk(part: string, handlers: Handlers): void {
    const parser = new (load('saxes') as typeof Saxes).SaxesParser();
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let text = '';
    parser.on('opentag', ({ name, attributes }) => ((text = ''), handlers.open?.(local(name), attributes)));
    parser.on('text', (more) => (text += more));
    parser.on('closetag', ({ name }) => handlers.close?.(local(name), text));
    const filter = ({ name, originalSize }: Fflate.UnzipFileInfo): boolean => {
      if (name === part && (this.unpackedBytes += originalSize) > LIMITS.workbookBytes)
        throw beyondLimit(this.file, 'unpacked, it has more bytes than', LIMITS.workbookBytes, 'save the sheet as CSV');
      return name === part;
    };
    try {
      const xml = (load('fflate') as typeof Fflate).unzipSync(this.bytes, { filter })[part] as Uint8Array | undefined;
      if (xml) parser.write(new TextDecoder().decode(xml)).close();
    } catch (error) {
      throw error instanceof InputError ? error : this.unreadable();
    }
  }

  private unreadable(): InputError {
    return new InputError(`${this.file}: this is no .xlsx workbook, or it is damaged or has a password`);
  }
}
