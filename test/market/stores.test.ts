import { describe, expect, test } from 'vitest';
import { dice, randomSystem, seeds } from '../support/random-system.js';
import { auditOf, EXACT, expectNear, faultsOf, load, range, run, sum } from '../support/simulation.js';

const unit = (id, maxMw, marginalCost, more = {}) => ({ id, maxMw, marginalCost, mustRun: true, ...more });
const [cheap, dear, oil] = [unit('cheap', 100, 20), unit('dear', 100, 80), unit('oil', 400, 300)];
const hourly = (usual, others = {}, hours = 24) => range(hours).map((hour) => others[hour] ?? usual);
const evening = (mw) => ({ 20: mw, 21: mw, 22: mw, 23: mw });
const town = (usual, foreseen, surprises = {}) => [
  { id: 'town', forecastMw: hourly(usual, foreseen), actualMw: hourly(usual, { ...foreseen, ...surprises }) },
];
const day = (system, market = {}, more = {}) =>
  run({ ...EXACT, market: { ...EXACT.market, ...market }, system, ...more });
const lake = (mwh, more = {}) => ({
  id: 'lake',
  powerMw: 50,
  chargeMw: 0,
  energyMwh: mwh,
  initialMwh: mwh,
  finalMwh: 0,
  ...more,
});

const MARKETS = [
  ['by default', {}, {}],
  ['without a look-ahead', { lookAheadHours: 0 }, {}],
  ['in quarters of an hour', { realTimeMinutes: 15 }, {}],
  ['in the general form', {}, { solver: { gap: 0, search: 'plain' } }],
];

describe.each(MARKETS)('%s', (_, market, more) => {
  test.each([
    ['a store', { storage: [lake(80)] }],
    ['hydro', { hydro: [{ id: 'dam', maxMw: 50, dailyEnergyMwh: 80 }] }],
  ])('%s meets a surprise that is dearer than its evening, and sets the price', async (_, plant) => {
    // Its 80 MWh were to replace the dear unit in the evening. At 05:00, 10 of them replace oil instead.
    const units = [cheap, unit('dear', 100, 80, { availableMw: hourly(100, { 5: 0 }) }), oil];
    const { intervals, days } = await day({ units, ...plant, loads: town(50, evening(150), { 5: 110 }) }, market, more);
    expectNear(intervals[(5 * intervals.length) / 24].realTime.price[0], 80, 0.001);
    expectNear(days[0].accounts.totalCost, (19 * 50 + 5 * 100) * 20 + (200 - 70) * 80);
  });

  test('a store is not drained before a peak that only it can meet, behind a line', async () => {
    // The plan's evening costs $20, as the night does, since the store has shaved it. At noon a lull makes power cost $80.
    const system = {
      buses: [{ id: 'plants' }, { id: 'city' }],
      lines: [{ id: 'feeder', from: 'plants', to: 'city', reactancePu: 0.1, limitMw: 100 }],
      units: [unit('cheap', 110, 20, { bus: 'plants' }), unit('dear', 900, 80, { bus: 'plants' })],
      storage: [{ id: 'cell', bus: 'city', powerMw: 20, energyMwh: 100, initialMwh: 100, finalMwh: 0 }],
      loads: [
        { id: 'city', bus: 'city', forecastMw: hourly(100, evening(120)) },
        { id: 'mill', bus: 'plants', forecastMw: 0, actualMw: hourly(0, { 1: 50, 2: 50, 3: 50 }) },
      ],
    };
    const { days } = await day(system, market, more);
    expectNear(days[0].accounts.shedMwh, 0);
  });
});

test('the rule of the plan leaves the same surprise to oil', async () => {
  const units = [cheap, unit('dear', 100, 80, { availableMw: hourly(100, { 5: 0 }) }), oil];
  const system = { units, storage: [lake(80)], loads: town(50, evening(150), { 5: 110 }) };
  const { days } = await day(system, { storageDispatch: 'plan' });
  expectNear(days[0].accounts.totalCost, (19 * 50 + 5 * 100) * 20 + 10 * 300 + (200 - 80) * 80);
});

test('a store keeps room for a surplus that the plan foresaw', async () => {
  // The nuclear unit is 20 MW too much from 12:00 to 14:00. Free wind at 02:00 must not fill the store before that.
  const { days } = await day({
    units: [unit('nuclear', 100, 0, { minMw: 100 }), dear],
    wind: [{ id: 'farm', capacityMw: 50, forecastMw: 0, actualMw: hourly(0, { 2: 50, 3: 50 }) }],
    storage: [{ id: 'cell', powerMw: 20, energyMwh: 40 }],
    loads: town(100, { 12: 80, 13: 80, ...evening(150) }),
  });
  expectNear(days[0].accounts.overGenerationMwh, 0);
});

test('after a trip, a store is kept for the evening that has become short', async () => {
  // Without the dear unit the evening lacks 10 MW. Until then, turbines at $300 would pay better than the plan's $80.
  const system = {
    units: [cheap, dear, unit('turbines', 40, 300)],
    storage: [lake(40)],
    loads: town(110, evening(150)),
  };
  const { days } = await day(system, {}, { events: [{ outage: 'dear', at: '2020-01-01T00:00', hours: 24 }] });
  expectNear(days[0].accounts.shedMwh, 0);
});

