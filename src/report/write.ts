import { join } from 'node:path';
import { writeVersioned } from '../study/storage/json-file.js';
import type { Manifest } from '../study/storage/manifest.js';
import { summarise, type Summary } from '../study/summary.js';

/** Writes all that is made from a study's stored days. */
export function writeReports(dir: string, manifest: Manifest): Summary {
  const summary = summarise(dir, manifest);
  writeVersioned(join(dir, 'summary.json'), summary);
  return summary;
}
