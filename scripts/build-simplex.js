// Compiles the simplex method, unless it has been compiled just so before. With WINDLASS_CHECKED, it checks every index.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import process from 'node:process';

const SOURCE = 'src/solver/simplex';
const checks = process.env.WINDLASS_CHECKED ? ['never', '--debug'] : ['always', '--noAssert'];
const options = [`${SOURCE}/index.ts`, '-O3', '--runtime', 'stub', '--uncheckedBehavior', ...checks];

const sources = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `${SOURCE}/${name}`);
const inputs = [...sources.sort(), 'package-lock.json', 'node_modules/assemblyscript/package.json'].filter(existsSync);
const hash = createHash('sha256').update(
  JSON.stringify([options, inputs.map((file) => [file, readFileSync(file, 'utf8')])]),
);
const compiled = `node_modules/.cache/windlass/simplex-${hash.digest('hex').slice(0, 16)}.wasm`;

if (!existsSync(compiled)) {
  // A compilation that is interrupted must not be taken for a whole one.
  const draft = compiled.replace(/wasm$/, `${process.pid}.wasm`);
  const args = ['node_modules/assemblyscript/bin/asc.js', ...options, '--outFile', draft];
  const [code] = await once(spawn(process.execPath, args, { stdio: ['ignore', 2, 2] }), 'exit');
  if (code !== 0) process.exit(1);
  renameSync(draft, compiled);
}
mkdirSync('dist/solver', { recursive: true });
copyFileSync(compiled, 'dist/solver/simplex.wasm');
