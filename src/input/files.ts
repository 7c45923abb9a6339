import { createHash } from 'node:crypto';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from './input-error.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EISDIR: 'this is a folder, not a file',
  EEXIST: 'a file of that name is in the way',
  EACCES: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
};

export function describeFileError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export interface InputFile {
  readonly file: string;
  readonly sha256: string;
}

let hashes: Map<string, string> | undefined;

/** Runs `read`, which must be synchronous, and tells which files it read. */
export function hashingInputs<Result>(read: () => Result): { result: Result; inputs: InputFile[] } {
  hashes = new Map();
  try {
    return { result: read(), inputs: [...hashes].map(([file, sha256]) => ({ file, sha256 })) };
  } finally {
    hashes = undefined;
  }
}

/** UTF-8, or UTF-16 where a byte-order mark says so. */
export function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`${file}: ${describeFileError(error)}`);
  }
  hashes?.set(resolve(file), createHash('sha256').update(bytes).digest('hex'));
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  const unreadable = Math.max(text.indexOf('\uFFFD'), text.indexOf('\0'));
  if (unreadable >= 0) {
    const line = text.slice(0, unreadable).split('\n').length;
    throw new InputError(`${file}:${line}: this is not UTF-8 text; save the file as UTF-8`);
  }
  return text.replace(/\r(?!\n)/g, '\n');
}

export function statIfAny(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Paths are relative to the file that holds them. */
export function besideFile(holder: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(holder), path);
}
