import { expect, test } from 'vitest';
import { buildScheduleModel } from '../../src/formulation/models/schedule-model.js';
import { readPrices } from '../../src/market/cleared-period.js';
import { hourlyCsv } from '../support/files.js';
import { randomSystem } from '../support/random-system.js';
import { EXACT, expectAtMost, expectNear, inputOf, load, mean, range, run, sum } from '../support/simulation.js';

const cheap = { id: 'cheap', maxMw: 100, marginalCost: 20, mustRun: true };
const dear = { id: 'dear', maxMw: 100, marginalCost: 80, mustRun: true };
const loads = (forecastMw, actualMw = undefined) => [{ id: 'town', forecastMw, actualMw }];
const withMarket = (market, system, more = {}) => ({
  ...EXACT,
  market: { ...EXACT.market, ...market },
  system,
  ...more,
});

test.each(range(8))(
  'in random system %i, each price lies between the costs of a little less and a little more load',
  async (seed) => {
    const system = randomSystem(seed, { units: 5, market: seed > 3 });
    system.loads.push({ id: 'a', bus: 'a', forecastMw: 5 });
    const input = await inputOf(
      load(withMarket({ lineSecurity: seed % 2 ? 'n-1' : 'none' }, { ...system, storage: [] })),
    );
    const situation = { ...input, state: input.state.map(() => undefined) };
    const solve = (which, moreMw) => {
      const hours = input.forecast.hours.map((conditions, hour) => ({
        ...conditions,
        loadMw: conditions.loadMw.map((mw, i) => mw + (hour === 7 && i === which ? moreMw : 0)),
      }));
      const model = buildScheduleModel(situation, {
        hours,
        decided: system.units.map(() => ({ fixedOnline: hours.map(() => true) })),
      });
      return { model, solution: input.search(model.problem).solution };
    };
    const { model, solution } = solve(0, 0);
    const { price } = readPrices(model, solution, 7);
    input.system.loads.forEach(({ bus }, which) => {
      const slope = (mw) => (solve(which, mw).solution.objective - solution.objective) / mw;
      expectAtMost(slope(-0.01), price[bus]);
      expectAtMost(price[bus], Math.max(-5000, slope(0.01)));
    });
  },
);

test.each(range(6))('in random ring %i, flows after any outage stay within their ratings', async (seed) => {
  const system = randomSystem(seed, { units: 4 });
  system.lines.forEach((line) => Object.assign(line, { shiftDegrees: 0, emergencyLimitMw: line.limitMw + 5 }));
  const { intervals } = await run(withMarket({ lineSecurity: 'n-1' }, system, { solver: { gap: 0.02 } }));
  // A ring that loses a line is a chain, so the lost flow goes the other way round in full.
  const loadings = intervals.flatMap(({ realTime: { lineMw } }) =>
    lineMw.flatMap((lost) => lineMw.map((mw, line) => Math.abs(mw - lost) / system.lines[line].emergencyLimitMw)),
  );
  expect(Math.max(...loadings)).toBeLessThanOrEqual(1 + 1e-6);
});

test('a fast unit starts within the hour, at its minimum, and stops when its minimum time is up', async () => {
  const quarters = range(96).map(
    (i) =>
      `2020-01-01T${String(i >> 2).padStart(2, '0')}:${String(15 * (i % 4)).padStart(2, '0')},${i === 42 ? 120 : 100}`,
  );
  const peaker = { id: 'peaker', minMw: 20, maxMw: 50, marginalCost: 50, rampMwPerHour: 8, startCost: 100, fast: true };
  const system = { units: [cheap, peaker], loads: loads(100, { file: 'load.csv', column: 'mw' }) };
  const { intervals, days } = await run(withMarket({ realTimeMinutes: 15 }, system), {
    'load.csv': ['time,mw', ...quarters].join('\n'),
  });
  expect(range(96).filter((i) => intervals[i].realTime.online[1])).toEqual([42, 43, 44, 45]);
  expectNear(days[0].accounts.totalCost, 48_000 + 100 + 20 * 50 - 15 * 20);
});

test('a slow unit ramps ahead of a step in load that it could not follow', async () => {
  const units = [{ ...dear, rampMwPerHour: 120, initial: { online: true, mw: 0 } }, cheap];
  const { intervals, days } = await run(
    withMarket({ realTimeMinutes: 5 }, { units, loads: loads(range(24).map((hour) => (hour < 12 ? 100 : 130))) }),
  );
  expect(intervals.slice(141, 145).map(({ realTime }) => Math.round(realTime.unitMw[0]))).toEqual([0, 10, 20, 30]);
  expectNear(days[0].accounts.shedMwh, 0);
});

