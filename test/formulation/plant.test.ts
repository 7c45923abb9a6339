import { test } from 'vitest';
import { referenceOptimum } from '../support/reference-model.js';
import { dice, ensembleOf, randomPlant, seeds } from '../support/random-system.js';
import { commit, EXACT, expectAtMost, expectNear, range, run, sum } from '../support/simulation.js';

test.each(seeds(2, 3))('random plant %i has the optimum of the reference model [slow]', async (seed) => {
  const system = randomPlant(seed, { reserves: seed % 2 === 0 });
  const { proof } = await commit({ system }, { kind: 'deterministic' });
  expectNear(proof.objective, referenceOptimum(system, ensembleOf(system, [[1, 1]])));
});

test.each(seeds(0, 1))(
  'the prices of random plant %i lie between the costs of less and more load [slow]',
  async (seed) => {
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
  },
);

/** What a unit earns in a day's events by docs/reference/market.md, but for the loss of buying back its sales after its own trip. */
function earningsOf({ system, market }, events, unit) {
  const { id, bus } = system.units[unit];
  let [perHour, hasTripped] = [0, false];
  for (const { type, equipment, id: lost, dayAhead, realTime } of events) {
    hasTripped ||= type === 'outage-started' && equipment === 'units' && lost === id;
    if (type !== 'interval-cleared') continue;
    const [ahead, now] = [dayAhead, realTime].map(({ unitMw, price, heldMw, productPrice }) => [
      { mw: unitMw[unit], price: price[bus] },
      ...productPrice.map((own, product) => ({ mw: heldMw[product][unit], price: own })),
    ]);
    ahead.forEach((sold, sale) => {
      const { mw, price } = now[sale];
      perHour +=
        sold.mw * sold.price + (mw - sold.mw) * (hasTripped && mw < sold.mw ? Math.min(price, sold.price) : price);
    });
  }
  return (perHour * market.realTimeMinutes) / 60;
}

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

// One for each policy.
test.each(seeds(0, 1, 11, 3, 4, 5, 6, 7, 8))(
  'random plant %i passes the audit, and its money adds up [slow]',
  async (seed) => {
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
    const { scenario, events, days } = await run({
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
    for (const day of days) {
      const { accounts, statements } = day;
      expectNear(accounts.loadPayment, accounts.supplierPayment + accounts.congestionRent, 0.1);
      const today = events.filter(({ clockHour }) => clockHour >= day.clockHour && clockHour < day.clockHour + 24);
      const upliftOf = (_, unit) => Math.max(0, statements[unit].cost - earningsOf(scenario, today, unit));
      const uplifts = scenario.system.units.map(upliftOf);
      uplifts.forEach((uplift, unit) => expectNear(statements[unit].uplift, uplift));
      expectNear(accounts.uplift, sum(uplifts));
    }
  },
);
