// Records the names that a build offers, for test/released.test.ts to hold every later one to.
// Usage: npx tsx scripts/pin-release.js [folder of a built checkout]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { surfaceOf } from '../test/support/surface.ts';

const [root, folder] = [resolve(process.argv[2] ?? '.'), mkdtempSync(join(tmpdir(), 'windlass-'))];
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
mkdirSync('test/released', { recursive: true });
writeFileSync(`test/released/${version}.json`, `${JSON.stringify(await surfaceOf(root, folder))}\n`);
rmSync(folder, { recursive: true });
