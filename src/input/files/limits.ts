import { InputError } from '../faults/input-error.js';

/** Each lies well above real use, and below where Node or the solver would give out. docs/reference/limits.md lists them. */
export const LIMITS = {
  documentBytes: 16e6,
  tableBytes: 128e6,
  workbookBytes: 256e6,
  caseBytes: 32e6,
  documentValues: 1_000_000,
  nesting: 40,
  aliases: 100_000,
  tableRows: 2_000_000,
  tableCells: 20_000_000,
  overlays: 20,
  buses: 5000,
  farms: 1000,
  products: 100,
  listEntries: 20_000,
  modelSize: 400_000,
  settings: 2000,
  runs: 100_000,
  sampledDays: 100_000,
};

export function beyondLimit(place: string, what: string, limit: number, advice = ''): InputError {
  return new InputError(`${place}: ${what} the limit of ${limit.toLocaleString('en')}${advice && `; ${advice}`}`);
}
