import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildCopperPlate } from '../../src/formulation/models/copper-plate.js';
import { buildSingleHour } from '../../src/formulation/models/single-hour.js';
import { InputError } from '../../src/input/faults/input-error.js';
import { readMatpowerDispatch } from '../../src/input/matpower/dispatch.js';
import { readPglibUc } from '../../src/input/pglib-uc/instance.js';
import { hourlyCsv, writeScenario } from '../support/files.js';
import { CASE } from '../support/matpower.js';
import { loadFile, horizonOf, range } from '../support/simulation.js';
import { Reading } from '../../src/input/files/reading.js';

const RUNS = Number(process.env.WINDLASS_MUTATIONS ?? 150);
const PIECES = [
  ...',;\t\n\r"\'[]{}()%#*&:=-./\\ \0é',
  ...[
    '',
    '0',
    '-1',
    '1e999',
    '1e-320',
    '99999999999',
    'NaN',
    'Inf',
    'null',
    'true',
    '...',
    '__proto__',
    'constructor',
    '<<',
    '*a',
    '&a ',
    '!!binary ',
    '[]',
    '{}',
    '24:00',
    'Z',
    '25',
    '9999',
  ],
];

/** Replaces, repeats or moves a word or a line, or cuts the file short. */
const mutation = fc.tuple(
  fc.constantFrom('word', 'word', 'word', 'swap', 'insert', 'drop', 'repeat', 'cut'),
  fc.noBias(fc.nat()),
  fc.noBias(fc.nat()),
  fc.constantFrom(...PIECES),
);
function mutate(text, [kind, place, other, piece]) {
  const parts = ['drop', 'repeat'].includes(kind) ? text.split(/(?<=\n)/) : text.split(/\b/);
  const at = place % parts.length;
  if (kind === 'cut') return parts.slice(0, at).join('');
  const replaced = {
    word: piece,
    swap: parts[other % parts.length],
    insert: piece + parts[at],
    drop: '',
    repeat: parts[at] + parts[at],
  };
  return parts.with(at, replaced[kind]).join('');
}

const SCENARIO = `start: 2020-01-01
days: 1
timeZone: Europe/Berlin
csv: { gaps: interpolate, repeats: mean }
system:
  from: base.yaml
  loadProfile: { file: s.csv, column: mw }
  lineLimitScale: 2
  units: [{ id: 'g*', minUpHours: 2, initial: { online: true, mw: 5 } }]
  wind: [&a { id: w, bus: a, capacityMw: 30, forecastMw: { file: s.csv, column: mw } }, { <<: *a, id: v }]
uncertainty: { ensemble: [{ probability: 1, wind: { w: 3 } }] }
events: [{ outage: gas, at: 2020-01-01T03:00, hours: 1 }]
policies:
  one: { kind: hybrid, reserve: { importGroups: [{ lines: [tie], limitMw: 5 }] } }
  two: { kind: markov-interval, pairs: { w: gas } }
`;
const BASE = {
  buses: [{ id: 'a', area: 'x' }, { id: 'b' }],
  lines: [{ id: 'tie', from: 'a', to: 'b', reactancePu: -0.1, limitMw: 50 }],
  units: [
    {
      id: 'gas',
      bus: 'a',
      maxMw: 90,
      costCurve: [
        [0, 0],
        [90, 900],
      ],
      startCosts: [[1, 5]],
    },
  ],
  loads: [{ id: 'town', bus: 'b', forecastMw: 40 }],
  reserves: [{ id: 'spin', requirementMw: 1, areas: ['x'] }],
};
const GENERATOR = {
  must_run: 0,
  power_output_minimum: 1,
  power_output_maximum: 9,
  ramp_up_limit: 3,
  ramp_down_limit: 3,
  ramp_startup_limit: 3,
  ramp_shutdown_limit: 3,
  time_up_minimum: 2,
  time_down_minimum: 2,
  power_output_t0: 2,
  unit_on_t0: 1,
  time_down_t0: 0,
  time_up_t0: 5,
  startup: [{ lag: 2, cost: 5 }],
  piecewise_production: [
    { mw: 1, cost: 1 },
    { mw: 9, cost: 20 },
  ],
};
const periods = (name) =>
  [`Year,Month,Day,Period,${name}`, ...range(24).map((hour) => `2020,1,1,${hour + 1},5.5`)].join('\n');
