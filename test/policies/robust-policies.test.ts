import { expect, test } from 'vitest';
import { weightsFor } from '../../src/policies/markov/sites.js';
import { worstFlow } from '../../src/policies/robust-correlated/flow-bounds.js';
import { WindSet } from '../../src/policies/robust-correlated/wind-set.js';
import { provenByEnvelopes } from '../../src/policies/robust-curtailment/envelopes.js';
import { subproblemOf } from '../../src/policies/robust-curtailment/subproblem.js';
import { worstByHour, worstGroup } from '../../src/policies/robust-curtailment/hourly.js';
import { findWorstCase } from '../../src/policies/robust-curtailment/worst-case.js';
import { Problem } from '../../src/solver/problem.js';
import { createSearch } from '../../src/solver/search.js';
import { DEFAULT_SEARCH } from '../../src/solver/settings.js';
import { Sum } from '../../src/solver/sum.js';
import { referenceOptimum } from '../support/reference-model.js';
import { dice, ensembleOf, randomSystem } from '../support/random-system.js';
import {
  commit,
  EXACT,
  expectAtMost,
  expectNear,
  inputOf,
  load,
  objective,
  range,
  sum,
} from '../support/simulation.js';

const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const search = await createSearch(DEFAULT_SEARCH);

test.each(product([range(6), [false, true]]))(
  "Yang's analytic flow bound %i (curtailing: %s) is the worst of direct LPs",
  (seed, mayCurtail) => {
    const { between } = dice(seed);
    const factors = Float64Array.from(range(4), () => between(-1, 1));
    const [lowMw, highMw] = [range(4).map(() => between(-60, -30)), range(4).map(() => between(0, 30))];
    const bands = range(3).map(() => ({ lowMw: between(0, 10), highMw: between(15, 35) }));
    const leastFlow = (windMw) => {
      const problem = new Problem();
      const columns = [
        ...range(4).map((bus) => problem.addColumn(lowMw[bus], highMw[bus], factors[bus])),
        ...windMw.map((mw, bus) => problem.addColumn(mayCurtail ? 0 : mw, mw, factors[bus])),
      ];
      problem.addRow(0, Sum.ofAll(columns), 0);
      return search(problem).solution.objective;
    };
    const supply = { lowMw, highMw, farmBuses: [0, 1, 2], wind: new WindSet(bands, [], search), mayCurtail, links: [] };
    const { mw } = worstFlow(
      supply,
      factors,
      range(4).sort((one, other) => factors[one] - factors[other]),
      -Infinity,
    );
    expectNear(mw, Math.max(...product(bands.map(Object.values)).map(leastFlow)), 1e-6);
  },
);

// The line carries the east farm's wind less 50 MW, so it is worst when that farm is calm, whatever the total.
const twoFarms = (ensemble) => ({
  uncertainty: {
    ensemble: ensemble.map(([west, east]) => ({ probability: 1 / ensemble.length, wind: { west, east } })),
  },
  system: {
    buses: [{ id: 'w' }, { id: 'e' }],
    lines: [{ id: 'tie', from: 'w', to: 'e', reactancePu: 0.1, limitMw: 30 }],
    units: [
      { id: 'base', bus: 'w', maxMw: 200, marginalCost: 10, mustRun: true },
      { id: 'local', bus: 'e', minMw: 10, maxMw: 50, marginalCost: 40 },
    ],
    wind: [
      { id: 'west', bus: 'w', capacityMw: 60, forecastMw: 30 },
      { id: 'east', bus: 'e', capacityMw: 60, forecastMw: 30 },
    ],
    loads: [
      { id: 'w', bus: 'w', forecastMw: 100 },
      { id: 'e', bus: 'e', forecastMw: 50 },
    ],
  },
});

test('a line is secured against farms that cancel in total, and the cost is that of eq. 27', async () => {
  const { online, proof } = await commit(
    twoFarms([
      [10, 50],
      [50, 10],
    ]),
    { kind: 'robust-correlated', coverage: 1 },
  );
  expect(online[1]).not.toContain(false);
  expectNear(proof.objective, 24 * ((40 - 10) * 10 + 10 * 90));
});

