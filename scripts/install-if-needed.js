// Lets `npm start`, `npm test` and an install from git work in a fresh clone, without reinstalling on every later call.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modifiedMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const hasTools = modifiedMs('node_modules/typescript/package.json') > 0;
if (!hasTools || modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  // A global install from git passes its own flags down, and without --ignore-scripts `prepare` would come back here.
  const flags = '--include=dev --ignore-scripts --global=false --location=project --prefix=. --dry-run=false';
  execSync(`npm ci ${flags} --no-audit --no-fund`, { stdio: ['ignore', 2, 2] });
}
