import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledPath } from '../grid/package.js';

export const VERSION = (JSON.parse(readFileSync(bundledPath('package.json'), 'utf8')) as { version: string }).version;

let build: string | undefined;

/** The version, and a hash of the code and the defaults that are running, such as `0.3.0+1f0c9a2b7d3e`. */
export function buildId(): string {
  if (build) return build;
  const hash = createHash('sha256');
  for (const folder of ['dist', 'config'].map(bundledPath)) {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll('\\', '/'));
    for (const name of names.filter((own) => /\.(js|wasm|yaml)$/.test(own)).sort())
      hash.update(readFileSync(join(folder, name)));
  }
  return (build = `${VERSION}+${hash.digest('hex').slice(0, 12)}`);
}
