import { beforeAll, describe, expect, test } from 'vitest';
import { detailChunks } from '../../src/study/detail-tables.js';
import { auditOf, EXACT, expectNear, faultsOf, load, objective, range, run, sum } from '../support/simulation.js';

const PLAIN = { kind: 'deterministic' };
const only = (system, market = {}, policy = PLAIN) => ({
  ...EXACT,
  market: { ...EXACT.market, ...market },
  system,
  policies: { only: policy },
});
const town = [{ id: 'town', forecastMw: 100 }];
const farm = { id: 'farm', capacityMw: 150, forecastMw: 120, actualMw: 120 };
const coal = { id: 'coal', minMw: 30, maxMw: 100, marginalCost: 20, co2TonnesPerMwh: 1 };
const gas = { id: 'gas', minMw: 10, maxMw: 100, marginalCost: 50, co2TonnesPerMwh: 0.4 };
const running = [coal, gas].map((unit) => ({ ...unit, mustRun: true }));

/**
 * Inertia takes both units, and wind may serve half of the load. The cap then leaves 35 MW to coal and 15 to gas. A tonne
 * is worth (50 - 20) / (1 - 0.4) = $50, so their MWh costs $70, and that of load half as much.
 */
const LIMITED = {
  units: [coal, gas],
  wind: [farm],
  loads: town,
  limits: [
    { id: 'inertia', sum: 'online', of: { coal: 600, gas: 300 }, min: 800 },
    { id: 'share', sum: 'mw', of: { 'f*': 1 }, max: 0.5, perLoad: true },
    { id: 'cap', sum: 'co2Tonnes', of: { '*': 1 }, max: 24 * 41, per: 'day' },
  ],
};
const LIMITED_COST = 24 * (35 * 20 + 15 * 50);

test.each([
  { kind: 'perfect-foresight' },
  { kind: 'stochastic', scenarios: 2, draws: 20 },
  { kind: 'stochastic', scenarios: 2, draws: 20, method: 'lagrangian', maxIterations: 1 },
  { kind: 'interval' },
  { kind: 'hybrid', scenarios: 2, draws: 20, switchHour: 9 },
  { kind: 'robust-correlated' },
  { kind: 'markov-interval', states: 2 },
])('a day keeps its limits under %j', async (policy) => {
  const { days } = await run({ ...only(LIMITED, {}, policy), solver: { gap: 0.001 } });
  expectNear(days[0].accounts.totalCost, LIMITED_COST);
});

test('strategic curtailment commits so little wind that a gust stays within its share', async () => {
  const { days } = await run(only(LIMITED, {}, { kind: 'robust-curtailment', bandFraction: 0.1 }));
  const unitMw = 100 - 50 / 1.1;
  const coalMw = (41 - 0.4 * unitMw) / 0.6;
  expectNear(days[0].accounts.totalCost, 24 * (20 * coalMw + 50 * (unitMw - coalMw)));
});

test.each([{}, { lookAheadHours: 0 }, { realTimeMinutes: 20, intraday: true, horizonHours: 30 }])(
  'real time keeps the limits and the prices of the plan, with %j',
  async (market) => {
    const { days, intervals } = await run(only(LIMITED, market));
    expectNear(days[0].accounts.totalCost, LIMITED_COST);
    // In the last interval the cap leaves no choice, and a range of prices would do.
    for (const { price, limitPrice } of intervals.slice(0, 18).flatMap((own) => [own.dayAhead, own.realTime])) {
      expectNear(price[0], 35);
      [0, 70, 50].forEach((expected, limit) => expectNear(limitPrice[limit], expected));
    }
  },
);

test('a daily share of load is one of the true load, and moves the price of load', async () => {
  const loads = [{ id: 'town', forecastMw: 100, actualMw: 110 }];
  const limits = [{ id: 'share', sum: 'mw', of: { gas: 1 }, min: 0.4, per: 'day', perLoad: true }];
  const { days, intervals } = await run(only({ units: running, loads, limits }));
  expectNear(days[0].accounts.totalCost, 24 * 110 * (0.6 * 20 + 0.4 * 50));
  expectNear(intervals[5].dayAhead.price[0], 0.6 * 20 + 0.4 * 50);
});

