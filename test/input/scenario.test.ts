import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { Ajv } from 'ajv';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readDocument } from '../../src/input/files/document.js';
import { InputError } from '../../src/input/faults/input-error.js';
import { DATA, hasData, hourlyCsv, newFolder, readJson, windlass, writeScenario } from '../support/files.js';
import { expectNear, faultsOf, horizonOf, load, range, run, sum } from '../support/simulation.js';
import { Reading } from '../../src/input/files/reading.js';

const GOOD = `start: 2020-01-01
days: 1
system:
  units:
    - { id: 007, maxMw: 100, marginalCost: 20 }
  wind:
    - { id: farm, capacityMw: 10, forecastMw: 5 }
  loads:
    - { id: town, forecastMw: 50 }
policies:
  plain: { kind: deterministic }
`;

test('ids are text', () => expect(load(GOOD).system.units[0].id).toBe('007'));

test.each([
  ['maxMw: 100', 'maxMW: 100', /case.yaml:5:18: system.units\[0\].maxMW: unknown key "maxMW"; did you mean "maxMw"/],
  ['maxMw: 100', 'maxMw: 100, minMw: 120', /:5:30: .*120 is above the unit's maxMw/],
  ['maxMw: 100', 'maxMw: 100, forcedOutageRate: 0.1', /outages need repairHours/],
  ['maxMw: 100', 'maxMw: 100, bus: north', /there is no bus "north"/],
  ['days: 1', 'days: two', /:2:1: days: must be a number, not "two"/],
  ['2020-01-01', '2020-02-30', /:1:1: start: must be a date/],
  ['forecastMw: 5 ', 'forecastMw: 11 ', /11 MW is above the capacity of 10/],
  ['forecastMw: 50', 'forecastMw: [1, 2]', /covers 2020-01-01T00:00 to 2020-01-01T01:00, but the simulation needs/],
  ['forecastMw: 50', 'forecastMw: { file: none.csv, column: a }', /there is no file .*none.csv/],
  ['deterministic', 'stochastik', /:11:12: .*did you mean "stochastic"/],
  ['deterministic', 'interval, scenarios: 3', /unknown key "scenarios"/],
  ['deterministic', 'interval, coverage: 90', /write 0.1 for 10%/],
  ['deterministic', 'hybrid, switchHour: 40', /beyond the horizon of 36/],
  ['deterministic', 'markov-interval, pairs: { farm: 7 }', /there is no unit "7"; did you mean "007"/],
  ['deterministic', 'stochastic, method: lagrangian, risk: { weight: 1 }', /needs the method extensive/],
  ['days: 1', 'days: 1\nuncertainty: { ensemble: [{ probability: 0.5, wind: { farm: 1 } }] }', /add up to 0.5/],
  [
    'days: 1',
    'days: 1\nevents: [{ outage: coal, at: 2020-01-01T03:00, hours: 1 }]',
    /no unit, other plant, line or link "coal"/,
  ],
  ['  loads:', '  hydro: [{ id: dam, minMw: 5, maxMw: 9, dailyEnergyMwh: 100 }]\n  loads:', /less than a day at minMw/],
  ['  loads:', '  reserves: [{ id: spin, requirementMw: 1, areas: [west] }]\n  loads:', /there is no area "west"/],
])('%j written as %j is refused with its place and cause', (good, bad, message) => {
  expect(() => load(GOOD.replace(good, bad))).toThrow(message);
  expect(() => load(GOOD.replace(good, bad))).toThrow(InputError);
});

test.each([
  [['--days', '0'], /--days 0: days: must be at least 1/],
  [['--policy', 'plane'], /did you mean "plain"/],
  [['--set', 'market.valueOfLostLod=3'], /did you mean "valueOfLostLoad"/],
  [['--workers', 'many'], /whole number/],
  [['--bogus'], /unknown option/],
])('the flags %j end in status 2, with no trace and no folder [slow]', async (flags, message) => {
  const out = join(newFolder(), 'out');
  const { status, stdout, stderr } = await windlass('run', writeScenario(GOOD), '--out', out, ...flags);
  expect([status, stdout, stderr, existsSync(out)]).toEqual([2, '', expect.stringMatching(message), false]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('all faults are reported at once, and none that only follows from another', () => {
  const scenario = GOOD.replace(
    'days: 1',
    'days: 1\nseeed: 2\nevents: [{ outage: coal, at: 2020-01-01T03:00, hours: 1 }]',
  )
    .replace('marginalCost: 20', 'marginalCost: cheap, bus: north')
    .replace('forecastMw: 5 ', 'forecastMw: 11 ')
    .replace('forecastMw: 50', 'forecastMw: { file: s.csv, column: mw }')
    .replace('deterministic }', 'hybrid, switchHour: 99 }');
  const csv = hourlyCsv({ mw: range(24).map((hour) => (hour === 3 || hour === 9 ? 'x' : 5)) });
  expect(faultsOf(() => load(scenario, { 's.csv': csv }))).toEqual(
    [
      /"seeed"/,
      /marginalCost: must be a number/,
      /no bus "north"/,
      /s.csv:5: /,
      /s.csv:11: /,
      /above the capacity/,
      /"coal"/,
      /switchHour/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  ['forecastMw: 50', 'forecastMw: 120', /Capacity is below peak load: without wind there are 100 MW for 120 MW/],
  ['forecastMw: 50', 'forecastMw: 50000', /Is it in kW/],
  ['maxMw: 100', 'maxMw: 100000', /may be in kW instead of MW: 007/],
  [
    'capacityMw: 10, forecastMw: 5',
    `capacityMw: 1000, forecastMw: [${Array(24).fill(0.5)}]`,
    /never reach 2% .*: farm/,
  ],
  ['marginalCost: 20', 'marginalCost: 20000', /more than the value of lost load.*: 007/],
])('%j written as %j is warned of', (good, odd, warning) => {
  expect(load(GOOD).warnings.join()).not.toMatch(warning);
  expect(load(GOOD.replace(good, odd)).warnings.join()).toMatch(warning);
});

test('an island with load and no supply is warned of', () => {
  const system = {
    buses: [{ id: 'a' }, { id: 'b' }, { id: 'empty' }],
    units: [{ id: 'gas', bus: 'a', maxMw: 9, marginalCost: 1 }],
    loads: [{ id: 'town', bus: 'b', forecastMw: 1 }],
  };
  expect(load({ system }).warnings).toContainEqual(expect.stringMatching(/island with no supply.*: b\.$/));
});

test.each(['utf8', 'utf16le', 'utf16be', 'cp1252'])('a scenario in %s is read, with or without a mark', (encoding) => {
  for (const addBOM of [false, true]) {
    const text = GOOD.replace('town', 'Köln–Süd').replaceAll('\n', '\r\n');
    const { system, warnings } = load('', { 'case.yaml': iconv.encode(text, encoding, { addBOM }) });
    expect(system.loads[0].id).toBe('Köln–Süd');
    expect(/case.yaml:9 is not UTF-8/.test(warnings.join())).toBe(encoding === 'cp1252');
  }
});

test('a farm of an ensemble may be named like a key', () => {
  const text = GOOD.replace('id: farm', 'id: path').replace(
    'days: 1',
    'days: 1\nuncertainty: { ensemble: [{ probability: 1, wind: { path: 4 } }] }',
  );
  expect(load(text).series.ensemble[0].windMw[0].scale).toBe(4);
});

const laughs = range(30).map((level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`);
test.each([
  ['a repeated key', `${GOOD}days: 2`, /:12:1: the key "days" is there twice/],
  ['a second document', `${GOOD}---\ndays: 2`, /:12:1: a second document/],
  ['no text', '# nothing', /case.yaml: the file is empty/],
  ['an alias of itself', 'a: &a [*a]', /:1:8: no anchor &a ends above/],
  [
    'aliases that multiply',
    ['a0: &a0 x', ...laughs].join('\n'),
    /the aliases expand to more values than the limit of 1,000,000/,
  ],
  ['deep nesting', '['.repeat(1e4), /:1:\d+: lists and maps are nested beyond the limit of 40/],
])('a file with %s is refused', (_, text, message) => expect(() => load(text)).toThrow(message));

describe('a JSON file', () => {
  const read = (text) => {
    const file = join(newFolder(), 'case.json');
    writeFileSync(file, text);
    return readDocument(new Reading(), file).value;
  };

  test.each([
    ['// top\n{ "days": 1 }', '1:1'],
    ['{\n  // why\n  "days": 1 }', '2:3'],
    ['{ "days": 1 // why\n}', '1:13'],
    ['{ "name": "a" /* why */ }', '1:15'],
  ])('%j is refused at its comment', (text, place) =>
    expect(() => read(text)).toThrow(`case.json:${place}: JSON has no comments`),
  );

  test.each([
    ['{ "name": "a // b" }', { name: 'a // b' }],
    ['{ "id": 1.10, "units": [7, "8"], "maxMw": 1.10 }', { id: '1.10', units: ['7', '8'], maxMw: 1.1 }],
    ['{ "note": "\\": ", "more": [{ "on": true }, null] }', { note: '": ', more: [{ on: true }, null] }],
  ])('%j is read as typed', (text, value) => expect(read(text)).toEqual(value));

  test.each([
    ['{ "a": { "days": 1,\n "days" : 2 } }', 'case.json:2:2: the key "days" is there twice'],
    ['{ "__proto__": {} }', 'case.json:1:3: "__proto__" cannot be used'],
    [`${'['.repeat(50)}${']'.repeat(50)}`, 'nested beyond the limit of 40'],
  ])('%j is refused, though it is valid JSON', (text, message) => expect(() => read(text)).toThrow(message));
});

test('a file, a system or a model that is too large is refused', () => {
  expect(() => load('#'.repeat(16e6 + 1))).toThrow(/16000001 bytes are above the limit of 16,000,000/);
  const buses = range(5001).map((id) => ({ id }));
  expect(() => load({ system: { buses, loads: [{ id: 1, bus: 1, forecastMw: 1 }] } })).toThrow(
    /buses: .* limit of 5,000/,
  );
  // (26 units + 24 buses / 4) x 36 hours x 1,000 scenarios
  const policies = { huge: { kind: 'stochastic', scenarios: 1000 } };
  expect(() => load({ system: 'rts24', policies })).toThrow(/policies.huge: .* 1,152,000 unit-hours/);
  expect(load({ system: 'rts24', policies: { parts: { ...policies.huge, method: 'lagrangian' } } }).policies.size).toBe(
    1,
  );
});

test('init writes a valid scenario, a schema that tells good from bad, and overwrites nothing [slow]', async () => {
  const dir = join(newFolder(), 'new');
  expect((await windlass('init', dir)).status).toBe(0);
  const text = readFileSync(join(dir, 'scenario.yaml'), 'utf8');
  const uncommented = text.replace(/^( *)# (?=(\s*- | {4}|wind:|storage:|units:|timeZone:|stochastic:|mine:))/gm, '$1');
  const scenario = load(uncommented.replace('days: 366', 'days: 1'), {
    'policy.mjs': readFileSync(join(dir, 'policy.mjs')),
    'wind.csv': hourlyCsv({ forecast: Array(72).fill(90), actual: Array(72).fill(80) }),
  });
  expect([scenario.system.wind.length, scenario.system.storage.length, scenario.policies.size]).toEqual([6, 1, 5]);

  const fits = new Ajv({ strict: false }).compile(readJson(join(dir, 'scenario.schema.json')));
  const cases = [
    ...readdirSync('test/cases', { recursive: true }).map((name) => join('test/cases', name)),
    ...readdirSync('scenarios').map((name) => join('scenarios', name)),
  ];
  const valid = [
    text,
    uncommented,
    GOOD,
    ...cases.filter((name) => name.endsWith('.yaml')).map((name) => readFileSync(name, 'utf8')),
  ];
  expect(valid.filter((yaml) => !fits(parse(yaml, { merge: true })))).toEqual([]);
  for (const [good, bad] of [
    ['maxMw', 'maxMW'],
    ['deterministic', 'other'],
    ['days: 1', 'days: 0'],
  ]) {
    expect(fits(parse(GOOD.replace(good, bad)))).toBe(false);
  }
  expect(await windlass('init', dir)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/scenario.yaml: this is there already/),
  });
});

test('every preset is valid', () => {
  const policies = parse(readFileSync('config/policies.yaml', 'utf8'));
  expect([...load({ system: 'rts24', policies }).policies.keys()]).toEqual(Object.keys(policies));
});

test('rts24 has the published peak, and a line that binds on a windy day', async () => {
  expectNear(sum(horizonOf(load({ system: 'rts24', start: '2019-12-17' })).actual[17].loadMw), 2850);
  const { scenario, intervals } = await run({
    system: 'rts24',
    windShare: 0.5,
    uncertainty: { outages: 'none', windModel: { capacityFactor: 0.8 } },
    solver: { gap: 0.1 },
  });
  const loadings = intervals.flatMap(({ realTime }) =>
    realTime.lineMw.map((mw, line) => Math.abs(mw) / scenario.system.lines[line].limitMw),
  );
  expectNear(Math.max(...loadings), 1, 1e-6);
});

describe.skipIf(!hasData)('RTS-GMLC', () => {
  const system = join(DATA, 'rts-gmlc');

  test('is read with its worked costs, its battery and its seven products [slow]', async () => {
    const read = JSON.parse(
      (await windlass('check', writeScenario({ system, market: { reserveProducts: true } }), '--json')).stdout,
    ).system;
    for (const [id, atMinimum, atMaximum, coldStart] of [
      ['101_CT_1', 1085.8, 2298.1, 51.7],
      ['101_STEAM_3', 841.6, 1596.5, 11172],
      ['107_CC_1', 4772.5, 9738.4, 28046.7],
    ]) {
      const { costCurve, startCosts } = read.units.find((unit) => unit.id === id);
      [costCurve[0], costCurve.at(-1), startCosts.at(-1)].forEach(([, cost], index) =>
        expectNear(cost, [atMinimum, atMaximum, coldStart][index], 0.06),
      );
    }
    expect(['buses', 'lines', 'links', 'units', 'reserves'].map((list) => read[list].length)).toEqual([
      73, 120, 1, 73, 7,
    ]);
    expect(read.storage).toMatchObject([{ powerMw: 50, energyMwh: 150, initialMwh: 75 }]);
  });

  test("costs about what Prescient's 2020-07-10 does [slow]", async () => {
    const { days, intervals } = await run({
      system,
      start: '2020-07-10',
      uncertainty: { outages: 'none' },
      policies: { ten: { kind: 'deterministic', reserve: { loadFraction: 0.1 } } },
    });
    expectNear(days[0].accounts.totalCost, 1.95e6, 0.04 * 1.95e6);
    expect(intervals.map(({ clockHour }) => clockHour % 24)).toEqual(range(24));
  });
});
