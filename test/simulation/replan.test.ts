import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createContext, firstState } from '../../src/simulation/context.js';
import { operateDay } from '../../src/simulation/operate-day.js';
import { planDay } from '../../src/simulation/plan-day.js';
import { totalWindMw } from '../../src/uncertainty/forecast/bands.js';
import { horizonWith } from '../../src/uncertainty/horizon.js';
import { dayAheadForecast, freshForecast } from '../../src/uncertainty/outlook.js';
import { ensembleOf, randomSystem } from '../support/random-system.js';
import { auditOf, EXACT, expectNear, faultsOf, horizonOf, load, mean, range, run, sum } from '../support/simulation.js';
import { withMinimumTimes } from '../../src/market/intraday.js';

const POLICIES = [
  { kind: 'deterministic', reserve: { quantile: 0.9 } },
  { kind: 'perfect-foresight' },
  { kind: 'stochastic', scenarios: 2, draws: 30 },
  { kind: 'stochastic', scenarios: 2, draws: 30, selection: 'importance', method: 'lagrangian', maxIterations: 1 },
  { kind: 'interval' },
  { kind: 'hybrid', scenarios: 2, draws: 30, switchHour: 6 },
  { kind: 'robust-correlated' },
  { kind: 'robust-curtailment', timeBudget: 1, maxIterations: 1 },
  { kind: 'markov-interval', states: 2 },
  { kind: 'module', path: resolve('examples/lull-policy.mjs') },
];
const ROUGH = { gap: 0.2, maxNodes: 5 };
const reacting = (intraday = true) => ({ ...EXACT, market: { ...EXACT.market, intraday } });
const town = (forecastMw, actualMw = undefined) => [{ id: 'town', forecastMw, actualMw }];
const trip = (outage, hour, hours) => ({ outage, at: `2020-01-01T${String(hour).padStart(2, '0')}:00`, hours });
const coal = { id: 'coal', maxMw: 200, marginalCost: 20 };
const spare = { id: 'spare', minMw: 50, maxMw: 200, marginalCost: 30, initial: { online: false, hours: 48 } };
const replansOf = (events) => events.filter(({ type }) => type === 'replanned');

test.each(POLICIES.flatMap((policy, seed) => ['reliability', 'policy'].map((by) => [policy.kind, by, policy, seed])))(
  '%s, planning again by %s, passes the audit with storage, five-minute dispatch and frequent outages [slow]',
  async (_, by, policy, seed) => {
    const system = randomSystem(seed, { hours: 24, outages: true, market: true });
    const { events } = await run({
      seed,
      system,
      market: { horizonHours: 24, realTimeMinutes: 5, lookAheadHours: seed % 2, intraday: { by, everyHours: 12 } },
      uncertainty: { load: 'sampled', repairs: seed % 2 ? 'known' : 'unknown' },
      solver: ROUGH,
      policies: { only: policy },
    });
    expect(replansOf(events).length).toBeGreaterThan(1);
  },
);

test.each([
  ['reliability', POLICIES[0], false],
  ['reliability', POLICIES[0], true],
  ['policy', POLICIES[2], false],
  ['policy', POLICIES[4], true],
])(
  'no decision by %s of %o depends on later actuals, or on the hour of a repair [slow]',
  async (by, policy, hasEnsemble) => {
    const system = randomSystem(1, { market: true });
    const members = [0.5, 1, 1.3].map((factor) => [1 / 3, factor]);
    const scenario = load({
      system,
      market: { horizonHours: 24, realTimeMinutes: 30, intraday: { by, everyHours: 6 } },
      uncertainty: {
        load: 'sampled',
        repairs: 'unknown',
        ensemble: hasEnsemble ? ensembleOf(system, members) : undefined,
      },
      solver: ROUGH,
      policies: { only: policy },
    });
    const context = await createContext(scenario, { policy: 'only', replication: 1 });
    const [{ startHour }, first, other] = [scenario, horizonOf(scenario), horizonOf(scenario, 2)];
    const out = (index, from, to) => ({
      equipment: 'units',
      index,
      firstHour: startHour + from,
      endHour: startHour + to,
    });
    const operate = async (later, outages) => {
      const actual = [...first.actual.slice(0, 13), ...later.actual.slice(13)];
      const intervals = [...first.intervals.slice(0, 25), ...later.intervals.slice(25)];
      const horizon = { ...horizonWith(scenario, first.randomKey, first.forecast, actual, outages), intervals };
      const plan = await planDay(context, horizon, dayAheadForecast(horizon, false), firstState(scenario));
      const decisions = [];
      for await (const event of operateDay(context, horizon, plan, firstState(scenario)))
        decisions.push([event.clockHour - startHour, event.realTime ?? event.online]);
      return decisions;
    };
    const one = await operate(first, [out(1, -2, 14), out(2, 5, 13)]);
    const two = await operate(other, [out(1, -2, 20), out(2, 5, 24), out(0, 13, 15)]);
    const untilNoon = (decisions) => decisions.filter(([hour]) => hour <= 12);
    expect(untilNoon(two)).toEqual(untilNoon(one));
    expect(two).not.toEqual(one);
  },
);

