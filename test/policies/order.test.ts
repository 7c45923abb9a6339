import { expect, test } from 'vitest';
import { dice, ensembleOf, randomPlant, seeds } from '../support/random-system.js';
import { commit, expectNear, objective } from '../support/simulation.js';

const POLICIES = [
  { kind: 'robust-correlated' },
  { kind: 'markov-interval', states: 2 },
  { kind: 'stochastic', scenarios: 2, draws: 12 },
  { kind: 'stochastic', scenarios: 2, draws: 12, selection: 'importance' },
  { kind: 'stochastic', scenarios: 3, draws: 12, selection: 'contingency' },
  { kind: 'deterministic', reserve: { quantile: 0.9, largestUnit: true } },
  { kind: 'interval', bandOf: 'netLoad' },
  { kind: 'hybrid', scenarios: 2, draws: 12 },
  { kind: 'robust-curtailment', timeBudget: 1, spaceBudget: 1 },
];

/** Every kind of plant, with what makes for ties: twin units at two buses, and farms of one size, two of them at one bus. */
function tiedScenario(seed) {
  const { pick } = dice(`order ${seed}`);
  const system = randomPlant(300 + seed, { outages: true, reserves: seed % 2 === 1 });
  const [quick, gas] = system.units;
  system.units = [quick, { ...gas, bus: 'b', mustRun: true }, { ...gas, id: 'twin', bus: 'c', mustRun: true }];
  system.wind.push({ ...system.wind[1], id: 'wc', bus: 'a', marginalCost: pick([0, 25]) });
  for (const product of system.reserves) product.units = [quick.id, gas.id, 'twin', 'dam', 'cell'];
  // Without losses, a plan has few whole-number choices, and is quick to prove.
  Object.assign(system.storage[0], { chargeEfficiency: 1, dischargeEfficiency: 1 });
  system.links[0].lossFraction = 0;
  const members = [
    [0.25, 0.7, 1.3, 1],
    [0.25, 1.3, 0.7, 1],
    [0.25, 0.7, 0.7, 0.7],
    [0.25, 1.3, 1.3, 1.3],
  ];
  return { seed, system, uncertainty: pick([{ load: 'sampled' }, { ensemble: ensembleOf(system, members) }]) };
}

/** Every list of entries or names, at any depth. */
function reordered(value, reorder) {
  if (Array.isArray(value) && (typeof value[0] === 'number' || Array.isArray(value[0]))) return value;
  if (Array.isArray(value)) return reorder(value.map((item) => reordered(item, reorder)));
  if (typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, reordered(item, reorder)]));
}

test.each(seeds(0, 1, 2, 4, 5, 6, 7, 12, 26))(
  'the optimum of random system %i holds in any order of its lists [slow]',
  async (seed) => {
    const [written, policy] = [tiedScenario(seed), POLICIES[seed % POLICIES.length]];
    const turn = (items) => (seed % 4 < 2 ? items.toReversed() : [...items.slice(1), ...items.slice(0, 1)]);
    const [one, other] = [await commit(written, policy), await commit(reordered(written, turn), policy)];
    expect(one.proof.limit ?? other.proof.limit).toBeUndefined();
    expectNear(other.proof.objective, one.proof.objective);
  },
);

const twoFarms = (order, members) => {
  const wind = [
    { id: 'a', capacityMw: 100, forecastMw: Array(24).fill(50), marginalCost: -25 },
    { id: 'b', capacityMw: 100, forecastMw: Array(24).fill(50) },
  ];
  const system = { units: [{ id: 'u', maxMw: 300, marginalCost: 30 }], loads: [{ id: 'd', forecastMw: 200 }], wind };
  return {
    system: { ...system, wind: order.map((farm) => wind[farm]) },
    uncertainty: { ensemble: ensembleOf(system, members) },
  };
};

test.each([[[0, 1]], [[1, 0]]])(
  'with farms in the order %j, the worst wind lacks the one with a credit',
  async (order) => {
    const members = [
      [0.25, 0.4, 1.2],
      [0.25, 1.2, 0.4],
      [0.5, 1.2, 1.2],
    ];
    // The least total is 80 MW, of which "a" may have 20 to 60.
    expectNear(
      await objective(twoFarms(order, members), { kind: 'robust-correlated', coverage: 1, components: false }),
      24 * (120 * 30 - 20 * 25),
    );
  },
);

test.each([[[0, 1]], [[1, 0]]])(
  'with farms in the order %j, each at one bus has its own cost in a Markov state',
  async (order) => {
    const members = [
      [0.5, 0.8],
      [0.5, 1.2],
    ];
    expectNear(
      await objective(twoFarms(order, members), { kind: 'markov-interval', states: 2 }),
      24 * (100 * 30 - 50 * 25),
    );
  },
);
