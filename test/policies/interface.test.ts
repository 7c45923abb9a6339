import { expect, test } from 'vitest';
import curtailment from '../../examples/curtailment-policy.mjs';
import stochastic from '../../examples/stochastic-policy.mjs';
import { dice, randomSystem } from '../support/random-system.js';
import { EXACT, expectNear, range, sum } from '../support/simulation.js';
import { cheap, costOf, dearOnlineIn, eventsOf, twoUnits } from '../support/two-units.js';

test("a model holds its user's constraints, variables and costs", async () => {
  let seen;
  const events = await eventsOf(twoUnits(), (day) => {
    const model = day.newModel();
    const dispatch = model.addDispatch();
    const spare = model.addVariable({ whole: true });
    model.addConstraint([[model.online(1, 5), 1]], { least: 1 });
    model.addConstraint([[spare, 2]], { least: 3 });
    model.addCost([[spare, 7]]);
    const plan = model.solve();
    seen = [plan.objective, plan.value(spare), plan.value(dispatch.outputMw(1, 5)), plan.value(dispatch.shedMw(5))];
    return plan;
  });
  // One start, and 20 MW at $30 in place of $10 for an hour.
  const cost = 24 * 800 + 500 + 20 * 20;
  [cost + 2 * 7, 2, 20, 0].forEach((value, index) => expectNear(seen[index], value));
  expectNear(costOf(events), cost);
});

test('a reserve in a model starts a second unit', async () => {
  const events = await eventsOf(twoUnits(), (day) => {
    const model = day.newModel();
    model.addDispatch({ reserveMw: range(24).map(() => 30) });
    return model.solve();
  });
  expectNear(costOf(events), 24 * (60 * 10 + 20 * 30) + 500);
});

test('nothing that a policy does to its day reaches the simulation', async () => {
  const events = await eventsOf(twoUnits(), (day) => {
    day.forecast.forEach(({ loadMw }) => loadMw.fill(1));
    day.system.units[0].maxMw = 1;
    return dearOnlineIn();
  });
  expectNear(costOf(events), 24 * 800);
});

const running = (mw) => ({ initial: { online: true, hours: 9, mw } });
test.each([
  [
    { minUpHours: 3 },
    dearOnlineIn(4, 5),
    /"dear" stops at 2020-01-01T06:00, after 2 h online, but its minUpHours is 3/,
  ],
  [{ minDownHours: 3 }, dearOnlineIn(4, 6), /"dear" starts at 2020-01-01T06:00, after 1 h offline, .* is 3/],
  [{ mustRun: true, ...running(20) }, dearOnlineIn(0), /"dear" is offline at 2020-01-01T01:00, but it must run/],
  [{ rampMwPerHour: 10, ...running(50) }, dearOnlineIn(0), /"dear" stops .* needs 3 h to ramp down from 50 MW/],
  [{}, { online: [[true]] }, /online must be a list of 2, one for each unit, not 1/],
  [{}, { online: [range(24), range(24)] }, /online\[0\]\[2\] must be true or false, not 2/],
  [{}, { ...dearOnlineIn(), reserveMw: range(24).map(() => NaN) }, /reserveMw\[0\] must be a number/],
  [{}, undefined, /must return \{ online \}/],
])('with %j, a bad plan is refused with its cause', async (changes, plan, message) => {
  await expect(eventsOf(twoUnits(changes), () => plan)).rejects.toThrow(message);
});

test('a unit in maintenance cannot be scheduled', async () => {
  const maintenance = [{ outage: 'dear', at: '2020-01-01T04:00', hours: 2 }];
  await expect(eventsOf(twoUnits({}, { maintenance }), () => dearOnlineIn(5))).rejects.toThrow(/out of service/);
});

test.each(range(6))('random schedule %i, once mended, is accepted and passes the audit', async (seed) => {
  const { random } = dice(seed);
  const maintenance = [{ outage: 'u1', at: '2020-01-01T07:00', hours: 2 }];
  let changes = 0;
  const written = { ...EXACT, days: 2, maintenance, system: randomSystem(seed, { hours: 48 }) };
  const events = await eventsOf(written, (day) => {
    const wanted = day.system.units.map(() => day.forecast.map(() => random() < 0.6));
    const online = day.nearestFeasible(wanted);
    changes += sum(online.flat().map((flag, index) => Number(flag !== wanted.flat()[index])));
    expect(day.nearestFeasible(online)).toEqual(online);
    return { online };
  });
  expect(changes).toBeGreaterThan(0);
  expect(events.filter(({ type }) => type === 'day-settled')).toHaveLength(2);
});

