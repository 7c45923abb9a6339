import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { textTable } from '../src/report/format.js';

export const DATA = resolve(process.env.WINDLASS_DATA ?? '../shared/data');
export const RTS_GMLC = join(DATA, 'rts-gmlc');
export const PRESETS = parse(readFileSync('config/policies.yaml', 'utf8'));
export const TEN_PERCENT = { ten: { kind: 'deterministic', reserve: { loadFraction: 0.1 } } };

const scratch = mkdtempSync(join(tmpdir(), 'windlass-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export const scratchFile = (name) => join(scratch, name);

/** Runs the built command with `--json`. */
export const windlass = (...args) => measure('dist/cli/main.js', ...args, '--json');

export function timedDays(scenario, tiles = 1) {
  writeFileSync(scratchFile('days.json'), JSON.stringify(scenario));
  return measure('--import', 'tsx', 'bench/timed-days.ts', scratchFile('days.json'), String(tiles));
}

/** Runs a script that prints JSON, and measures the whole process. */
function measure(...args) {
  const startedMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, ...args], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(stderr);
  const peakMb = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, kb]) => kb / 1024));
  return { ...JSON.parse(stdout), wallSeconds: (performance.now() - startedMs) / 1000, peakMb };
}

export function study(scenario, ...flags) {
  const folder = mkdtempSync(join(scratch, 'study-'));
  writeFileSync(join(folder, 'bench.json'), JSON.stringify(scenario));
  const dir = join(folder, 'out');
  return {
    ...windlass(flags.includes('--wind') ? 'sweep' : 'compare', join(folder, 'bench.json'), '--out', dir, ...flags),
    dir,
  };
}

export const secondsPerDay = ({ commitSeconds, dispatchSeconds, days }) => (commitSeconds + dispatchSeconds) / days;
export const show = (rows) => console.log(`${textTable(rows.map((row) => row.map(String)))}\n`);
