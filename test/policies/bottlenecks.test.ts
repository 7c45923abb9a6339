import { expect, test } from 'vitest';
import { noReserve } from '../../src/formulation/reserves/reserve.js';
import { allPatterns } from '../../src/policies/robust-curtailment/budget-set.js';
import { solveMaster } from '../../src/policies/robust-curtailment/master.js';
import { randomPlant, randomSystem, seeds } from '../support/random-system.js';
import { commit, EXACT, expectAtMost, expectNear, inputOf, load, range } from '../support/simulation.js';

const solver = { gap: 1e-4 };
const UNCERTAIN_HOURS = [5, 6, 13, 20];

// No bottleneck may cut off the optimum of the master that has a dispatch for every pattern in every hour.
test.each(seeds(0, 1, 2).flatMap((seed) => [false, true].map((isRich) => [seed, isRich])))(
  'in random system %i (with all kinds of plant: %s), bottlenecks give the optimum of a dispatch for each case [slow]',
  async (seed, isRich) => {
    const system = isRich ? randomPlant(seed, { reserves: false }) : randomSystem(seed + 20, { units: 4 });
    system.units.forEach((unit) => {
      Object.assign(unit, { initial: undefined, rampMwPerHour: undefined, rampDownMwPerHour: undefined });
    });
    const windAt = (side) =>
      system.wind.map(({ forecastMw }) =>
        forecastMw.map((mw, hour) => mw + 10 * side * UNCERTAIN_HOURS.includes(hour)),
      );
    const ensemble = [-1, 1].map((side) => ({
      probability: 0.5,
      wind: Object.fromEntries(system.wind.map(({ id }, farm) => [id, windAt(side)[farm]])),
    }));
    const written = { system, uncertainty: { ensemble }, solver };
    const input = await inputOf(load({ ...EXACT, ...written }));
    const bands = range(2).map((farm) =>
      range(24).map((hour) => ({ lowMw: windAt(-1)[farm][hour], highMw: windAt(1)[farm][hour] })),
    );
    const set = { forecastMw: windAt(0), bands, timeBudget: 24, spaceBudget: 2 };
    const hours = range(24).flatMap((hour) =>
      (UNCERTAIN_HOURS.includes(hour) ? allPatterns(set, 9) : [[0, 0]]).map((pattern) => ({ hour, pattern })),
    );
    const whole = solveMaster(
      input,
      noReserve(range(24)),
      set,
      { hours, groups: [] },
      { strategic: true, search: input.search },
    ).proof;
    const { proof } = await commit(written, {
      kind: 'robust-curtailment',
      coverage: 1,
      timeBudget: 24,
      spaceBudget: 2,
    });
    expectAtMost(proof.bound, whole.objective);
    expectAtMost(whole.bound, proof.objective);
    expect(proof.limit).toBeUndefined();
  },
);

test('one bottleneck secures a line in every hour, at ratings that differ', async () => {
  // The farm may give 40 to 80 MW, and all of it crosses the line. So the ratio is the rating over 80.
  const limitMw = range(24).map((hour) => (hour < 12 ? 60 : 72));
  const system = {
    buses: [{ id: 'coast' }, { id: 'city' }],
    lines: [{ id: 'tie', from: 'coast', to: 'city', reactancePu: 0.1, limitMw }],
    units: [{ id: 'base', bus: 'city', maxMw: 200, marginalCost: 20, mustRun: true }],
    wind: [{ id: 'farm', bus: 'coast', capacityMw: 100, forecastMw: 60 }],
    loads: [{ id: 'city', bus: 'city', forecastMw: 100 }],
  };
  const { windRatios, proof, notes } = await commit({ system }, { kind: 'robust-curtailment', bandFraction: 1 / 3 });
  expect(windRatios[0]).toEqual(limitMw.map((mw) => expect.closeTo(mw / 80)));
  expectNear(proof.objective, 12 * 20 * (100 - 45 + 100 - 54));
  expect(notes).toMatchObject({ robustnessProven: 1, iterations: expect.toSatisfy((count) => count <= 3) });
});