test('storage and hydro leave their plan to avoid shedding, and only for that', async () => {
  const actualMw = range(24).map((hour) => ({ 3: 150, 5: 225 })[hour] ?? 50);
  const system = {
    units: [cheap, dear],
    storage: [{ id: 'cell', powerMw: 10, energyMwh: 20, initialMwh: 20, chargeEfficiency: 0.8 }],
    hydro: [{ id: 'dam', maxMw: 10, dailyEnergyMwh: 30 }],
    loads: loads(
      range(24).map((hour) => (hour > 20 ? 110 : 50)),
      actualMw,
    ),
  };
  const { intervals, days } = await run(withMarket({}, system));
  expectNear(intervals[3].realTime.storageMw[0] + intervals[3].realTime.hydroMw[0], 0);
  expectNear(intervals[5].realTime.storageMw[0] + intervals[5].realTime.hydroMw[0], 20);
  expectNear(days[0].accounts.shedMwh, 5);
  expectNear(intervals[20].storedMwh[0], 20);
  expectNear(sum(intervals.map(({ realTime }) => realTime.hydroMw[0])), 30);
});

test('a reserve product clears at the energy that its holder gives up, or at its shortage price', async () => {
  const solve = (requirementMw) =>
    run(
      withMarket(
        {},
        {
          units: [{ ...cheap, rampMwPerHour: 120 }, dear],
          reserves: [{ id: 'spin', requirementMw, units: ['cheap'], shortageCost: 500 }],
          loads: loads(150),
        },
      ),
    );
  const [held, short] = [await solve(15), await solve(25)];
  expectNear(held.intervals[4].realTime.productPrice[0], 80 - 20);
  expectNear(held.days[0].accounts.totalCost, 24 * (85 * 20 + 65 * 80));
  expectNear(held.days[0].accounts.reservePayment, 24 * 15 * 60);
  expectNear(short.intervals[4].realTime.productPrice[0], 500);
  expectNear(short.days[0].accounts.productShortfallMwh, 24 * 5);
});

test('relaxed prices carry the no-load cost', async () => {
  const system = {
    units: [cheap, { id: 'next', minMw: 10, maxMw: 50, marginalCost: 40, noLoadCost: 500, fast: true }],
    loads: loads(120),
  };
  for (const [pricing, price, uplift] of [
    ['fixed', 40, 500],
    ['relaxed', 50, 300],
  ]) {
    const { intervals, days } = await run(withMarket({ pricing }, system));
    expectNear(intervals[9].dayAhead.price[0], price);
    expectNear(intervals[9].realTime.price[0], price);
    expectNear(days[0].accounts.uplift, 24 * uplift);
  }
});

test.each(['fixed', 'relaxed'])('with %s prices, a small surprise within the hour starts no unit', async (pricing) => {
  const quarters = range(96).map(
    (i) =>
      `2020-01-01T${String(i >> 2).padStart(2, '0')}:${String(15 * (i % 4)).padStart(2, '0')},${i === 42 ? 100.8 : 100}`,
  );
  const peaker = { id: 'peaker', maxMw: 50, marginalCost: 30, noLoadCost: 1, fast: true };
  const system = { units: [cheap, dear, peaker], loads: loads(100, { file: 'load.csv', column: 'mw' }) };
  const { days } = await run(withMarket({ realTimeMinutes: 15, pricing }, system), {
    'load.csv': ['time,mw', ...quarters].join('\n'),
  });
  expectNear(days[0].accounts.totalCost, 48_000 + 0.25 * 0.8 * 80);
});

test('a carbon price changes the merit order', async () => {
  const units = [
    { ...cheap, co2TonnesPerMwh: 1 },
    { ...dear, co2TonnesPerMwh: 0.2 },
  ];
  const { accounts } = (await run(withMarket({ carbonPrice: 100 }, { units, loads: loads(110) }))).days[0];
  expectNear(accounts.co2Tonnes, 24 * (20 + 10));
  expectNear(accounts.totalCost, 24 * (8000 + 200 + 3000));
});

test('a commitment made at the gate misses a later trip, and is reconciled with it', async () => {
  const units = [
    { id: 'coal', minMw: 10, maxMw: 100, marginalCost: 20, minDownHours: 6 },
    { id: 'spare', minMw: 10, maxMw: 100, marginalCost: 50 },
  ];
  const secondDay = async (gateClosureHours) =>
    (
      await run(
        withMarket(
          { gateClosureHours },
          { units, loads: loads(50) },
          { days: 2, events: [{ outage: 'coal', at: '2020-01-01T22:00', hours: 1 }] },
        ),
      )
    ).days[1];
  const [late, early] = [await secondDay(0), await secondDay(6)];
  expectNear(late.accounts.shedMwh, 0);
  expectNear(early.accounts.shedMwh, 4 * 50);
  expect(early.notes.reconciledUnitHours).toBe(4);
});

test('sampled wind varies within the hour, and keeps its hourly mean', async () => {
  const system = {
    units: [cheap],
    wind: [{ id: 'farm', capacityMw: 40, forecastMw: { file: 'w.csv', column: 'mw' } }],
    loads: loads(90),
  };
  const files = { 'w.csv': hourlyCsv({ mw: range(24).map((hour) => 1 + hour) }) };
  const windOf = async (realTimeMinutes) =>
    (await run(withMarket({ realTimeMinutes }, system), files)).intervals.map(({ actual }) => actual.windMw[0]);
  const [hourly, fine] = [await windOf(60), await windOf(10)];
  hourly.forEach((mw, hour) => expectNear(mean(fine.slice(6 * hour, 6 * hour + 6)), mw, 1e-9));
  expect(new Set(fine).size).toBe(144);
});