test('the operator plans at each multiple of everyHours, after a trip, and after a repair that was unknown', async () => {
  const causes = async (intraday, repairs) => {
    const system = { units: [coal, spare], loads: town(100) };
    const written = { ...reacting(intraday), system, uncertainty: { repairs }, events: [trip('coal', 3, 7)] };
    const { events, scenario } = await run(written);
    return replansOf(events).map(({ clockHour, cause }) => `${clockHour - scenario.startHour} ${cause}`);
  };
  expect(await causes({ everyHours: 8 }, 'known')).toEqual(['3 outage', '8 time', '16 time']);
  expect(await causes({ everyHours: 8 }, 'unknown')).toEqual(['3 outage', '8 time', '10 repair', '16 time']);
  expect(await causes({ everyHours: 12, afterOutages: false }, 'unknown')).toEqual(['12 time']);
});

test.each([
  [1, 1],
  [5, 3],
  [48, 8],
])('a unit that must rest for %i hours needs %i of notice', async (minDownHours, noticeHours) => {
  const system = { units: [coal, { ...spare, minDownHours }], loads: town(100) };
  const { days } = await run({ ...reacting(), system, events: [trip('coal', 2, 22)] });
  expect(days[0].accounts).toMatchObject({ shedMwh: expect.closeTo(100 * noticeHours), intradayStarts: 1 });
});

test('a fast unit takes no notice', () => {
  const system = { units: [{ ...coal, fast: true, noticeHours: 2 }], loads: town(100) };
  expect(faultsOf(() => load({ system }))).toEqual([expect.stringMatching(/noticeHours.*fast/)]);
});

test('only a re-plan by policy cancels a start', async () => {
  // The evening peak that was forecast will not come, as the morning's error shows.
  const forecastMw = range(24).map((hour) => (hour < 18 ? 150 : 230));
  const system = {
    units: [coal, { ...spare, startCost: 500 }],
    loads: town(
      forecastMw,
      forecastMw.map((mw) => mw - 100),
    ),
  };
  const startsBy = async (by) =>
    (await run({ ...reacting({ by }), system, uncertainty: { loadModel: { persistence: 0.99 } } })).days[0].accounts
      .starts;
  expect([await startsBy('reliability'), await startsBy('policy')]).toEqual([1, 0]);
});

test('the audit catches a unit that is called too soon, and an hour that is taken away', async () => {
  const system = { units: [coal, { ...spare, noticeHours: 2 }], loads: town(100) };
  const { scenario, events } = await run({ ...reacting(), system, events: [trip('coal', 10, 10)] });
  const faultsAfter = (spoil) => {
    const copy = structuredClone(events.filter(({ type }) => type !== 'forecast-issued'));
    spoil(replansOf(copy));
    return auditOf(scenario, copy).map(({ message }) => message);
  };
  expect(faultsAfter((replans) => (replans[2].online[1][1] = true))).toContainEqual(
    expect.stringMatching(/1 h of notice/),
  );
  expect(faultsAfter((replans) => (replans[0].online[0][3] = false))).toContainEqual(
    expect.stringMatching(/takes unit coal/),
  );
});

test('without the operator, shedding counts as beside idle plant as far as that would have covered it', async () => {
  const system = { units: [coal, { ...spare, maxMw: 60 }], loads: town(100) };
  const { days } = await run({ ...EXACT, system, events: [trip('coal', 10, 10)] });
  expect(days[0].accounts).toMatchObject({ shedMwh: expect.closeTo(1000), shedBesideIdleMwh: expect.closeTo(600) });
});

test('with unknown repairs, the plan does not count on a unit that is out at midnight', async () => {
  const system = { units: [coal, spare], loads: town(100) };
  const costWith = async (repairs) =>
    (await run({ ...EXACT, days: 2, system, uncertainty: { repairs }, events: [trip('coal', 20, 10)] })).days[1]
      .accounts.totalCost;
  expectNear(await costWith('known'), 6 * 3000 + 18 * 2000);
  expectNear(await costWith('unknown'), 24 * 3000);
});

test('water that covered a trip is saved again while other plant has room', async () => {
  // The plan spends its 480 MWh in place of gas, from 04:00 on, and the last four hours cannot do without their 20 MW.
  // The first hour's trips take 40 MWh of it. Only that hour's other 20 MWh need be shed.
  const system = {
    units: [
      { ...coal, maxMw: 60, mustRun: true },
      { id: 'gas', maxMw: 60, marginalCost: 50, mustRun: true },
    ],
    hydro: [{ id: 'dam', maxMw: 40, dailyEnergyMwh: 480 }],
    loads: town(range(24).map((hour) => (hour < 4 ? 60 : hour < 20 ? 85 : 140))),
  };
  const { days } = await run({ ...EXACT, system, events: [trip('coal', 0, 1), trip('gas', 0, 1)] });
  expectNear(days[0].accounts.shedMwh, 20);
});

