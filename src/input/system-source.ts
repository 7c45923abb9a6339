import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readDocument, type SourceDocument } from './document.js';
import { besideFile, statIfAny } from './files.js';
import { InputError } from './input-error.js';
import { findRtsGmlcTables, readRtsGmlc } from './rts-gmlc/folder.js';

/** A system in the inline form, not yet checked, from wherever the scenario says it is. */
export interface SystemSource extends Pick<SourceDocument, 'file' | 'value' | 'locate'> {
  readonly warnings?: readonly string[];
}

const BUNDLED_FOLDER = fileURLToPath(new URL('../../scenarios/systems', import.meta.url));

export function findSystem(
  given: string | Record<string, unknown>,
  scenario: SourceDocument,
  withProducts: boolean,
): SystemSource {
  if (typeof given !== 'string') {
    return { file: scenario.file, value: given, locate: (path) => scenario.locate(['system', ...path]) };
  }
  const bundled = readdirSync(BUNDLED_FOLDER).map((name) => basename(name, '.yaml'));
  if (bundled.includes(given)) return readDocument(join(BUNDLED_FOLDER, `${given}.yaml`));

  const fault = (cause: string): InputError => new InputError(`${scenario.locate(['system'])}: ${cause}`);
  const path = besideFile(scenario.file, given);
  const stats = statIfAny(path);
  if (!stats) throw fault(`there is no file or folder ${path}, and the bundled systems are: ${bundled.join(', ')}`);
  if (path.endsWith('.m')) throw fault('MATPOWER cases are not supported in this version');
  if (!stats.isDirectory()) return readDocument(path);
  const tables = findRtsGmlcTables(path);
  if (!tables)
    throw fault(`${path} is no RTS-GMLC folder: there is no gen.csv in it, SourceData or RTS_Data/SourceData`);
  return readRtsGmlc(tables, withProducts);
}
