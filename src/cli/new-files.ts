import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFileError, statIfAny } from '../input/files/paths.js';
import { InputError } from '../input/faults/input-error.js';

/** Writes none of them if any is there already. */
export function writeNewFiles(files: ReadonlyMap<string, string | Uint8Array>): void {
  const taken = [...files.keys()].find(statIfAny);
  if (taken) throw new InputError(`${taken}: this is there already, and is left as it is; choose another place`);
  for (const [file, content] of files) {
    try {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content, { flag: 'wx' });
    } catch (error) {
      throw new InputError(`${file}: ${describeFileError(error)}`);
    }
  }
}
