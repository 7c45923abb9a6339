// Lets `npm start` and `npm test` work in a fresh clone, without reinstalling on every later call.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modifiedMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const hasTools = modifiedMs('node_modules/typescript/package.json') > 0;
if (!hasTools || modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
