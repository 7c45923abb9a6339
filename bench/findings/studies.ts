import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { sumOf } from '../../src/grid/arrays.js';
import { RTS_GMLC } from '../support.js';

const file = (name) => `scenarios/findings/${name}.yaml`;

/**
 * Four equal farms that give these percents of the load of 1 June on average. With `--wind`, a study of single days
 * would scale each day on its own, and put many gigawatts behind a calm one.
 */
const farmsFor = (...percents) => ['--vary', `system.wind.*.capacityMw=${percents.map((each) => 14 * each).join(',')}`];

/** The command of each study. */
const STUDIES = {
  papavasiliou: ['sweep', file('papavasiliou'), '--wind', '0,14,30'],
  'papavasiliou-simple': [
    ...['sweep', file('papavasiliou'), '--wind', '14', '--policies', 'importance'],
    ...['--set', 'uncertainty.outages=none', '--set', 'system.lineLimitScale=100'],
  ],
  dvorkin: ['sweep', file('dvorkin'), ...farmsFor(10, 20, 30)],
  'dvorkin-slow': ['sweep', file('dvorkin'), ...farmsFor(30), '--set', 'system.units.oil100*.fast=false'],
  'dvorkin-switch': [
    ...['sweep', file('dvorkin'), ...farmsFor(10), '--policies', 'hybrid', '--replications', '8'],
    ...['--set', 'policies.hybrid.switchHour=search', '--set', 'solver.gap=0.003'],
    ...['--vary', 'market.valueOfLostLoad=1000,30000'],
  ],
  wang: ['sweep', file('wang'), ...farmsFor(10, 20, 30)],
  yang: ['compare', file('yang')],
  yan: ['sweep', file('yan'), ...farmsFor(5, 15, 25), '--detail'],
  season: ['sweep', file('season'), '--wind', '10,30,50'],
  'real-wind': ['compare', file('real-wind'), '--case', RTS_GMLC],
};

export const readRows = (path) => parse(readFileSync(path), { columns: true, cast: true });

/** Runs the study, or goes on with it. One that is complete is only read. */
export function conduct(name, flags) {
  const dir = join('reports/findings', name);
  const read = () => JSON.parse(readFileSync(join(dir, 'summary.json'), 'utf8'));
  if (!existsSync(join(dir, 'summary.json')) || !read().complete) {
    const args = existsSync(join(dir, 'study.json'))
      ? ['resume', dir]
      : [...STUDIES[name], '--trials', '0', '--out', dir];
    const { status } = spawnSync(process.execPath, ['dist/cli/main.js', ...args, ...flags], { stdio: [0, 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  const summary = read();
  const variantOf = ({ windShare, setting }) => JSON.stringify([windShare, setting]);
  const variants = [...new Set(summary.runs.map(variantOf))];
  const runs = (policy, variant = 0) =>
    summary.runs
      .filter((run) => run.policy === policy && variantOf(run) === variants[variant])
      .map((run) => ({ ...run, dir: join(dir, run.dir) }));
  const policies = [...new Set(summary.runs.map(({ policy }) => policy))];
  return {
    summary,
    /** Each wind share or setting, by its position. */
    variants: [...variants.keys()],
    /** The share of load that was asked for or, failing that, the one that blew. */
    windOf: (variant) => {
      const all = runs(policies[0], variant);
      return all[0].windShare ?? sumOf(all, (run) => run.windAvailableMwh) / sumOf(all, (run) => run.loadMwh);
    },
    policies,
    runs,
    /** The rows of `daily.csv`, by replication. */
    days: (...which) => runs(...which).map((run) => readRows(join(run.dir, 'daily.csv'))),
  };
}
