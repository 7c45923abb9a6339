import { afterEach, expect, test } from 'vitest';
import { AIDS, switchedOff } from '../../src/solver/aids.js';
import { ensembleOf, randomSystem, seeds } from '../support/random-system.js';
import { referenceOptimum } from '../support/reference-model.js';
import { commit, expectAtMost, expectNear, range } from '../support/simulation.js';

afterEach(() => switchedOff.clear());
const proofOf = async (system, gap) => (await commit({ system, solver: { gap } }, { kind: 'deterministic' })).proof;

test.each(['up', 'down'])('a cover finds that a quick %sward product needs a whole second unit', async (direction) => {
  // A unit ramps 10 MW in five minutes, so 15 MW need two of them, or one and a half in the relaxation.
  const unit = { minMw: 10, maxMw: 100, marginalCost: 20, noLoadCost: 1000, rampMwPerHour: 120 };
  const system = {
    units: range(3).map((id) => ({ id: `u${id}`, ...unit })),
    loads: [{ id: 'town', forecastMw: 50 }],
    reserves: [{ id: 'quick', direction, responseMinutes: 5, requirementMw: 15, shortageCost: 1000 }],
  };
  expectNear((await proofOf(system, 0.4)).bound, 24 * (2 * 1000 + 50 * 20), 300);
  switchedOff.add('reserve covers');
  expectNear((await proofOf(system, 0.4)).bound, 24 * (1.5 * 1000 + 50 * 20), 300);
});

test('a sliver of a unit holds only a sliver of a small product', async () => {
  // Only the dear unit may hold the 5 MW, for which a twentieth of it has room.
  const system = {
    units: [
      { id: 'cheap', maxMw: 100, marginalCost: 20 },
      { id: 'dear', maxMw: 100, marginalCost: 30, noLoadCost: 100 },
    ],
    loads: [{ id: 'town', forecastMw: 50 }],
    reserves: [{ id: 'small', requirementMw: 5, units: ['dear'], shortageCost: 1000 }],
  };
  switchedOff.add('reserve covers');
  expectNear((await proofOf(system, 0.4)).bound, 24 * (50 * 20 + 100), 100);
  switchedOff.add('small products');
  expectNear((await proofOf(system, 0.4)).bound, 24 * (50 * 20 + 100 / 20), 100);
});

test('among many units, a coarse dive finds the optimum', async () => {
  // 333 MW take the cheapest 34 units: 32 at 10 MW, one at 8 and the dearest at its minimum of 5.
  const units = range(130).map((id) => ({ id: `u${id}`, minMw: 5, maxMw: 10, marginalCost: 10 + id, noLoadCost: 20 }));
  const optimum = 24 * (34 * 20 + 10 * (32 * 10 + (31 * 32) / 2) + 8 * 42 + 5 * 43);
  switchedOff.has = (aid) => aid === 'load covers' && expect.unreachable('the search came to its cuts');
  const { bound, objective } = await proofOf({ units, loads: [{ id: 'town', forecastMw: 333 }] }, 0.005).finally(
    () => delete switchedOff.has,
  );
  expectNear(objective, optimum);
  expectAtMost(bound, optimum);
});

test.each(seeds(0, 1))('in random system %i, the bound holds with all aids and with none [slow]', async (seed) => {
  const system = randomSystem(seed, { units: 4 });
  const optimum = referenceOptimum(system, ensembleOf(system, [[1, 1]]));
  for (const off of [[], AIDS]) {
    for (const aid of off) switchedOff.add(aid);
    const { bound, objective, gap } = await proofOf(system, 0.002);
    expectAtMost(bound, optimum);
    expectAtMost(optimum, objective);
    expect(gap).toBeLessThanOrEqual(0.002);
  }
});