test('bounding the components narrows the set', async () => {
  const written = twoFarms([
    [10, 10],
    [50, 50],
  ]);
  written.system.buses.push({ id: 'm' });
  // Between the farms: it carries a third of the difference of their wind, which moving together keeps at zero.
  written.system.lines = [
    ['w', 'e', 5],
    ['w', 'm', 500],
    ['e', 'm', 500],
  ].map(([from, to, limitMw]) => ({ id: from + to, from, to, limitMw, reactancePu: 0.1 }));
  written.system.units = [{ ...written.system.units[0], bus: 'm' }];
  written.system.loads = [{ id: 'm', bus: 'm', forecastMw: 150 }];
  const slack = async (components) =>
    (await commit(written, { kind: 'robust-correlated', coverage: 1, curtailment: 'forbidden', components })).notes
      .uncoveredMwh;
  expectNear(await slack(true), 0);
  expectNear(await slack(false), 24 * (40 / 3 - 5));
});

/** Wind is uncertain in three hours only, so that every vertex can be listed. */
function budgetCase(seed, isRamped) {
  const system = randomSystem(seed + 41);
  system.units.forEach((unit) => Object.assign(unit, { initial: undefined, rampMwPerHour: isRamped ? 8 : undefined }));
  system.lines.forEach((line) => (line.shiftDegrees = 0));
  const windAt = (sideOf, ratios) =>
    Object.fromEntries(
      system.wind.map(({ id, forecastMw }, farm) => [
        id,
        forecastMw.map(
          (mw, hour) =>
            (ratios?.[farm][hour] ?? 1) * (mw + 10 * (hour >= 8 && hour <= 10 ? sideOf(farm, hour - 8) : 0)),
        ),
      ]),
    );
  const vertices = product(
    range(3).map(() => [
      [0, 0],
      [-1, 0],
      [1, 0],
      [0, -1],
      [0, 1],
    ]),
  ).filter((hours) => range(2).every((farm) => sum(hours.map((sides) => Math.abs(sides[farm]))) <= 1));
  const worstOf = ({ online, windRatios }) =>
    Math.max(
      ...vertices.map((hours) =>
        referenceOptimum(system, [{ probability: 1, wind: windAt((farm, hour) => hours[hour][farm], windRatios) }], {
          online,
          violationOnly: true,
        }),
      ),
    );
  return {
    system,
    windAt,
    worstOf,
    uncertainty: { ensemble: [-1, 1].map((side) => ({ probability: 0.5, wind: windAt(() => side) })) },
  };
}

test.each([
  [0, false],
  [0, true],
  [1, true],
])(
  "Wang's subproblem finds the worst vertex of system %i (ramps: %s), and his plan survives all [slow]",
  async (seed, isRamped) => {
    const { system, uncertainty, windAt, worstOf } = budgetCase(seed, isRamped);
    const input = await inputOf(load({ ...EXACT, system, uncertainty }));
    const { online } = await commit({ system, uncertainty }, { kind: 'deterministic' });
    const bands = system.wind.map(({ id }) =>
      range(24).map((hour) => ({ lowMw: windAt(() => -1)[id][hour], highMw: windAt(() => 1)[id][hour] })),
    );
    const set = { forecastMw: system.wind.map((farm) => farm.forecastMw), bands, timeBudget: 1, spaceBudget: 1 };
    const worst = worstOf({ online });
    // Told that it has paid for a little less than the worst, the search must go on until it finds that.
    const plan = {
      online,
      ratios: bands.map((hours) => hours.map(() => 1)),
      storageMw: [],
      hydroMw: [],
      violationMwh: worst - 0.01,
    };
    expect(worst).toBeGreaterThan(0.1);
    expectNear(
      (await findWorstCase(input, set, plan, (changes) => createSearch({ ...input.settings, ...changes })))
        .violationMwh,
      worst,
    );

    const robust = await commit(
      { system, uncertainty, solver: { gap: 0.05 } },
      { kind: 'robust-curtailment', coverage: 1, timeBudget: 1, spaceBudget: 1 },
    );
    expect(robust.notes.worstCaseProven).toBe(1);
    expectNear(worstOf(robust), robust.notes.uncoveredMwh);
  },
);

