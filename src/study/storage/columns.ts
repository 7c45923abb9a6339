import { closeSync, openSync, readSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import type { TableChunk } from '../tables.js';

/** No header of ours is longer. */
const MOST_HEADER_BYTES = 1024;

/** A chunk's rows, in the columns with which its file began, whichever version began it. */
export function rowsFor(path: string, { header, rows }: TableChunk): string {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(MOST_HEADER_BYTES)];
  try {
    readSync(file, bytes, 0, bytes.length, 0);
  } finally {
    closeSync(file);
  }
  const own = bytes.toString('utf8', 0, bytes.indexOf('\n') + 1);
  if (own === header) return rows;
  const given = header.trimEnd().split(',');
  const positions = own
    .trimEnd()
    .split(',')
    .map((name) => given.indexOf(name));
  return stringify(
    parse(rows).map((cells) => positions.map((position) => cells[position] ?? '')),
    { quoted_match: /\r/ },
  );
}