const FILES = {
  'base.yaml': JSON.stringify(BASE, null, 1),
  's.csv': hourlyCsv({ mw: range(24) }),
  'local.csv': [
    'Title',
    'Date;Hour Ending;mw',
    ...range(25).map((hour) => `25.10.2020;${hour < 3 ? hour + 1 : hour};"1.00${hour % 9},5"`),
  ].join('\n'),
  'c.m': CASE,
  'uc.json': JSON.stringify(
    { time_periods: 2, demand: [3, 4], reserves: [0, 1], thermal_generators: { one: GENERATOR } },
    null,
    1,
  ),
  't/units.csv': 'id,maxMw,costCurve,fast,initial.online\ngas,90,"[[0,0],[90,900]]",true,0\noil,5,"[[0,0],[5,9]]",,\n',
  't/loads.csv': 'id,forecastMw,forecastMw.profile,forecastMw.peakMw\ntown,4,,\nmill,,rts,9\n',
  'r/bus.csv': 'Bus ID,Area,MW Load\n1,1,10\n2,1,5\n',
  'r/branch.csv': 'UID,From Bus,To Bus,X,Cont Rating,Tr Ratio,Perm OutRate,Duration\nA,1,2,0.1,90,0,0.2,9\n',
  'r/gen.csv':
    'GEN UID,Bus ID,Unit Type,Fuel,PMin MW,PMax MW,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,HR_avg_0,HR_incr_1,FOR,MTTR Hr,Min Up Time Hr,Min Down Time Hr,Ramp Rate MW/Min,' +
    'Start Time Hot Hr,Start Time Warm Hr,Start Time Cold Hr,Start Heat Hot MBTU,Start Heat Warm MBTU,Start Heat Cold MBTU,Non Fuel Start Cost $\n' +
    'g,1,CT,Oil,8,20,10,0.4,1,13000,9000,0.1,50,1,1,3,1,2,3,5,6,7,0\n',
  'r/timeseries_pointers.csv': 'Simulation,Object,Parameter,Data File\nDAY_AHEAD,1,MW Load,LOAD.csv\n',
  'r/load.csv': periods('1'),
};

const asScenario = (file) => horizonOf(loadFile(file)).actual.flatMap(({ loadMw, windMw }) => [...loadMw, ...windMw]);
const local = {
  start: '2020-10-25',
  timeZone: 'Europe/Berlin',
  system: { loads: [{ id: 1, forecastMw: { file: 'local.csv', column: 'mw' } }] },
};
test.each([
  ['case.yaml', SCENARIO, asScenario],
  ['base.yaml', SCENARIO, asScenario],
  ['s.csv', SCENARIO, asScenario],
  ['local.csv', local, asScenario],
  [
    'c.m',
    { system: 'c.m' },
    (file) => [
      ...asScenario(file),
      ...buildSingleHour(readMatpowerDispatch(new Reading(), join(file, '../c.m'))).problem.cost,
    ],
  ],
  ['uc.json', '', (file) => buildCopperPlate(readPglibUc(new Reading(), join(file, '../uc.json'))).problem.cost],
  ...['t/units.csv', 't/loads.csv'].map((name) => [name, { system: 't' }, asScenario]),
  ...['bus', 'branch', 'gen', 'timeseries_pointers', 'load'].map((name) => [
    `r/${name}.csv`,
    { system: 'r' },
    asScenario,
  ]),
])('a damaged %s gives finite numbers, or an error that names a file [slow]', (name, scenario, read) => {
  const file = writeScenario(scenario, FILES);
  const [folder, target] = [join(file, '..'), join(file, '..', name)];
  const valid = readFileSync(target, 'utf8');
  expect(read(file).length).toBeGreaterThan(0);
  let refusals = 0;
  fc.assert(
    fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
      writeFileSync(target, mutations.reduce(mutate, valid));
      try {
        return read(file).every(Number.isFinite);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusals += 1;
        return error.message.startsWith(folder);
      }
    }),
    { seed: 9, numRuns: RUNS },
  );
  expect(refusals).toBeGreaterThan(0);
});