test('a store that leaves its plan to spare shedding sets no price with its penalty', async () => {
  const system = {
    units: [
      { ...coal, maxMw: 90, mustRun: true },
      { id: 'gas', maxMw: 20, marginalCost: 50, mustRun: true },
    ],
    storage: [{ id: 'cell', powerMw: 30, energyMwh: 60, initialMwh: 60 }],
    loads: town(
      80,
      range(24).map((hour) => (hour === 5 ? 120 : 80)),
    ),
  };
  const { intervals } = await run({ ...EXACT, system });
  expect(intervals[5].realTime).toMatchObject({ storageMw: [expect.closeTo(10)], price: [expect.closeTo(50)] });
});

const windy = {
  ...EXACT,
  uncertainty: { wind: 'sampled', windModel: { kind: 'proportional', forecastError: 0.1, persistence: 0.8 } },
  system: { units: [coal], wind: [{ id: 'farm', capacityMw: 200, forecastMw: 50 }], loads: town(140) },
};

test('a fresh forecast carries the present error forward, with the spread that is left', () => {
  const horizon = horizonOf(load(windy));
  const [errorMw, fresh] = [horizon.actual[4].windMw[0] - 50, freshForecast(horizon, false, 4)];
  const futures = fresh.futures(4000);
  for (const lead of [0, 1, 6]) {
    const [meanMw, drawsMw] = [50 + errorMw * 0.8 ** lead, [...futures.windMw[0][lead]]];
    expectNear(fresh.hours[lead].windMw[0], meanMw, 0.05);
    expectNear(mean(drawsMw), meanMw, 0.3);
    expectNear(mean(drawsMw.map((mw) => (mw - meanMw) ** 2)), 25 * (1 - 0.64 ** lead), 2);
  }
});

test('the bands of fresh forecasts cover what then happens [slow]', () => {
  const wind = ['east', 'west'].map((id) => ({ id, capacityMw: 100 }));
  const scenario = load({ ...EXACT, system: { units: [coal], wind, loads: town(140) } });
  const ranks = range(300).flatMap((replication) => {
    const [horizon, hour] = [horizonOf(scenario, replication + 1), 4 * (replication % 4)];
    const futures = freshForecast(horizon, false, hour).futures(200);
    return [1, 4, 10].map((lead) =>
      mean([...totalWindMw(futures, lead)].map((mw) => Number(mw < sum(horizon.actual[hour + lead].windMw)))),
    );
  });
  for (const band of [0.5, 0.9])
    expectNear(mean(ranks.map((rank) => Number(Math.abs(rank - 0.5) <= band / 2))), band, 0.04);
});

test("an ensemble's members keep a miss for as long as they keep their own differences", () => {
  const wind = [{ id: 'farm', capacityMw: 200, forecastMw: 50, actualMw: 35 }];
  const ensemble = [20, 80].map((mw) => ({ probability: 0.5, wind: { farm: mw } }));
  const scenario = load({ ...EXACT, system: { units: [coal], wind, loads: town(140) }, uncertainty: { ensemble } });
  const fresh = freshForecast(horizonOf(scenario), false, 8);
  expect([fresh.hours[9].windMw[0], ...fresh.futures().windMw[0][9]]).toEqual(
    [35, 35, 35].map((mw) => expect.closeTo(mw)),
  );
});

test('in rts24-ramps a slow unit needs three hours for its capacity, and rts24 has the same plant', () => {
  const [plain, ramps] = ['rts24', 'rts24-ramps'].map((system) => load({ system }).system);
  ramps.units.forEach((unit, index) =>
    expectNear(unit.rampUpMwPerHour, unit.fast ? plain.units[index].rampUpMwPerHour : plain.units[index].maxMw / 3),
  );
  expect(ramps.hydro).toMatchObject([{ maxMw: 300, dailyEnergyMwh: (24 * 3 * (64 + 64 + 18 + 36)) / 4 }]);
  expect(ramps.renewables).toEqual([]);
  expect(ramps.lines.filter(({ emergencyLimitMw, limitMw }) => emergencyLimitMw <= limitMw)).toEqual([]);
});

test.each([
  ['####..##..', '########..'],
  ['#...#.....', '#...###...'],
  ['#...#...#.', '#...#####.'],
  ['.#........', '.###......'],
])("tomorrow's rounded hours %s keep minimum times of three hours as %s", (rounded, mended) => {
  const prior = { online: rounded[0] === '#', hours: 9, mw: 0 };
  const window = { unit: { minUpHours: 3, minDownHours: 3 }, prior, available: range(10).map(() => true) };
  const online = withMinimumTimes(
    window,
    [...rounded].map((hour) => hour === '#'),
    1,
  );
  expect(online.map((isOnline) => (isOnline ? '#' : '.')).join('')).toBe(mended);
});
