import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../faults/input-error.js';
import { beyondLimit } from './limits.js';
import { describeFileError, statIfAny } from './paths.js';

export interface InputFile {
  readonly file: string;
  readonly sha256: string;
}

/** The context of all the readers that work on one input. It remembers what they read, and what they assumed or left out. */
export class Reading {
  private readonly sentences = new Set<string>();
  private readonly hashes = new Map<string, string>();

  get notes(): string[] {
    return [...this.sentences];
  }

  /** In the order of reading. */
  get inputs(): InputFile[] {
    return [...this.hashes].map(([file, sha256]) => ({ file, sha256 }));
  }

  note(...sentences: readonly string[]): void {
    for (const sentence of sentences) this.sentences.add(sentence);
  }

  bytesOf(file: string, mostBytes: number): Buffer {
    const stats = statIfAny(file);
    if (stats && stats.size > mostBytes) throw beyondLimit(file, `its ${stats.size} bytes are above`, mostBytes);
    if (stats?.isCharacterDevice()) throw new InputError(`${file}: this is a device, not a file`);
    let bytes: Buffer;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      throw new InputError(`${file}: ${describeFileError(error)}`);
    }
    this.hashes.set(resolve(file), sha256Of(bytes));
    return bytes;
  }
}

export function sha256Of(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
