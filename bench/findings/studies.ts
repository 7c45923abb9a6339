import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { sumOf } from '../../src/grid/arrays.js';
import { readManifest } from '../../src/study/storage/manifest.js';
import { readRuns, summarise } from '../../src/study/summary.js';
import { THIS_COMMAND } from '../support.js';

export const fileOf = (name) => `scenarios/findings/${name}.yaml`;

/**
 * Sizes four equal farms. With `--wind`, a study of a day or two would scale each on its own, and put many gigawatts
 * behind a calm one.
 */
export const farmsOf = (capacityMw) => ['--set', `system.wind.*.capacityMw=${capacityMw}`];

/** The flags that make a tuning try these values, which are by policy and key. */
export const variedOver = (grids) => [
  ...['--policies', Object.keys(grids).join(',')],
  ...Object.entries(grids).flatMap(([policy, grid]) =>
    Object.entries(grid).flatMap(([key, values]) => ['--vary', `policies.${policy}.${key}=${values.join(',')}`]),
  ),
];

const flags = process.argv.slice(3);
const dirOf = (name) => join('reports/findings', name);
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The study that tells whether all is done lies `within` the folder. */
function finish(name, args, within = '.') {
  const dir = dirOf(name);
  if (!existsSync(join(dir, within, 'summary.json')) || !readJson(dir, within, 'summary.json').complete) {
    const command = existsSync(dir) ? ['resume', dir] : [...args, '--out', dir];
    const { status } = spawnSync(process.execPath, [THIS_COMMAND, ...command, ...flags], { stdio: [0, 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  return dir;
}

/**
 * Runs the study, or goes on with it, and gives its summary. One that is complete is only read. `heldAgainst` gives
 * the comparisons that it would have with another baseline.
 */
export function judge(name, ...args) {
  const dir = finish(name, args);
  const manifest = readManifest(dir);
  const runs = readRuns(dir, manifest);
  const summary = summarise(dir, manifest, runs);
  console.log(`${name}: ${describeEffort(summary.runs)}`);
  const kept = { [manifest.baseline]: summary };
  const heldAgainst = (baseline) => (kept[baseline] ??= summarise(dir, { ...manifest, baseline }, runs)).comparisons;
  return { ...summary, heldAgainst };
}

/** The same, but it gives each policy's sample: the rows of `daily.csv`, by run. */
export function conduct(name, ...args) {
  const { runs } = judge(name, ...args);
  const readDays = (run) => parse(readFileSync(join(dirOf(name), run.dir, 'daily.csv')), { columns: true, cast: true });
  const policies = [...new Set(runs.map(({ policy }) => policy))];
  return Object.fromEntries(policies.map((own) => [own, runs.filter(({ policy }) => policy === own).map(readDays)]));
}

/** Runs `windlass tune`, or goes on with it, and gives how each policy's settings fared. */
export function tune(name, ...args) {
  return readJson(finish(name, ['tune', ...args], 'comparison'), 'tuning.json').tuned;
}

function describeEffort(runs) {
  const total = (key) => sumOf(runs, (run) => run[key] ?? 0);
  const seconds = sumOf(['commitSeconds', 'dispatchSeconds', 'trialSeconds', 'warmupSeconds'], total);
  const worstGap = Math.max(...runs.map((run) => run.worstGap));
  return (
    `${total('sampledDays') || total('days')} days in ${Math.round(seconds)} s. Worst gap ${(100 * worstGap).toFixed(2)}%, ` +
    `${total('missedGaps')} missed, ${total('timeLimitsHit')} at the time limit, ` +
    `${total('unprovenWorstCases')} worst cases unproven, ${total('auditViolations')} audit violations.`
  );
}
