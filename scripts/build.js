// Compiles the source and, side by side with it, the simplex method. With WINDLASS_CHECKED, that checks every index.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';

async function run(...args) {
  const [code] = await once(spawn(process.execPath, args, { stdio: ['ignore', 2, 2] }), 'exit');
  if (code !== 0) process.exit(1);
}

const checks = process.env.WINDLASS_CHECKED ? ['never', '--debug'] : ['always', '--noAssert'];
const simplex = ['src/solver/simplex/index.ts', '--outFile', 'dist/solver/simplex.wasm', '-O3', '--runtime', 'stub'];
await Promise.all([
  run('node_modules/assemblyscript/bin/asc.js', ...simplex, '--uncheckedBehavior', ...checks),
  run('node_modules/typescript/bin/tsc', '--noCheck'),
]);
await import('./bundle.js');