test.each(['relaxed', 'integer'])(
  'the example with %s fast units runs as the built-in stochastic does [slow]',
  async (fastUnits) => {
    const written = {
      market: { horizonHours: 24, lookAheadHours: 0 },
      solver: { gap: 0.05 },
      uncertainty: { load: 'sampled' },
      system: randomSystem(3, { hours: 24, outages: true }),
      policies: { builtIn: { kind: 'stochastic', scenarios: 3, fastUnits } },
    };
    const own = await eventsOf(written, (day) => stochastic({ ...day, options: { scenarios: 3, fastUnits } }));
    expect(own).toEqual(await eventsOf(written, 'builtIn'));
  },
);

const withLoad = (day, mw) => day.forecast.map((hour) => ({ ...hour, loadMw: [mw] }));

test('in a second stage each future starts its own fast units, and twins share their output', async () => {
  const peaker = { maxMw: 30, marginalCost: 50, noLoadCost: 60, fast: true };
  const system = {
    units: [cheap, ...['a', 'b'].map((id) => ({ id, ...peaker }))],
    loads: [{ id: 'town', forecastMw: 80 }],
  };
  const seen = {};
  await eventsOf({ ...EXACT, system }, (day) => {
    for (const fastUnits of ['shared', 'integer', 'relaxed']) {
      const model = day.newModel({ fastUnits });
      const [, high] = [80, 120].map((mw) => model.addDispatch({ hours: withLoad(day, mw), weight: 0.5 }));
      const plan = model.solve();
      seen[fastUnits] = [
        plan.objective,
        plan.value(high.cost),
        ...[1, 2].map((unit) => plan.value(high.outputMw(unit, 3))),
      ];
    }
    expect(() => day.newModel({ fastUnits: 'relaxed' }).online(1, 0)).toThrow(/is fast/);
    return { online: day.system.units.map(() => day.forecast.map(() => true)) };
  });
  // An hour costs $800 in the low future and $2,000 in the high one, and $60 for each peaker that is online.
  expectNear(seen.shared[0], 24 * (1400 + 60));
  expectNear(seen.integer[0], 24 * (1400 + 30));
  [24 * (1400 + 20), 24 * (2000 + 40), 10, 10].forEach((value, index) => expectNear(seen.relaxed[index], value));
});

test('ramps between two dispatches hold a unit back', async () => {
  const slow = { ...cheap, rampMwPerHour: 10, initial: undefined };
  const system = {
    units: [slow, { id: 'quick', maxMw: 99, marginalCost: 30 }],
    loads: [{ id: 'town', forecastMw: 50 }],
  };
  let mw;
  await eventsOf({ ...EXACT, system }, (day) => {
    const model = day.newModel();
    const [low, high] = [50, 90].map((loadMw) => model.addDispatch({ hours: withLoad(day, loadMw) }));
    model.addRamps(low, high);
    const plan = model.solve();
    mw = plan.value(high.outputMw(0, 9));
    return plan;
  });
  expectNear(mw, 50 + 10);
});

test('futures have outages only on request', async () => {
  const shares = [];
  await eventsOf(twoUnits({ forcedOutageRate: 0.2, repairHours: 1, mustRun: false }), (day) => {
    for (const outages of [false, true]) {
      const futures = day.futures(2000, { outages });
      shares.push(sum(futures.map(({ probability, hours }) => probability * !hours[12].unitAvailable[1])));
    }
    return dearOnlineIn();
  });
  expect(shares[0]).toBe(0);
  expectNear(shares[1], 0.2, 0.03);
});

test('the example of strategic curtailment holds a farm to what a gust leaves room for, in real time too', async () => {
  const system = {
    units: [{ ...cheap, minMw: 60, mustRun: true }],
    wind: [{ id: 'farm', capacityMw: 100, forecastMw: 20, actualMw: 30 }],
    loads: [{ id: 'town', forecastMw: 80 }],
  };
  const events = await eventsOf({ ...EXACT, system }, (day) =>
    curtailment({ ...day, band: () => day.band({ fraction: 1 }) }),
  );
  // There is room for 20 MW, and the gust is 40, so half of any wind is let through.
  expectNear(events[5].realTime.windMw[0], 15);
});

test.each([
  [{ columns: { '=cmd': 1 } }, /names that begin with a letter/],
  [{ columns: { cost: NaN } }, /columns.cost must be a number/],
  [{ windRatios: [[1]] }, /windRatios must be a list of 0, one for each farm/],
])('a plan with %j is refused', async (more, message) => {
  await expect(eventsOf(twoUnits(), () => ({ ...dearOnlineIn(), ...more }))).rejects.toThrow(message);
});
