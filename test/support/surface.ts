import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lastValueFrom, toArray } from 'rxjs';
import { parse } from 'yaml';

const POLICIES = {
  deterministic: { kind: 'deterministic' },
  'perfect-foresight': { kind: 'perfect-foresight' },
  stochastic: { kind: 'stochastic', scenarios: 2, draws: 20 },
  lagrangian: { kind: 'stochastic', scenarios: 2, draws: 20, method: 'lagrangian' },
  interval: { kind: 'interval' },
  hybrid: { kind: 'hybrid', scenarios: 2, draws: 20 },
  'robust-correlated': { kind: 'robust-correlated' },
  'robust-curtailment': { kind: 'robust-curtailment' },
  'markov-interval': { kind: 'markov-interval', states: 2 },
  module: { kind: 'module', path: 'policy.mjs' },
};
const SCENARIO = {
  start: '2020-01-01',
  days: 1,
  market: { horizonHours: 24 },
  uncertainty: { outages: 'none' },
  events: [{ outage: 'spare', at: '2020-01-01T05:00', hours: 2 }],
  system: {
    units: ['coal', 'spare'].map((id) => ({ id, maxMw: 100, marginalCost: 20 })),
    wind: [{ id: 'farm', capacityMw: 20, forecastMw: 10, actualMw: 8 }],
    storage: [{ id: 'cell', powerMw: 1, energyMwh: 2 }],
    reserves: [{ id: 'spin', requirementMw: 4 }],
    loads: [{ id: 'town', forecastMw: 50 }],
  },
  policies: POLICIES,
};

/** The dotted path of every key. Lists count as their entries. */
const keysOf = (value, above = '') =>
  Array.isArray(value)
    ? value.flatMap((entry) => keysOf(entry, above))
    : Object.entries(typeof value === 'object' && value ? value : {}).flatMap(([key, inner]) => [
        above + key,
        ...keysOf(inner, `${above}${key}.`),
      ]);

const schemaKeys = (schema, above = '') => [
  ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
    above + key,
    ...schemaKeys(inner, `${above}${key}.`),
  ]),
  ...[schema.anyOf, schema.oneOf, schema.items, schema.additionalProperties]
    .flat()
    .flatMap((inner) => (inner ? schemaKeys(inner, above) : [])),
];

/** Every name that the package built in `root` offers to programs, by kind. It writes into the empty `folder`. */
export async function surfaceOf(root, folder) {
  const windlass = (...args) =>
    execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args], {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  const from = (path) => import(pathToFileURL(join(root, 'dist', path)).href);
  const library = await from('index.js');
  const { commands } = (await from('cli/program.js')).createProgram();
  windlass('init', '.');
  writeFileSync(join(folder, 'case.json'), JSON.stringify(SCENARIO));
  const flags = ['--wind', '10,20', '--vary', 'market.curtailmentCost=0,1', '--policies', 'deterministic,interval'];
  const sweep = JSON.parse(windlass('sweep', 'case.json', '--json', '--out', 'sweep', '--workers', '1', ...flags));
  const { runs } = JSON.parse(windlass('compare', 'case.json', '--json', '--out', 'all', '--workers', '1', '--detail'));
  const header = (dir, name) => readFileSync(join(folder, 'all', dir, name), 'utf8').split('\n')[0];
  const tables = readdirSync(join(folder, 'all', runs[0].dir)).filter((name) => /(?<!daily)\.csv$/.test(name));

  const scenario = library.loadScenario(join(folder, 'case.json'));
  const seen = {};
  const policy = (day) => {
    const model = day.newModel();
    Object.assign(seen, { day, dispatch: model.addDispatch(), plan: model.solve() });
    seen.model = Object.fromEntries(Object.getOwnPropertyNames(Object.getPrototypeOf(model)).map((name) => [name, 0]));
    return seen.plan;
  };
  const events = await lastValueFrom(library.simulate(scenario, { policy }).pipe(toArray()));
  const declared = readFileSync(join(root, 'dist/index.d.ts'), 'utf8').matchAll(/^export (?:type )?\{(.*)\}/gm);
  const names = {
    exports: Object.keys(library),
    types: [...declared].flatMap(([, list]) => list.split(',').map((name) => name.trim().split(' ').at(-1))),
    flags: commands.flatMap((command) => [
      command.name(),
      ...command.options.map(({ long }) => `${command.name()} ${long}`),
    ]),
    scenarioKeys: schemaKeys(JSON.parse(readFileSync(join(folder, 'scenario.schema.json'), 'utf8'))),
    summaryKeys: keysOf(sweep),
    scenario: keysOf(scenario),
    events: events.flatMap((event) => keysOf(event, `${event.type}.`)),
    policy: keysOf({ ...seen, day: { ...seen.day, system: 0 } }),
  };
  return {
    names: Object.fromEntries(Object.entries(names).map(([kind, list]) => [kind, [...new Set(list)].sort()])),
    headers: Object.fromEntries([
      ...tables.map((name) => [name, header(runs[0].dir, name)]),
      ...runs.map(({ policy, dir }) => [`daily.csv of ${policy}`, header(dir, 'daily.csv')]),
    ]),
    presets: parse(readFileSync(join(root, 'config/policies.yaml'), 'utf8')),
  };
}