test('what wind saves of a cap in the morning goes to the evening, and not to coal at once', async () => {
  const wind = [{ ...farm, forecastMw: 20, actualMw: range(24).map((hour) => (hour < 2 ? 40 : hour < 22 ? 20 : 0)) }];
  // The plan has 40 MW from each unit. Coal could burn the whole saving, and gas alone cannot make up for the lull.
  const units = [running[0], { ...running[1], maxMw: 50 }];
  const limits = [{ id: 'cap', sum: 'co2Tonnes', of: { '*': 1 }, max: 24 * 56, per: 'day' }];
  const { days } = await run(only({ units, wind, loads: town, limits }));
  expectNear(days[0].accounts.limitViolationCost, 0);
  expectNear(days[0].accounts.totalCost, 24 * 40 * (20 + 50), 30);
});

test.each([[{ of: { farm: 1 }, max: 0.6 }], [{ of: { gas: 1, oil: 1, cell: 1 }, min: 0.4 }]])(
  'a store is valued at what its output saves, and not at the price of load, under %j',
  async (fields) => {
    // Others must give 40 MW, and 60 in the last two hours. Gas fills the store, which then spares the oil.
    const system = {
      units: [
        { id: 'gas', maxMw: 50, marginalCost: 40 },
        { id: 'oil', maxMw: 50, marginalCost: 90 },
      ],
      wind: [farm],
      storage: [{ id: 'cell', powerMw: 5, energyMwh: 10 }],
      loads: [{ id: 'town', forecastMw: range(24).map((hour) => (hour < 22 ? 100 : 150)) }],
      limits: [{ id: 'share', sum: 'mw', perLoad: true, ...fields }],
    };
    const { days } = await run(only(system, { lookAheadHours: 0 }));
    expectNear(days[0].accounts.totalCost, (22 * 40 + 2 * 55) * 40 + 2 * 5 * 90);
  },
);

describe('a limit that is passed', () => {
  /** Coal alone emits 2,400 t. At $10 a tonne it is cheaper to pay than to burn gas. */
  const soft = { id: 'cap', sum: 'co2Tonnes', of: { '*': 1 }, max: 2000, per: 'day', violationCost: 10 };
  const least = { id: 'least', sum: 'mw', of: { gas: 1 }, min: 5, violationCost: 2 };
  const system = { units: [coal, gas], loads: town, limits: [soft, least] };
  const PENALTY = 400 * 10 + 24 * 5 * 2;

  test('is paid for once, and shows in limits.csv', async () => {
    const { scenario, days, intervals } = await run(only(system, { realTimeMinutes: 30 }));
    expectNear(days[0].accounts.penaltyCost, PENALTY);
    expectNear(days[0].accounts.limitViolationCost, PENALTY);
    expectNear(days[0].accounts.plannedCost, 48000 + PENALTY);
    const { rows } = detailChunks(scenario.system, intervals).find(({ file }) => file === 'limits.csv');
    expect(rows).toContain('2020-01-01T00:30,cap,100,0,');
    expect(rows).toMatch(/T23:30,cap,2400,400,10,,2000,2400,10\n.*T23:30,least,0,5,2,5,,0,2\n$/);
  });

  test('in the plan sets the price in real time all day', async () => {
    // Gas alone emits 960 t, so a MWh costs $50 and 0.4 t.
    const limits = [{ ...soft, max: 900, violationCost: undefined }];
    const { intervals } = await run(only({ ...system, limits }));
    for (const { realTime } of intervals) expectNear(realTime.price[0], 50 + 0.4 * 5000);
  });

  test.each([1, 23])('is paid for once by a hybrid that switches at hour %i', async (switchHour) => {
    const limits = [soft, { ...least, per: 'day', min: 24 * 5 }];
    expectNear(await objective({ system: { ...system, limits } }, { kind: 'hybrid', switchHour }), 48000 + PENALTY);
  });
});

