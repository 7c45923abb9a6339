// Compiles the source and, side by side with it, the simplex method.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';

const compiler = spawn(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: ['ignore', 2, 2] });
const [[code]] = await Promise.all([once(compiler, 'exit'), import('./build-simplex.js')]);
if (code !== 0) process.exit(1);
await import('./bundle.js');
