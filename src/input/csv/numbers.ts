export type DecimalSign = 'point' | 'comma';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Thousands in groups of three, or of two and three as in India. */
const grouped = (sign: string): RegExp => new RegExp(`^[+-]?[1-9]\\d{0,2}((${sign}\\d{2,3})*${sign}\\d{3})$`);
const GROUPED = { point: grouped("[,'’\\s]"), comma: grouped("[.'’\\s]") };
export const CURRENCY = /\s?[$€£¥]\s?/;
const LONGEST_NUMBER = 64;

/** NaN unless the text is a plain decimal number. `Number` alone would take an empty text for 0, and `0x10` for 16. */
export function parseNumber(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A number as a spreadsheet shows it, or NaN. */
export function parseSpelledNumber(cell: string, decimal: DecimalSign): number {
  const asWritten = decimal === 'point' ? parseNumber(cell) : NaN;
  if (!Number.isNaN(asWritten) || cell.length > LONGEST_NUMBER) return asWritten;
  // Accountants put a negative amount in brackets.
  const bare = CURRENCY.test(cell) ? cell.replace(CURRENCY, '').replace(/^\((.*)\)$/, '-$1') : cell;
  const [whole, ...fraction] = bare.replace(/^[−–]/, '-').split(decimal === 'point' ? '.' : ',');
  const digits = GROUPED[decimal].test(whole) ? whole.replace(/[^\d+-]/g, '') : whole;
  return digits.includes('.') ? NaN : parseNumber([digits, ...fraction].join('.'));
}

/** The one sign under which the cell is a number, or `either` if it is two different numbers, as 1,234 is. */
export function decimalSignIn(cell: string): DecimalSign | 'either' | undefined {
  if (!cell.includes('.') && !cell.includes(',')) return undefined;
  const [point, comma] = (['point', 'comma'] as const).map(
    (sign) => !Number.isNaN(parseSpelledNumber(cell.replace(/\s?%$/, ''), sign)),
  );
  return point && comma ? 'either' : point ? 'point' : comma ? 'comma' : undefined;
}

/** What spreadsheets and loggers write for a value that they lack. */
export function isMissing(cell: string): boolean {
  return /^([-–—]{0,3}|#?n[/.]?[ae]\.?|nan|null|none|missing)$/i.test(cell);
}
