// Lets `npm start`, `npm test` and an install from git work in a fresh clone, without reinstalling on every later call.
import { execSync } from 'node:child_process';
import console from 'node:console';
import { statSync } from 'node:fs';
import process from 'node:process';

// npm links its temporary clone into the global folder, and then deletes it: github.com/npm/cli/issues/4148.
const { npm_config_global: isGlobal, npm_config_install_links: copies, _PACOTE_NO_PREPARE_: gitUrl } = process.env;
if (gitUrl && isGlobal === 'true' && copies !== 'true') {
  console.error('A global install from git needs one more flag: npm install --global --install-links URL');
  process.exit(1);
}

const modifiedMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const hasTools = modifiedMs('node_modules/typescript/package.json') > 0;
if (!hasTools || modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  // A global install from git passes its own flags down, and without --ignore-scripts `prepare` would come back here.
  const flags = '--include=dev --ignore-scripts --global=false --location=project --prefix=. --dry-run=false';
  execSync(`npm ci ${flags} --no-audit --no-fund`, { stdio: ['ignore', 2, 2] });
}
