import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, scratchFile, show, windlass } from './support.js';

/** A solver may overlook its own limit, as in a long first relaxation. Up to this much later, its proof counts. */
const GRACE_SECONDS = 5;

/** The tuned search, HiGHS on its own and CBC, on the same model of each pglib-uc instance. */
export const search = () => compare(['rts_gmlc'], { gap: 0.01, capSeconds: 40, cbcCapSeconds: 180 });
export const tight = () => compare(['rts_gmlc'], { gap: 0.001, capSeconds: 30 });
export const large = () => compare(['ca', 'ferc'], { gap: 0.01, capSeconds: 150 });

function compare(folders, goal) {
  const goals = [goal, goal, { ...goal, capSeconds: goal.cbcCapSeconds ?? goal.capSeconds }];
  const instances = folders.flatMap((folder) =>
    readdirSync(join(DATA, 'pglib-uc', folder)).map((name) => {
      const [file, model] = [join(DATA, 'pglib-uc', folder, name), scratchFile('model.mps')];
      // Exporting would warm up the timed run, and add to its memory.
      own(file, { ...goal, capSeconds: 1 }, '--search', 'plain', '--export', model);
      const runs = [own(file, goals[0]), own(file, goals[1], '--search', 'plain'), cbc(model, goals[2])];
      const { bound, objective, peakMb } = runs[0];
      const row = [
        name.replace('.json', ''),
        ...runs.map((run, solver) => cellOf(run, goals[solver])),
        ...[bound, objective, peakMb].map(Math.round),
      ];
      console.error(row.join(' '));
      return { runs, row };
    }),
  );
  const totals = goals.map((its, solver) => {
    const runs = instances.map((instance) => instance.runs[solver]);
    const seconds = runs.reduce((sum, run) => sum + (isProven(run, its) ? run.seconds : its.capSeconds), 0);
    return `${runs.every((run) => isProven(run, its)) ? '' : '> '}${seconds.toFixed(1)}`;
  });
  show([
    ['Instance', 'Tuned, s', 'HiGHS, s', 'CBC, s', 'Our bound', 'Our cost', 'Our MB'],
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

/** Its time includes reading the model, as ours includes building it. */
function cbc(model, { gap, capSeconds }) {
  const startedMs = performance.now();
  const { stdout, error } = spawnSync(
    'cbc',
    [model, 'timeMode', 'elapsed', 'seconds', String(capSeconds), 'ratioGap', String(gap), 'solve'],
    { encoding: 'utf8', timeout: 1000 * (capSeconds + GRACE_SECONDS), killSignal: 'SIGKILL' },
  );
  if (error?.code === 'ETIMEDOUT') return {};
  if (error) throw new Error("this benchmark needs `cbc`, which is in Debian's coinor-cbc", { cause: error });
  const [objective, bound] = ['Objective value', 'Lower bound'].map(
    (name) => new RegExp(`^${name}: +(\\S+)`, 'm').exec(stdout)?.[1],
  );
  if (objective === undefined) return {};
  return { seconds: (performance.now() - startedMs) / 1000, gap: 1 - Number(bound ?? objective) / Number(objective) };
}
