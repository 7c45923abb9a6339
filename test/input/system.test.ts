import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DATA, hasData, hourlyCsv, newFolder, windlass, writeScenario } from '../support/files.js';
import { CASE } from '../support/matpower.js';
import { loadFile, expectNear, horizonOf, load, range, sum } from '../support/simulation.js';
import { randomLimited } from '../support/random-limits.js';

const BASE = `buses: [{ id: a }, { id: b }]
lines: [{ id: tie, from: a, to: b, reactancePu: 0.1, limitMw: 50, emergencyLimitMw: 60 }]
units:
  - { id: gas1, bus: a, maxMw: 100, costCurve: [[0, 0], [100, 3000]], rampMwPerHour: 10 }
  - { id: gas2, bus: a, maxMw: 80, marginalCost: 40 }
  - { id: coal, bus: b, maxMw: 60, marginalCost: 20 }
wind: [{ id: old, bus: a, capacityMw: 30, forecastMw: { file: s.csv, column: mw } }]
loads: [{ id: town, bus: a, forecastMw: 40 }, { id: mill, bus: b, forecastMw: 10 }]
`;
const FILES = {
  'base/base.yaml': BASE,
  'base/s.csv': hourlyCsv({ mw: range(24) }),
  's.csv': hourlyCsv({ mw: range(24).map((hour) => (hour === 1 ? 8 : 2)) }),
};
const overlaid = (overlay, files = {}) =>
  load({ system: { from: 'base/base.yaml', ...overlay } }, { ...FILES, ...files });

describe('an overlay', () => {
  test('changes, adds and removes, and each path is seen from its own file', () => {
    const scenario = overlaid({
      units: [
        { id: 'gas*', minUpHours: 3 },
        { id: 'gas1', marginalCost: 25, rampMwPerHour: null },
        { id: 'coal', remove: true },
      ],
      lines: [{ id: 'tie', limitMw: 70 }],
      wind: [{ id: 'new', bus: 'b', capacityMw: 9, forecastMw: { file: 's.csv', column: 'mw' } }],
      storage: [{ id: 'cell', bus: 'b', powerMw: 1, energyMwh: 2 }],
    });
    expect(scenario.system).toMatchObject({
      units: [
        { id: 'gas1', minUpHours: 3, rampUpMwPerHour: Infinity, costCurve: [{ mw: 0 }, { costPerHour: 2500 }] },
        { id: 'gas2', minUpHours: 3, maxMw: 80 },
      ],
      lines: [{ limitMw: 70, emergencyLimitMw: 70, reactancePu: 0.1 }],
      storage: [{ id: 'cell', bus: 1 }],
    });
    expect(horizonOf(scenario).forecast.hours[5].windMw).toEqual([5, 2]);
  });

  test('shapes and scales all loads and limits, through another overlay', () => {
    const files = {
      'middle.yaml': 'from: base/base.yaml\nloadProfile: { file: s.csv, column: mw }\nlineLimitScale: 0.5',
    };
    const scenario = overlaid({ from: 'middle.yaml', loadScale: 2 }, files);
    expect(
      horizonOf(scenario)
        .actual.slice(0, 2)
        .map(({ loadMw }) => loadMw),
    ).toEqual([
      [20, 5],
      [80, 20],
    ]);
    expect(scenario.system.lines[0]).toMatchObject({ limitMw: 25, emergencyLimitMw: 30 });
    expect(horizonOf(overlaid({ loadProfile: range(24).map((hour) => (hour ? 1 : 0.5)) })).actual[0].loadMw).toEqual([
      20, 5,
    ]);
    // Week 1, a Wednesday, at midnight in winter.
    expectNear(sum(horizonOf(overlaid({ loadProfile: 'rts' })).actual[0].loadMw), 50 * 0.862 * 0.98 * 0.67, 1e-9);
  });

  test('is made by --set on a system that is only named', () => {
    const { system } = loadFile(writeScenario({ system: 'rts24' }), [
      { key: 'system.lineLimitScale', text: '2', source: '' },
    ]);
    expect(system.lines[0].limitMw).toBe(350);
  });

  test.each([
    [{ units: [{ id: 'gas2', minMw: 90 }] }, /case.yaml:1:\d+: system.units\[0\].minMw: 90 is above/],
    [{ units: [{ id: 'gas1', maxMw: 120 }] }, /base.yaml:4:\d+: units\[0\].costCurve: the curve runs from/],
    [
      { units: [{ id: 'caol', minMw: 9 }] },
      /units\[0\].maxMw \(new, as "caol" is not in the base\): this key is required/,
    ],
    [{ units: [{ id: 'caol', remove: true }] }, /nothing in units matches "caol"; did you mean "coal"/],
    [{ units: [{ id: 'oil*', fast: true }] }, /nothing in units matches "oil\*"/],
    [{ units: [{ id: 'coal' }, { id: 'coal' }] }, /units\[1\].id: duplicate id "coal"/],
    [{ loadProfile: 'rst' }, /system.loadProfile: there is no profile "rst"; did you mean "rts"/],
    [{ loadProfil: 'rts' }, /did you mean "loadProfile"/],
    [{ from: 'loop.yaml' }, /loop.yaml:1:1: from: .*loop.yaml starts from itself/],
  ])('%j is refused where it was written', (overlay, message) => {
    expect(() => overlaid(overlay, { 'loop.yaml': 'from: loop.yaml' })).toThrow(message);
  });
});

