import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This code runs from `src`, from `dist` and from a bundle, each at another depth. */
function rootAbove(path: string): string {
  return existsSync(join(path, 'package.json')) || path === dirname(path) ? path : rootAbove(dirname(path));
}

const ROOT = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** A file or folder that comes with the package. */
export function bundledPath(path: string): string {
  return join(ROOT, path);
}