test('envelopes prove a worst case that ramps cause, and no less than it', async () => {
  // Wind may swing by 20 MW from hour 8 to 9, and the unit can follow 12 of them.
  const system = {
    units: [{ id: 'slow', maxMw: 200, marginalCost: 10, rampMwPerHour: 12 }],
    wind: [{ id: 'farm', capacityMw: 100, forecastMw: 50 }],
    loads: [{ id: 'town', forecastMw: 150 }],
  };
  const input = await inputOf(load({ ...EXACT, system }));
  const band = (hour) => ([8, 9].includes(hour) ? { lowMw: 40, highMw: 60 } : { lowMw: 50, highMw: 50 });
  const set = { forecastMw: [range(24).map(() => 50)], bands: [range(24).map(band)], timeBudget: 2, spaceBudget: 1 };
  const search = await createSearch({ ...input.settings, gap: 0 });
  const isProven = (violationMwh) => {
    const [online, ratios] = [true, 1].map((value) => [range(24).map(() => value)]);
    const plan = { online, ratios, storageMw: [], hydroMw: [], violationMwh };
    return provenByEnvelopes(input, set, plan, async (ranges) =>
      worstByHour(set, [[0], [-1], [1]], await subproblemOf(input, set, plan, 'hourly', ranges), search),
    );
  };
  expect([await isProven(7.99), await isProven(8)]).toEqual([false, true]);
});

test.each(range(2))(
  'in random system %i, objectives rise with band and budget, and fall with strategy and pairing [slow]',
  async (seed) => {
    const system = randomSystem(seed + 60);
    system.units.forEach((unit) => Object.assign(unit, { bus: 'c', rampMwPerHour: undefined }));
    const written = {
      system,
      uncertainty: {
        ensemble: ensembleOf(system, [
          [0.3, 0.6],
          [0.4, 1],
          [0.3, 1.4],
        ]),
      },
    };
    const wang = { kind: 'robust-curtailment', bandFraction: 0.2, timeBudget: 24, spaceBudget: 1 };
    for (const [less, more] of [
      [
        { kind: 'robust-correlated', bandFraction: 0.1 },
        { kind: 'robust-correlated', bandFraction: 0.3 },
      ],
      [wang, { ...wang, bandFraction: 0.4 }],
      [wang, { ...wang, spaceBudget: 2 }],
      [{ ...wang, timeBudget: 0 }, wang],
      [wang, { ...wang, strategic: false }],
      [
        { kind: 'markov-interval', pairs: { wa: 'u1' } },
        { kind: 'markov-interval', pairs: 'none' },
      ],
    ]) {
      expectAtMost(await objective(written, less), await objective(written, more));
    }
  },
);

test('strategic curtailment covers a wind that the traditional model cannot', async () => {
  const system = {
    units: [{ id: 'base', minMw: 40, maxMw: 100, marginalCost: 20, mustRun: true }],
    wind: [{ id: 'farm', capacityMw: 100, forecastMw: 50 }],
    loads: [{ id: 'town', forecastMw: 100 }],
  };
  const notesOf = async (strategic) =>
    (await commit({ system }, { kind: 'robust-curtailment', bandFraction: 0.6, timeBudget: 5, strategic })).notes;
  expect(await notesOf(true)).toMatchObject({
    robustnessProven: 1,
    'ratio:farm': expect.closeTo(0.75),
    'benefit:farm': expect.closeTo(24 * 5 * 12.5),
  });
  expect(await notesOf(false)).toMatchObject({ robustnessProven: 0, uncoveredMwh: expect.closeTo(5 * 20) });
});

test("eq. 37 gives the weights of the paper's first example, and never a negative one", () => {
  expect(weightsFor((45 - 34) / (45 - 25))).toEqual({
    low: expect.closeTo(0.2),
    expected: expect.closeTo(0.67),
    high: expect.closeTo(0.13),
  });
  expect(weightsFor(0.1)).toEqual({
    low: expect.closeTo(0),
    expected: expect.closeTo(0.75),
    high: expect.closeTo(0.25),
  });
});

