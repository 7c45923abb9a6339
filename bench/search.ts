import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, scratchFile, show, windlass } from './support.js';

const CAP_SECONDS = Number(process.env.WINDLASS_CAP_SECONDS ?? 60);
/** A solver that overlooks its own limit, as in a long first relaxation, is ended this much later. */
const GRACE_SECONDS = 10;

/** The tuned search, HiGHS on its own and CBC, on the same model of each pglib-uc instance. */
export const search = () => compare(0.01, ['rts_gmlc', 'ca', 'ferc']);
export const tight = () => compare(0.001, ['rts_gmlc', 'ca', 'ferc']);

function compare(gap, folders) {
  const instances = folders.flatMap((folder) =>
    readdirSync(join(DATA, 'pglib-uc', folder)).map((name) => {
      const [file, model] = [join(DATA, 'pglib-uc', folder, name), scratchFile('model.mps')];
      const runs = [own(file, gap, '--export', model), own(file, gap, '--search', 'plain'), cbc(model, gap)];
      const row = [`${folder}/${name.replace('.json', '')}`, ...runs.map((run) => cellOf(run, gap))];
      console.error(row.join(' '));
      return { folder, runs, row };
    }),
  );
  const rts = instances.filter(({ folder }) => folder === 'rts_gmlc');
  const totals = [0, 1, 2].map((solver) => {
    const runs = rts.map((instance) => instance.runs[solver]);
    const seconds = runs.reduce((sum, run) => sum + (isProven(run, gap) ? run.seconds : CAP_SECONDS), 0);
    return `${runs.every((run) => isProven(run, gap)) ? '' : '> '}${seconds.toFixed(1)}`;
  });
  show([['Instance', 'Tuned, s', 'HiGHS, s', 'CBC, s'], ...instances.map(({ row }) => row), ['RTS days', ...totals]]);
}

const isProven = (run, gap) => run.gap <= gap + 1e-8;

function cellOf(run, gap) {
  if (isProven(run, gap)) return run.seconds.toFixed(1);
  return `> ${CAP_SECONDS} (${run.gap === undefined ? 'no schedule' : `${(100 * run.gap).toFixed(2)}%`})`;
}

function own(file, gap, ...flags) {
  try {
    return windlass('solve', file, '--gap', String(gap), '--time-limit', String(CAP_SECONDS), ...flags);
  } catch (error) {
    if (error.message.includes('before it had any schedule')) return {};
    throw error;
  }
}

/** Its time includes reading the model, as ours includes building it. */
function cbc(model, gap) {
  const startedMs = performance.now();
  const { stdout, error } = spawnSync(
    'cbc',
    [model, 'timeMode', 'elapsed', 'seconds', String(CAP_SECONDS), 'ratioGap', String(gap), 'solve'],
    { encoding: 'utf8', timeout: 1000 * (CAP_SECONDS + GRACE_SECONDS), killSignal: 'SIGKILL' },
  );
  if (error?.code === 'ETIMEDOUT') return {};
  if (error) throw new Error("this benchmark needs `cbc`, which is in Debian's coinor-cbc", { cause: error });
  const [objective, bound] = ['Objective value', 'Lower bound'].map(
    (name) => new RegExp(`^${name}: +(\\S+)`, 'm').exec(stdout)?.[1],
  );
  if (objective === undefined) return {};
  return { seconds: (performance.now() - startedMs) / 1000, gap: 1 - Number(bound ?? objective) / Number(objective) };
}
