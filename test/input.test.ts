import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../src/input/input-error.js';
import { DATA, hasData, newFolder, windlass, writeScenario } from './support/files.js';
import { expectNear, horizonOf, load, range, run, sum } from './support/simulation.js';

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
  ['days: 1', 'days: 1\nevents: [{ outage: coal, at: 2020-01-01T03:00, hours: 1 }]', /no unit, line or link "coal"/],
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
])('the flags %j end in status 2, with no trace and no folder', async (flags, message) => {
  const out = join(newFolder(), 'out');
  const { status, stdout, stderr } = await windlass('run', writeScenario(GOOD), '--out', out, ...flags);
  expect([status, stdout, stderr, existsSync(out)]).toEqual([2, '', expect.stringMatching(message), false]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([',', ';', '\t'])('a series separated by %j is read', (sign) => {
  const rows = [
    '\uFEFFTime,mw',
    ...range(24).map((hour) => `2020-01-01 ${String(hour).padStart(2, '0')}:00,${hour}.5`),
  ];
  const scenario = load(GOOD.replace('forecastMw: 50', 'forecastMw: { file: s.csv, column: mw }'), {
    's.csv': rows.join('\r\n').replaceAll(',', sign),
  });
  expect(horizonOf(scenario).actual[3].loadMw).toEqual([3.5]);
});

test('every preset is valid', () => {
  expect(load({ system: 'rts24', policies: parse(readFileSync('config/policies.yaml', 'utf8')) }).policies.size).toBe(
    19,
  );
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

  test('is read with its worked costs, its battery and its seven products', async () => {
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

  test("costs about what Prescient's 2020-07-10 does", async () => {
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
