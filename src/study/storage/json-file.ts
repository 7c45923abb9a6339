import { LowSync } from 'lowdb';
import { JSONFileSync, TextFileSync } from 'lowdb/node';
import { describeFileError } from '../../input/files/paths.js';
import { InputError, refuseNewerFormat } from '../../input/faults/input-error.js';

/** Of everything in a study's folder. */
export const FORMAT_VERSION = 2;

/** Results could not be written. What was stored before is whole. */
export class StorageError extends Error {}

export function storing<Result>(path: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    throw new StorageError(`${path}: ${describeFileError(error)}`, { cause: error });
  }
}

/** Replaces the file in one step, so that a reader finds the old content or the new. */
export function writeVersioned(file: string, content: object): void {
  storing(file, () =>
    new LowSync(new JSONFileSync<object>(file), { formatVersion: FORMAT_VERSION, ...content }).write(),
  );
}

export function replaceFile(file: string, text: string): void {
  storing(file, () => new TextFileSync(file).write(text));
}

/** Undefined if there is no such file. */
export function readVersioned(file: string): object | undefined {
  let content: { formatVersion?: unknown } | null;
  try {
    content = new JSONFileSync<object>(file).read();
  } catch (error) {
    throw new InputError(
      `${file}: ${error instanceof SyntaxError ? 'the file is damaged: ' : ''}${describeFileError(error)}`,
    );
  }
  if (content === null) return undefined;
  const { formatVersion } = content;
  if (typeof formatVersion !== 'number') throw new InputError(`${file}: the file is damaged: it has no formatVersion`);
  refuseNewerFormat(file, formatVersion, FORMAT_VERSION);
  return content;
}
