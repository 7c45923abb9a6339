import { test } from 'vitest';
import { randomLimited } from '../support/random-limits.js';
import { dice, ensembleOf, seeds } from '../support/random-system.js';
import { referenceOptimum } from '../support/reference-model.js';
import { commit, EXACT, expectAtMost, expectNear, objective, range, run } from '../support/simulation.js';

const PLAIN = { kind: 'deterministic' };

test.each(seeds(7))('random system %i has the optimum of the reference model [slow]', async (seed) => {
  const system = randomLimited(seed);
  expectNear(await objective({ system }, PLAIN), referenceOptimum(system, ensembleOf(system, [[1, 1]])));
});

test.each(seeds(4, 5, 7))(
  'a schedule of random system %i costs in two futures what the reference model says [slow]',
  async (seed) => {
    const system = randomLimited(seed);
    // Within a gap, the choice of segments on a curve that bends need not be the best.
    Object.assign(system.units[2], { heatCurve: undefined, heatRate: 9, startFuelMmbtu: 30 });
    const ensemble = ensembleOf(system, [
      [0.3, 0.6],
      [0.7, 1.3],
    ]);
    const written = { system, uncertainty: { ensemble }, solver: { gap: 0.05, maxNodes: 20 } };
    const { online, proof } = await commit(written, { kind: 'stochastic', fastUnits: 'shared' });
    expectNear(proof.objective, referenceOptimum(system, ensemble, { online }));
  },
);

test.each(seeds(6))('the prices of random system %i lie between the costs of less and more [slow]', async (seed) => {
  const system = randomLimited(20 + seed);
  // That leaves no whole-number choice once the units are fixed.
  Object.assign(system.units[2], { heatCurve: undefined, heatRate: 9, startFuelMmbtu: 30 });
  const [{ dayAhead }] = (await run({ ...EXACT, solver: { gap: 0.02 }, system })).commits;
  const online = system.units.map((_, unit) => dayAhead.map((hour) => hour.online[unit]));
  const hour = dice(seed).pick(range(24));
  const [less, same, more] = [-0.5, 0, 0.5].map((mw) => {
    const changed = structuredClone(system);
    changed.loads[0].forecastMw[hour] += mw;
    return referenceOptimum(changed, ensembleOf(system, [[1, 1]]), { online });
  });
  expectAtMost((same - less) / 0.5, dayAhead[hour].price[1]);
  expectAtMost(dayAhead[hour].price[1], (more - same) / 0.5);
});

const POLICIES = [
  PLAIN,
  { kind: 'perfect-foresight' },
  { kind: 'stochastic', scenarios: 2, draws: 20 },
  { kind: 'stochastic', scenarios: 2, draws: 20, method: 'lagrangian', maxIterations: 2 },
  { kind: 'interval' },
  { kind: 'hybrid', scenarios: 2, draws: 20, switchHour: 9 },
  { kind: 'robust-correlated' },
  { kind: 'robust-curtailment', timeBudget: 1, spaceBudget: 1, maxIterations: 3 },
  { kind: 'markov-interval', states: 2 },
];

test.each(seeds(3, 7, 8))('random system %i passes the audit, whatever the market [slow]', async (seed) => {
  const { pick } = dice(`operate limits ${seed}`);
  const market = {
    horizonHours: pick([24, 30]),
    realTimeMinutes: pick([60, 60, 30, 20]),
    lookAheadHours: pick([0, 1, 3]),
    pricing: pick(['fixed', 'fixed', 'relaxed']),
    carbonPrice: pick([0, 20]),
    intraday: pick([false, { everyHours: 8 }, { by: 'policy', everyHours: 12, afterOutages: false }]),
  };
  const { days } = await run({
    seed,
    market,
    system: randomLimited(40 + seed, { hours: 30, outages: true }),
    uncertainty: { load: 'sampled' },
    solver: { gap: 0.05, maxNodes: 20 },
    policies: { only: POLICIES[seed % POLICIES.length] },
  });
  expectAtMost(days[0].accounts.limitViolationCost, days[0].accounts.penaltyCost);
});
