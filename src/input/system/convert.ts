import { basename, dirname, parse, resolve } from 'node:path';
import { stringify as csvText } from 'csv-stringify/sync';
import { Document, isCollection, isSeq } from 'yaml';
import { readDocument } from '../files/document.js';
import { bundledFiles, pathFrom, statIfAny } from '../files/paths.js';
import { Faults, InputError } from '../faults/input-error.js';
import { LIMITS } from '../files/limits.js';
import { isMatpowerFile } from '../matpower/case.js';
import type { Override } from '../scenario/overrides.js';
import { scenarioSchema } from '../scenario/schema.js';
import { settingsIn } from '../series/settings.js';
import { isKeyed, validate } from '../faults/validate.js';
import { readInlineSystem } from './inline.js';
import { fieldsOf, LIST_NAMES, systemSchema, type InlineSystem } from './schema.js';
import { withSeriesFiles } from './series-files.js';
import { findSystem } from './source.js';
import { REST_FILE } from './tables.js';
import type { Reading } from '../files/reading.js';
import { withChanges } from '../scenario/source.js';
import { isWorkbook } from '../csv/workbook.js';

/** A system, or the one of a scenario, with its overlays applied and all but its series checked. */
export function loadInlineSystem(
  reading: Reading,
  given: string,
  overrides: readonly Override[],
  withProducts: boolean,
): InlineSystem {
  const isDocument =
    statIfAny(given)?.isFile() &&
    !isMatpowerFile(given) &&
    !isWorkbook(given) &&
    !bundledFiles('scenarios/systems').has(given);
  const read = isDocument ? readDocument(reading, given) : undefined;
  const isScenario = read && isKeyed(read.value) && 'system' in read.value;
  if (!isScenario && overrides.length > 0) throw new InputError(`${overrides[0].source}: ${given} is no scenario`);
  const document = isScenario ? withChanges(read, overrides) : undefined;
  const spec = document && validate(scenarioSchema, document.value, document.locate);
  const source =
    document && spec
      ? findSystem(reading, spec.system, given, (path) => document.locate(['system', ...path]), {
          products: withProducts || spec.market.reserveProducts === true,
          fuels: [],
        })
      : findSystem(reading, given, '.', () => given, { products: withProducts, fuels: [] });
  const faults = new Faults(source.locate);
  readInlineSystem(
    validate(systemSchema, source.value, source.locate),
    { carbonPrice: 0, reserveShortfallCost: 0, valueOfLostLoad: 0 },
    faults,
  );
  faults.throwIfAny();
  if (spec?.timeZone) reading.note(`A scenario that uses this system needs timeZone: ${spec.timeZone} too.`);
  return withSeriesFiles(source.value as InlineSystem, (series) => ({ ...settingsIn(spec?.csv ?? {}), ...series }));
}

/** One file, which points at the series where they are. */
export function toYamlFile(system: InlineSystem, target: string): string {
  return yamlText(withSeriesFiles(system, (series) => ({ ...series, file: pathFrom(dirname(target), series.file) })));
}

/** A folder that stands alone, by path within it: the tables, and copies of the series. */
export function toTableFiles(reading: Reading, given: InlineSystem): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  const copies = new Map<string, string>();
  const copyOf = (file: string): string => {
    const { name, ext } = parse(file);
    let copy = copies.get(resolve(file));
    for (let count = 1; copy === undefined; count++) {
      const candidate = `series/${count > 1 ? `${name}-${count}${ext}` : basename(file)}`;
      if ([...files.keys()].every((taken) => taken.toLowerCase() !== candidate.toLowerCase())) copy = candidate;
    }
    if (!files.has(copy)) files.set(copy, reading.bytesOf(file, LIMITS.tableBytes));
    copies.set(resolve(file), copy);
    return copy;
  };
  const rest: Record<string, unknown> = withSeriesFiles(given, (series) => ({ ...series, file: copyOf(series.file) }));
  for (const list of LIST_NAMES) {
    const entries = (rest[list] ?? []) as Record<string, unknown>[];
    if (entries.length > 0) files.set(`${list}.csv`, tableText(entries, fieldsOf(list)));
    delete rest[list];
  }
  if (Object.keys(rest).length > 0) files.set(REST_FILE, yamlText(rest));
  return files;
}

/** Each entry of a list takes one line. */
function yamlText(system: object): string {
  const filled = Object.entries(system).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  const document = new Document(Object.fromEntries(filled), { aliasDuplicateObjects: false });
  for (const [key] of filled) {
    const node = document.get(key);
    const entries = isSeq(node)
      ? node.items
      : isCollection(node)
        ? node.items.map((pair) => (pair as { value: unknown }).value)
        : [];
    for (const entry of entries) if (isCollection(entry)) entry.flow = true;
  }
  return document.toString({ lineWidth: 0, singleQuote: true });
}

function tableText(entries: readonly Record<string, unknown>[], fields: readonly string[]): string {
  const rows = entries.map(
    (entry) =>
      new Map(
        Object.entries(entry)
          .flatMap(([field, value]): [string, unknown][] =>
            isKeyed(value) && field !== 'lines' && field !== 'of'
              ? Object.entries(value).map(([key, inner]) => [`${field}.${key}`, inner])
              : [[field, value]],
          )
          .filter(([, value]) => value !== undefined),
      ),
  );
  const rank = (column: string): number => fields.indexOf(column.split('.')[0]);
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].sort((left, right) => rank(left) - rank(right));
  const cellOf = (value: unknown): string =>
    typeof value === 'string' ? value.replace(/^(?='*[=+\-@\t\r])/, "'") : (JSON.stringify(value) ?? '');
  return csvText([columns, ...rows.map((row) => columns.map((column) => cellOf(row.get(column))))], {
    quoted_match: /^\s|\s$|\r/,
  });
}