test('twins are merged only where a limit counts them alike, and then count as many', async () => {
  const twin = (id) => ({ id, maxMw: 10, noLoadCost: 100, marginalCost: 90, fast: true });
  const limits = [{ id: 'some', sum: 'online', of: { 't*': 1, t1: 0 }, min: 2 }];
  const system = { units: [coal, ...['t1', 't2', 't3', 't4'].map(twin)], loads: town, limits };
  expectNear(await objective({ system }, { kind: 'stochastic', fastUnits: 'relaxed' }), 24 * (2000 + 2 * 100));
});

test('a unit that is free to keep online stops for a limit', async () => {
  const units = ['a', 'b'].map((id) => ({ id, maxMw: 100, marginalCost: 20 }));
  const limits = [{ id: 'one', sum: 'online', of: { '*': 1 }, max: 1 }];
  expectNear(await objective({ system: { units, loads: town, limits } }, PLAIN), 48000);
});

test('a least burn is met by output, and not by the steep part of a heat curve', async () => {
  // 400 MMBtu an hour take 50 MW at 6 and 10 MW at 10. Mixing the curve's ends would take only 50 MW.
  const heatCurve = [
    [0, 0],
    [50, 300],
    [100, 800],
  ];
  const system = {
    fuels: [{ id: 'gas', price: 0 }],
    units: [coal, { id: 'gas', maxMw: 100, marginalCost: 50, fuel: 'gas', heatCurve, mustRun: true }],
    loads: town,
    limits: [{ id: 'take', sum: 'fuelMmbtu', of: { gas: 1 }, min: 400 }],
  };
  const { days } = await run({ ...only(system, { lookAheadHours: 1 }), solver: { gap: 0.2 } });
  expectNear(days[0].accounts.totalCost, 24 * (60 * 50 + 40 * 20));
});

describe('the audit', () => {
  const KINDS = ['mw', 'online', 'co2Tonnes', 'fuelMmbtu'].flatMap((kind) => ['hour', 'day'].map((per) => [kind, per]));
  let clean;
  beforeAll(async () => {
    const system = {
      fuels: [{ id: 'gas', price: 1, co2TonnesPerMmbtu: 0.05 }],
      units: [{ id: 'gas', maxMw: 200, fuel: 'gas', heatRate: 8 }],
      wind: [{ ...farm, forecastMw: 20, actualMw: 20, marginalCost: 50 }],
      loads: town,
      reserves: [{ id: 'up', requirementMw: 15, units: ['farm'] }],
      limits: KINDS.map(([kind, per]) => ({ id: kind + per, sum: kind, per, of: { gas: 1 } })),
    };
    clean = await run(only(system, { realTimeMinutes: 30 }));
  });
  const messagesOf = (system, events) => auditOf({ ...clean.scenario, system }, events).map(({ message }) => message);

  test.each(KINDS)('catches a sum of %s beyond its bounds per %s', (kind, per) => {
    const [{ system }, id] = [clean.scenario, kind + per];
    const value = { mw: 100, online: 1, co2Tonnes: 40, fuelMmbtu: 800 }[kind] * (per === 'day' ? 24 : 1);
    const share = value / (per === 'day' ? 2400 : 100);
    const within = (bounds) => ({
      ...system,
      limits: system.limits.map((own) => (own.id === id ? { ...own, ...bounds } : own)),
    });
    for (const bounds of [{ max: 0.99 * value }, { min: 1.01 * value }, { max: 0.99 * share, perLoad: true }])
      expect(messagesOf(within(bounds), clean.intervals)[0]).toMatch(`violation of limit ${id}`);
    expect(messagesOf(within({ min: share, max: share, perLoad: true }), clean.intervals)).toEqual([]);
  });

  test.each([
    [/value of limit mwhour/, ({ realTime }) => (realTime.limitValue[0] += 1)],
    [/violation of limit mwhour/, ({ realTime }) => (realTime.limitViolation[0] = 1)],
    [/limitViolationCost/, ({ accounts }) => (accounts.limitViolationCost = 1)],
    [/co2Tonnes/, ({ accounts }) => (accounts.co2Tonnes *= 0.99)],
    [/up reserve of plant farm/, ({ realTime }) => (realTime.windMw[0] = 6)],
  ])('catches %s', (message, spoil) => {
    const events = structuredClone(clean.intervals);
    spoil(events[2]);
    expect(messagesOf(clean.scenario.system, events)).toContainEqual(expect.stringMatching(message));
  });
});

