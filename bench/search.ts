import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, scratchFile, show, windlass } from './support.js';

/** A solver may overlook its own limit, as in a long first relaxation. Up to this much later, its proof counts. */
const GRACE_SECONDS = 5;

/** The tuned search and its peers, on the same model of each pglib-uc instance. */
export const search = () => compare(['rts_gmlc'], { gap: 0.01, capSeconds: 40 });
export const tight = () => compare(['rts_gmlc'], { gap: 0.001, capSeconds: 30 });
export const large = () => compare(['ca', 'ferc'], { gap: 0.01, capSeconds: 150 });

const isInstalled = (program) => spawnSync(program, ['--version'], { input: '' }).error === undefined;

function compare(folders, goal) {
  const model = scratchFile('model.mps');
  const solvers = Object.entries({
    Tuned: (file) => own(file, goal),
    'HiGHS in WebAssembly': (file) => own(file, goal, '--search', 'plain'),
    ...(isInstalled('highs') && { 'Native HiGHS': () => nativeHighs(model, goal) }),
    ...(isInstalled('cbc') && { CBC: () => cbc(model, goal) }),
  });
  if (solvers.length < 4) console.log('The peers highs and cbc take part only where they are on the path.');
  const instances = folders.flatMap((folder) =>
    readdirSync(join(DATA, 'pglib-uc', folder)).map((name) => {
      const file = join(DATA, 'pglib-uc', folder, name);
      // Exporting would warm up the timed run, and add to its memory.
      own(file, { ...goal, capSeconds: 1 }, '--search', 'plain', '--export', model);
      const runs = solvers.map(([, solve]) => solve(file));
      const { bound, objective, peakMb } = runs[0];
      const row = [
        name.replace('.json', ''),
        ...runs.map((run) => cellOf(run, goal)),
        ...[bound, objective, peakMb].map(Math.round),
      ];
      console.error(row.join(' '));
      return { runs, row };
    }),
  );
  const totals = solvers.map((_, solver) => {
    const runs = instances.map((instance) => instance.runs[solver]);
    const seconds = runs.reduce((sum, run) => sum + (isProven(run, goal) ? run.seconds : goal.capSeconds), 0);
    return `${runs.every((run) => isProven(run, goal)) ? '' : '> '}${seconds.toFixed(1)}`;
  });
  show([
    ['Instance', ...solvers.map(([name]) => `${name}, s`), 'Our bound', 'Our cost', 'Our MB'],
    ...instances.map(({ row }) => row),
    ['All', ...totals, '', '', ''],
  ]);
}

const isProven = (run, { gap, capSeconds }) => run.gap <= gap + 1e-8 && run.seconds <= capSeconds + GRACE_SECONDS;

function cellOf(run, goal) {
  if (isProven(run, goal)) return run.seconds.toFixed(1);
  return `> ${goal.capSeconds} (${run.gap === undefined ? 'no schedule' : `${(100 * run.gap).toFixed(2)}%`})`;
}

function own(file, { gap, capSeconds }, ...flags) {
  try {
    return windlass('solve', file, '--gap', String(gap), '--time-limit', String(capSeconds), ...flags);
  } catch (error) {
    if (error.message.includes('before it had any schedule')) return {};
    throw error;
  }
}

function cbc(model, goal) {
  const args = [model, 'timeMode', 'elapsed', 'seconds', goal.capSeconds, 'ratioGap', goal.gap, 'solve'];
  return peer('cbc', args, goal, /^Objective value: +(\S+)/m, /^Lower bound: +(\S+)/m);
}

function nativeHighs(model, goal) {
  const options = scratchFile('highs.txt');
  writeFileSync(
    options,
    `mip_rel_gap = ${goal.gap}\ntime_limit = ${goal.capSeconds}\nthreads = 1\nlog_file = ${scratchFile('highs.log')}\n`,
  );
  const args = ['--model_file', model, '--options_file', options];
  return peer('highs', args, goal, /^ +Primal bound +(-?\d\S*)/m, /^ +Dual bound +(\S+)/m);
}

/** Its time includes reading the model, as ours includes building it. The patterns find its objective and its bound. */
function peer(program, args, { capSeconds }, ...patterns) {
  const startedMs = performance.now();
  const { stdout, error } = spawnSync(program, args.map(String), {
    encoding: 'utf8',
    timeout: 1000 * (capSeconds + GRACE_SECONDS),
    killSignal: 'SIGKILL',
  });
  if (error?.code === 'ETIMEDOUT') return {};
  if (error) throw error;
  const [objective, bound] = patterns.map((pattern) => pattern.exec(stdout)?.[1]);
  if (objective === undefined) return {};
  return { seconds: (performance.now() - startedMs) / 1000, gap: 1 - Number(bound ?? objective) / Number(objective) };
}
