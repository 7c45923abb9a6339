import { LowSync, type SyncAdapter } from 'lowdb';
import { JSONFileSync } from 'lowdb/node';
import { describeFileError } from '../../input/files/paths.js';
import { InputError, refuseNewerFormat } from '../../input/faults/input-error.js';
import { replaceFile } from './disk.js';

/** Of everything in a study's folder. */
export const FORMAT_VERSION = 2;

export class DamagedFileError extends InputError {
  constructor(file: string, cause: string) {
    super(`${file}: the file is damaged: ${cause}`);
  }
}

/** lowdb's own adapter does not wait for the disk. */
function durable(file: string): SyncAdapter<{ formatVersion?: unknown }> {
  return {
    read: () => new JSONFileSync<object>(file).read(),
    write: (content) => replaceFile(file, JSON.stringify(content, null, 2)),
  };
}

export function writeVersioned(file: string, content: object): void {
  new LowSync(durable(file), { formatVersion: FORMAT_VERSION, ...content }).write();
}

/** Undefined if there is no such file. */
export function readVersioned(file: string): object | undefined {
  let content: { formatVersion?: unknown } | null;
  try {
    content = durable(file).read();
  } catch (error) {
    if (error instanceof SyntaxError) throw new DamagedFileError(file, 'it is not JSON');
    throw new InputError(`${file}: ${describeFileError(error)}`);
  }
  if (content === null) return undefined;
  const { formatVersion } = content;
  if (typeof formatVersion !== 'number') throw new DamagedFileError(file, 'it has no formatVersion');
  refuseNewerFormat(file, formatVersion, FORMAT_VERSION);
  return content;
}

/** Undefined if the file is missing or damaged. */
export function readIfWhole(file: string): object | undefined {
  try {
    return readVersioned(file);
  } catch (error) {
    if (error instanceof DamagedFileError) return undefined;
    throw error;
  }
}
