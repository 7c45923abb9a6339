import { closeSync, fsyncSync, ftruncateSync, openSync, renameSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeFileError, statIfAny } from '../../input/files/paths.js';

/** Results could not be written. What was stored before is whole. */
export class StorageError extends Error {}

/** How spreadsheets and virus scanners show while they hold a file. Only Windows lets them do that for long. */
const BLOCKED = new Set(['EBUSY', 'EPERM', 'EACCES']);
const PATIENCE_MS = process.platform === 'win32' ? 60_000 : 4000;

/** `write` may be tried several times. */
export function storing<Result>(path: string, write: () => Result): Result {
  for (let [waitedMs, pauseMs] = [0, 20]; ; waitedMs += pauseMs, pauseMs = Math.min(2 * pauseMs, 1000)) {
    try {
      return write();
    } catch (error) {
      const isBlocked = BLOCKED.has((error as NodeJS.ErrnoException).code ?? '');
      if (!isBlocked || waitedMs >= PATIENCE_MS) {
        const advice = isBlocked ? ', or another program has it open' : '';
        throw new StorageError(`${path}: ${describeFileError(error)}${advice}`, { cause: error });
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
}

/** Makes the file end with `bytes` from `position` on, and returns once the disk has them. */
export function writeFrom(file: string, position: number, bytes: Uint8Array): void {
  storing(file, () => {
    const handle = openSync(file, statIfAny(file) ? 'r+' : 'w');
    try {
      ftruncateSync(handle, position);
      for (let done = 0; done < bytes.length;)
        done += writeSync(handle, bytes, done, bytes.length - done, position + done);
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
  });
}

/** In one step, so that a reader finds the old content or the new, even after a power cut. */
export function replaceFile(file: string, text: string): void {
  const draft = join(dirname(file), `.${basename(file)}.tmp`);
  writeFrom(draft, 0, Buffer.from(text));
  storing(file, () => renameSync(draft, file));
  syncFolder(dirname(file));
}

function syncFolder(folder: string): void {
  let handle: number | undefined;
  try {
    fsyncSync((handle = openSync(folder, 'r')));
  } catch {
    // Windows and some network disks cannot sync a folder.
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}