test('a store does not wait for later shedding while load is shed', async () => {
  const system = { units: [cheap], storage: [lake(10, { finalValue: 30 })], loads: town(100, {}, { 5: 110 }) };
  const { days } = await day(system, {}, { uncertainty: { loadModel: { persistence: 0.99 } } });
  expectNear(days[0].accounts.shedMwh, 0);
});

test.each(seeds(0, 1, 2, 3, 4, 5))(
  'when nothing is uncertain in random system %i, real time has the cost and prices of the plan',
  async (seed) => {
    const { pick, between } = dice(`certain ${seed}`);
    const system = randomSystem(seed, { units: 4, market: true });
    // Ramps and starts would let real time depart from the plan for reasons of its own.
    system.units = system.units.map(({ id, bus, maxMw }) => unit(id, maxMw, between(10, 90), { bus }));
    system.loads.forEach((own) => (own.forecastMw = range(24).map(() => between(20, 90))));
    system.renewables[0].actualMw = undefined;
    system.wind.forEach((farm) => (farm.actualMw = farm.forecastMw));
    Object.assign(system.storage[0], {
      lossPerHour: pick([0, 0.01]),
      inflowMw: pick([0, 1]),
      dischargeCost: pick([0, 2]),
    });
    const { intervals, days } = await day({ ...system, reserves: [] }, { lookAheadHours: pick([0, 1, 3]) });
    expectNear(days[0].accounts.totalCost, days[0].accounts.plannedCost, 0.1);
    for (const { realTime, dayAhead } of intervals)
      realTime.price.forEach((price, bus) => expectNear(price, dayAhead.price[bus]));
  },
);

describe('a reservoir', () => {
  const gas = unit('gas', 200, 50);
  const twoDays = (store, more = {}) => ({
    ...EXACT,
    days: 2,
    system: { units: [gas], storage: [store], loads: [{ id: 'town', forecastMw: 100 }], ...more },
  });
  const byDay = (first, second) => range(48).map((hour) => (hour < 24 ? first : second));
  const levelsOf = ({ days }) => days.map(({ state }) => Math.round(state.storedMwh[0]));

  test('keeps its water while that is worth more than gas, and ends each plan at the level of its last hour', async () => {
    expect(levelsOf(await run(twoDays(lake(1000, { finalValue: byDay(60, 40), finalMwh: byDay(0, 300) }))))).toEqual([
      1000, 300,
    ]);
  });

  test('begins at its floor by default', async () => {
    expect(levelsOf(await run(twoDays(lake(1000, { initialMwh: undefined, minMwh: byDay(700, 200) }))))).toEqual([
      700, 200,
    ]);
  });

  test('sheds no load to reach a floor that has jumped, and reports what it lacks once', async () => {
    const store = lake(1000, { chargeMw: 50, initialMwh: 200, minMwh: byDay(200, 700) });
    const ran = await run(twoDays(store, { units: [unit('gas', 110, 50)] }));
    expect(levelsOf(ran)[1]).toBe(200 + 24 * 10);
    expectNear(sum(ran.days.map(({ accounts }) => accounts.shedMwh)), 0);
    // In the first hour of the second day, it has 210 MWh of 700.
    expectNear(ran.days[1].accounts.storageShortfallMwh, 490);
  });

  test('follows a rule curve that is given by date', async () => {
    // It falls by 10 MWh an hour until noon of the second day.
    const minMwh = { dates: { '2020-01-02T12:00': 540, '2020-01-01': 900 } };
    expect(levelsOf(await run(twoDays(lake(1000, { minMwh }))))).toEqual([900 - 23 * 10, 540]);
    expect(faultsOf(() => load(twoDays(lake(1000, { minMwh: { dates: { '1 May': 5 } } })))).join()).toMatch(
      /minMwh.dates: each key must be a date such as 2020-01-31, not "1 May"/,
    );
  });

  test('is audited against the floor of the hour', async () => {
    const { scenario, events } = await run(twoDays(lake(1000, { minMwh: byDay(700, 200) })));
    const raised = events.map((event) =>
      event.actual ? { ...event, actual: { ...event.actual, hourly: [700] } } : event,
    );
    expect(auditOf(scenario, raised)[0].message).toMatch(/energy in store lake is .* outside 700/);
  });

  test('cannot have a floor above its size', () => {
    expect(faultsOf(() => load(twoDays(lake(1000, { minMwh: byDay(700, 1200) })))).join()).toMatch(
      /minMwh.*1200 MWh at 2020-01-02T00:00 is above the limit of 1000 MWh/,
    );
  });
});

test.each(['stochastic', 'interval', 'hybrid', 'robust-correlated', 'robust-curtailment', 'markov-interval'])(
  'under %s, a battery takes a surplus that nobody foresaw [slow]',
  async (kind) => {
    const system = {
      units: [unit('gas', 200, 50)],
      wind: [{ id: 'farm', capacityMw: 200, forecastMw: 50, actualMw: hourly(50, { 2: 160, 3: 160 }) }],
      storage: [{ id: 'cell', powerMw: 50, energyMwh: 100, dischargeCost: 1 }],
      loads: town(100, {}),
    };
    const { intervals } = await day(system, {}, { solver: { gap: 0.01 }, policies: { only: { kind } } });
    expectNear(intervals[3].storedMwh[0], 100);
  },
);