describe('a folder of tables', () => {
  const TABLES = {
    't/Units.CSV':
      'Our fleet\n\nID;Max Mw;marginalcost;costCurve;fast;initial.online;initial.mw\n1.10;1.200,5;20,5;;TRUE;;\n01;50;;[[0, 0], [50, 900]];no;1;7\n',
    't/loads.csv': 'id,forecastMw,forecastMw.file,forecastMw.column\ntown,30,,\nmill,,s.csv,mw\n',
    't/s.csv': FILES['s.csv'],
    't/generators.csv': 'id\n',
  };

  test('is read as a spreadsheet saves it, and a table that is not read is warned of', () => {
    const scenario = load({ system: 't' }, TABLES);
    expect(scenario.system.units).toMatchObject([
      { id: '1.10', maxMw: 1200.5, fast: true, initial: undefined, costCurve: [{}, { costPerHour: 20.5 * 1200.5 }] },
      { id: '01', fast: false, initial: { online: true, mw: 7 }, costCurve: [{}, { costPerHour: 900 }] },
    ]);
    expect(horizonOf(scenario).actual[1].loadMw).toEqual([30, 8]);
    expect(
      scenario.warnings.filter((warning) => /no list names them: [^,]*generators.csv\.$/.test(warning)),
    ).toHaveLength(1);
  });

  test.each([
    ['Max Mw', 'maxM', /Units.CSV:3: unknown column "maxM"; did you mean "maxMw"/],
    ['01;50', '01;fifty', /Units.CSV:5: column "maxMw": must be a number, not "fifty"/],
    ['01;50', '1.10;50', /Units.CSV:5: column "id": duplicate id/],
    ['900]]', '900]', /Units.CSV:5: column "costCurve": /],
  ])('with %j as %j is refused', (good, bad, message) => {
    expect(() => load({ system: 't' }, { ...TABLES, 't/Units.CSV': TABLES['t/Units.CSV'].replace(good, bad) })).toThrow(
      message,
    );
  });
});

