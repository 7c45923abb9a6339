import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One folder for all that the tests write, removed when they end. */
export default function setup() {
  const folder = (process.env.WINDLASS_TEST_SCRATCH = mkdtempSync(join(tmpdir(), 'windlass-')));
  return () => rmSync(folder, { recursive: true, force: true });
}