test.each([
  [{ of: { coall: 1 } }, /limits\[0\]\.of\.coall: there is no plant "coall".*"coal"/],
  [{ of: { 'x*': 1 } }, /there is no plant "x\*"/],
  [{ sum: 'online', of: { farm: 1 } }, /"farm" is no unit/],
  [{ sum: 'fuelMmbtu' }, /"coal" has no heatRate/],
  [{ min: 3, max: 2 }, /limits\[0\]\.min: 3 is above/],
  [{ min: range(24), max: 20 }, /21 at 2020-01-01T21:00 is above max/],
])('a limit with %j is refused', (fields, message) => {
  const limits = [{ id: 'bad', sum: 'mw', of: { coal: 1 }, ...fields }];
  expect(faultsOf(() => load(only({ ...LIMITED, limits })))[0]).toMatch(message);
});

test('a share that looks like a percentage is warned of, and so is inertia at the price of lost load', () => {
  const limits = [LIMITED.limits[0], { ...LIMITED.limits[1], max: 50 }];
  expect(load(only({ ...LIMITED, limits })).warnings.join('\n')).toMatch(/65%.*share.*\n.*violationCost.*inertia/);
});

test('a cold start burns and emits more than a hot one, at the prices of its hour', async () => {
  const startFuelMmbtu = [
    [1, 100],
    [5, 300],
  ];
  // It starts at 2:00 after long, and at 8:00 after two hours, and runs for 20 hours.
  const fixedOnline = range(24).map((hour) => Number(![0, 1, 6, 7].includes(hour)));
  const unit = { id: 'gas', minMw: 100, maxMw: 100, fuel: 'gas', heatRate: 8, startFuelMmbtu, fixedOnline };
  const system = {
    fuels: [{ id: 'gas', price: range(24).map((hour) => (hour === 0 ? 9 : 2)), co2TonnesPerMmbtu: 0.05 }],
    units: [{ ...unit, initial: { online: false } }],
    loads: [{ id: 'town', forecastMw: fixedOnline.map((isOn) => 100 * isOn) }],
  };
  const [{ accounts }] = (await run(only(system, { carbonPrice: 40 }))).days;
  expectNear(accounts.co2Tonnes, 0.05 * (20 * 800 + 400));
  expectNear(accounts.startCost, 400 * (2 + 0.05 * 40));
});

test('a farm holds upward reserve by giving less, and is paid what that loses', async () => {
  const reserves = [{ id: 'up', requirementMw: 30, units: ['f*'] }];
  const wind = [{ ...farm, forecastMw: 60, actualMw: 60 }];
  const [{ accounts, statements }] = (await run(only({ units: [coal], wind, loads: town, reserves }))).days;
  expectNear(accounts.totalCost, 24 * 70 * 20);
  expectNear(statements[1].reserveRevenue, 24 * 30 * 20);
});

test('a unit that is off holds only the products that are no quicker than its start', async () => {
  const turbine = { id: 'turbine', minMw: 10, maxMw: 50, marginalCost: 900, fast: true, startMinutes: 30 };
  const product = (responseMinutes) => ({
    id: `in${responseMinutes}`,
    responseMinutes,
    requirementMw: 20,
    units: ['turbine'],
    offline: true,
    shortageCost: 5,
  });
  const { scenario, intervals } = await run(
    only({ units: [coal, turbine], loads: town, reserves: [product(10), product(30)] }),
  );
  expect(range(2).map((own) => sum(intervals.map(({ realTime }) => realTime.productShortfallMw[own])))).toEqual([
    480, 0,
  ]);
  Object.assign(intervals[0].realTime, {
    heldMw: [
      [0, 20],
      [0, 20],
    ],
    productShortfallMw: [0, 0],
  });
  expect(auditOf(scenario, intervals)[0].message).toMatch(/up reserve of unit turbine/);
});