describe('convert [slow]', () => {
  async function expectSameAfterConverting(scenario, files = {}, targets = ['tables', 'new/system.yaml']) {
    const file = writeScenario(scenario, files);
    const before = loadFile(file);
    const folder = newFolder();
    for (const target of targets) {
      expect(await windlass('convert', file, join(folder, target))).toMatchObject({ status: 0 });
      const after = load({ ...scenario, csv: {}, system: join(folder, target) });
      expect(after.system).toEqual(before.system);
      expect(horizonOf(after).actual).toEqual(horizonOf(before).actual);
    }
    return folder;
  }

  test('keeps awkward ids, series and settings, lets no formula through, and overwrites nothing', async () => {
    const units = ['=1+1', "'=x", '007', ' a, "b"\n', '#1', 'true', '[1]'].map((id) => ({
      id,
      bus: 'a',
      maxMw: 1.234,
      marginalCost: -5,
      initial: { online: false },
    }));
    const wind = [{ id: 'new', bus: 'b', capacityMw: 5, forecastMw: { file: 's.csv', column: 'mw' } }];
    const reserves = [{ id: 'spin', requirementMw: range(24), units: ['007', 'coal'] }];
    const system = {
      from: 'base/base.yaml',
      baseMva: 50,
      units,
      wind,
      reserves,
      loadProfile: 'own',
      profiles: { own: { hourlyPercent: range(24) } },
    };
    const folder = await expectSameAfterConverting({ system, csv: { outOfRange: 'clip' } }, FILES);
    expect(readFileSync(join(folder, 'tables/units.csv'), 'utf8')).not.toMatch(/^"?=/m);
    for (const target of ['tables', 'new/system.yaml'])
      expect((await windlass('convert', 'rts24', join(folder, target))).status).toBe(2);
  });

  test('keeps rts24', () => expectSameAfterConverting({ system: 'rts24' }, {}, ['tables']));
  test('keeps a MATPOWER case', () => expectSameAfterConverting({ system: 'c.m' }, { 'c.m': CASE }, ['c.yml']));
  test.skipIf(!hasData)('keeps RTS-GMLC', () =>
    expectSameAfterConverting({ system: join(DATA, 'rts-gmlc'), market: { reserveProducts: true } }, {}, ['tables']),
  );
});

test("a table's remarks are skipped with a warning, and its row of totals is refused", () => {
  const read = (lastRow) =>
    load(
      { system: { from: 't', loads: [{ id: 'town', forecastMw: 9 }] } },
      { 't/units.csv': `id,maxMw,marginalCost,Remarks\na,10,1,old\nb,20,2,\n${lastRow}` },
    );
  expect(() => read('Total,30,3,')).toThrow(/units.csv:4: column "maxMw": this is the total of the rows above/);
  const { system, warnings } = read('Total,50,7,an oil company');
  expect(system.units.map(({ maxMw }) => maxMw)).toEqual([10, 20, 50]);
  expect(warnings.join()).toMatch(/units.csv:1: column "Remarks" is not read/);
});

test('--set reaches the entries of a named system, by id and by pattern', () => {
  const read = (...pairs) =>
    loadFile(
      writeScenario({ system: 'base/base.yaml', market: { horizonHours: 24 } }, FILES),
      pairs.map(([key, text]) => ({ key: `system.units.${key}`, text, source: 'the flag' })),
    );
  const { units } = read(['gas*.minUpHours', '4'], ['coal.maxMw', '70'], ['coal.minUpHours', '9']).system;
  expect(units.map(({ minUpHours, maxMw }) => [minUpHours, maxMw])).toEqual([
    [4, 100],
    [4, 80],
    [9, 70],
  ]);
  expect(() => read(['cole.minMw', '5'])).toThrow(/"cole" is not in the base/);
});

test.each(['tables', 'one.yaml'])(
  'convert keeps fuels, trades, limits and all their series in %s [slow]',
  async (name) => {
    const [system, copy] = [randomLimited(3), join(newFolder(), name)];
    expect((await windlass('convert', writeScenario({ system }), copy)).status).toBe(0);
    const [given, copied] = [system, copy].map((each) => load({ system: each }));
    expect([copied.system, copied.series]).toEqual([given.system, given.series]);
  },
);

test.runIf(hasData)("RTS-GMLC's units emit what they burn, and an overlay's costs stay whole [slow]", () => {
  const unitOf = (id, carbonPrice, units = []) =>
    load({ system: { from: join(DATA, 'rts-gmlc'), units }, market: { carbonPrice } }).system.units.find(
      (unit) => unit.id === id,
    );
  // In gen.csv it burns 13,270 Btu/kWh at 30 MW and 5,284.8 MMBtu in a cold start, at $2.11399 and 210 lb each.
  const { costCurve, startCosts } = unitOf('101_STEAM_3', 50);
  const perMmbtu = 2.11399 + 50 * 210 * 0.00045359237;
  expectNear(costCurve[0].costPerHour, 30 * 13.27 * perMmbtu);
  expectNear(startCosts.at(-1).cost, 5284.8 * perMmbtu);
  for (const fields of [{}, { fuel: 'NG' }, { fuel: 'wood' }]) {
    const unit = unitOf('101_STEAM_3', 0, [{ id: '101_STEAM_3', maxMw: 90, marginalCost: 10, ...fields }]);
    expectNear(unit.costCurve.at(-1).costPerHour, 900);
  }
});
