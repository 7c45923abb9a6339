import { expect, test } from 'vitest';
import { referenceOptimum } from '../support/reference-model.js';
import { dice, ensembleOf, randomPlant, seeds } from '../support/random-system.js';
import { commit, EXACT, expectAtMost, expectNear, range, run, sum } from '../support/simulation.js';

test.each(seeds(1, 2, 3))('random plant %i has the optimum of the reference model', async (seed) => {
  const system = randomPlant(seed, { reserves: seed % 2 === 0 });
  const { proof } = await commit({ system }, { kind: 'deterministic' });
  expectNear(proof.objective, referenceOptimum(system, ensembleOf(system, [[1, 1]])));
});

test.each(seeds(0, 1))('the prices of random plant %i lie between the costs of less and more load', async (seed) => {
  const system = randomPlant(50 + seed, { reserves: seed % 2 === 0 });
  // With no losses there is no whole-number choice left once the units are fixed.
  Object.assign(system.storage[0], { chargeEfficiency: 1, dischargeEfficiency: 1 });
  system.links[0].lossFraction = 0;
  const { commits } = await run({ ...EXACT, solver: { gap: 0.02 }, system });
  const [{ dayAhead }] = commits;
  const online = system.units.map((_, unit) => dayAhead.map((hour) => hour.online[unit]));
  const { pick } = dice(seed);
  for (const hour of [pick(range(12)), 12 + pick(range(12))]) {
    const load = pick([0, 1]);
    const [less, same, more] = [-0.5, 0, 0.5].map((mw) => {
      const changed = structuredClone(system);
      changed.loads[load].forecastMw[hour] += mw;
      return referenceOptimum(changed, ensembleOf(system, [[1, 1]]), { online });
    });
    expectAtMost((same - less) / 0.5, dayAhead[hour].price[load + 1]);
    expectAtMost(dayAhead[hour].price[load + 1], (more - same) / 0.5);
  }
});

const POLICIES = [
  { kind: 'deterministic', reserve: { loadFraction: 0.1 } },
  { kind: 'perfect-foresight' },
  { kind: 'stochastic', scenarios: 3, draws: 30 },
  { kind: 'stochastic', scenarios: 2, draws: 30, method: 'lagrangian', maxIterations: 2 },
  { kind: 'interval' },
  { kind: 'hybrid', scenarios: 2, draws: 30 },
  { kind: 'robust-correlated' },
  { kind: 'robust-curtailment', timeBudget: 1, spaceBudget: 1, maxIterations: 2 },
  { kind: 'markov-interval', states: 2 },
];

test.each(seeds(...POLICIES.keys()))('random plant %i passes the audit, and its money adds up', async (seed) => {
  const { pick } = dice(`operate ${seed}`);
  const market = {
    horizonHours: pick([24, 30]),
    realTimeMinutes: pick([60, 60, 30, 15]),
    lookAheadHours: pick([0, 1, 3]),
    gateClosureHours: pick([0, 0, 8]),
    lineSecurity: pick(['none', 'none', 'n-1']),
    intraday: pick([false, true, { by: 'policy', everyHours: 12, afterOutages: false }]),
  };
  const outage = (id) => ({ outage: id, at: `2020-01-01T${pick(['03', '11', '22'])}:00`, hours: pick([2, 5]) });
  const { days } = await run({
    days: 2,
    seed,
    market,
    system: randomPlant(100 + seed, { hours: 78, outages: true }),
    events: [outage(pick(['cell', 'dam', 'wa']))],
    maintenance: [outage(pick(['sun', 'wb', 'dc']))],
    uncertainty: { load: 'sampled', repairs: pick(['known', 'unknown']) },
    solver: { gap: 0.03, maxNodes: 20 },
    policies: { only: POLICIES[seed % POLICIES.length] },
  });
  for (const { accounts, statements } of days) {
    expectNear(accounts.loadPayment, accounts.supplierPayment + accounts.congestionRent, 0.1);
    expect(sum(statements.map(({ uplift }) => uplift))).toBeCloseTo(accounts.uplift, 3);
  }
});