test.each([1, 2])(
  'in random system %i, every global Markov state can be served, and the surrogate brackets the optimum [slow]',
  async (seed) => {
    const system = randomSystem(seed + 80, { units: 5 });
    system.units.forEach((unit, index) =>
      Object.assign(unit, {
        bus: 'abcbc'[index],
        initial: undefined,
        rampMwPerHour: undefined,
        minMw: 0,
        costCurve: [
          [0, 150],
          [unit.maxMw, 1000 + 300 * index],
        ],
      }),
    );
    const factors = [0.3, 1, 1.4];
    const written = {
      system,
      uncertainty: {
        ensemble: ensembleOf(
          system,
          factors.map((factor) => [1 / 3, factor]),
        ),
      },
    };
    const { online, notes, proof } = await commit(written, { kind: 'markov-interval' });
    expectNear(notes.uncoveredMwh, 0);
    const free = {
      ...system,
      units: system.units.map((unit) => ({
        ...unit,
        costCurve: [
          [0, 0],
          [unit.maxMw, 0],
        ],
        startCosts: [],
      })),
    };
    for (const state of product([factors, factors]))
      expectNear(referenceOptimum(free, ensembleOf(system, [[1, ...state]]), { online }), 0);

    const surrogate = (await commit(written, { kind: 'markov-interval', method: 'surrogate' })).proof;
    expectAtMost(surrogate.bound, proof.objective);
    expectAtMost(proof.objective, surrogate.objective);
  },
);

test('the traditional model counts its wind beside a unit that must run', async () => {
  // At 30 MW of wind the base unit and the small one are enough: 1000 + 300 an hour at the forecast.
  const system = {
    units: [
      { id: 'base', minMw: 20, maxMw: 60, marginalCost: 20, mustRun: true },
      { id: 'small', maxMw: 25, marginalCost: 30, noLoadCost: 300 },
      { id: 'large', maxMw: 80, marginalCost: 30, noLoadCost: 500 },
    ],
    wind: [{ id: 'farm', capacityMw: 100, forecastMw: 50 }],
    loads: [{ id: 'town', forecastMw: 100 }],
  };
  const policy = { kind: 'robust-curtailment', bandFraction: 0.4, strategic: false };
  expectNear(await objective({ system }, policy), 24 * 1300);
  const short = { ...system, loads: [{ id: 'town', forecastMw: 225 }] };
  expect((await commit({ system: short }, { ...policy, timeBudget: 0 })).notes).toMatchObject({
    robustnessProven: 0,
    uncoveredMwh: expect.closeTo(240),
  });
});

test('the worst hours within the budget are not called exact if their search met a limit', () => {
  const set = { bands: [[]], timeBudget: 1, spaceBudget: 1 };
  const failures = [3, 5].map((mwh, hour) => ({ hour, pattern: [-1], mwh }));
  const cutShort = (problem) => {
    const { solution, proof } = search(problem);
    return { solution, proof: { ...proof, limit: 'time' } };
  };
  expect(worstGroup(set, failures, search)).toMatchObject({ violationMwh: 5, isExact: true });
  expect(worstGroup(set, failures, cutShort).isExact).toBe(false);
});

test("Yang's envelopes leave room for the reserve", async () => {
  // Either town's wind may fail, though never both. Each town's unit must then give 45 of its 50 MW, which leaves 10 MW
  // for a reserve of 20. So the spare unit runs at its minimum, and the 60 MW of net load cost 500 + 200 an hour.
  const inTowns = (item) => ['a', 'b'].map((bus) => ({ ...item, id: `${item.id} ${bus}`, bus }));
  const system = {
    buses: [{ id: 'a' }, { id: 'b' }],
    lines: [{ id: 'tie', from: 'a', to: 'b', reactancePu: 0.1, limitMw: 5 }],
    units: [
      ...inTowns({ id: 'own', maxMw: 50, marginalCost: 10 }),
      { id: 'spare', bus: 'a', minMw: 10, maxMw: 30, marginalCost: 20 },
    ],
    wind: inTowns({ id: 'farm', capacityMw: 40, forecastMw: 20 }),
    loads: inTowns({ id: 'town', forecastMw: 50 }),
  };
  const ensemble = [0, 40].map((mw) => ({ probability: 0.5, wind: { 'farm a': mw, 'farm b': 40 - mw } }));
  const objectiveAt = (loadFraction) =>
    objective(
      { system, uncertainty: { ensemble } },
      { kind: 'robust-correlated', coverage: 1, reserve: { loadFraction } },
    );
  expectNear(await objectiveAt(0.1), 24 * 600);
  expectNear(await objectiveAt(0.2), 24 * 700);
});
