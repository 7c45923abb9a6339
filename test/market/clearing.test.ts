import { afterEach, expect, test, vi } from 'vitest';
import { Clearing } from '../../src/market/clearing.js';
import { randomLimited } from '../support/random-limits.js';
import { dice, randomPlant, randomSystem, seeds } from '../support/random-system.js';
import { run } from '../support/simulation.js';

afterEach(() => vi.restoreAllMocks());

/** Solves the chosen problems in both forms, and counts those that the compact one could solve. */
function compareForms(isChosen) {
  const counts = { all: 0, compact: 0, replans: 0 };
  vi.spyOn(Clearing.prototype, 'clear').mockImplementation(function (situation, spec, count) {
    const compact = this.clearCompact(situation, spec, count);
    counts.all += 1;
    if (!compact) return this.clearGeneral(situation, spec, count);
    counts.compact += 1;
    // The problem that finds a cause of shedding has no units, and nothing decided.
    if (!spec.decided || !isChosen(situation, counts.all)) return compact;
    // A rough re-plan or probe is another problem in each form, so both get the exact one.
    const exact = { ...spec, decided: spec.decided.map(({ fixedOnline, ceilingMw }) => ({ fixedOnline, ceilingMw })) };
    const isRough = situation.replan || spec.decided.some(({ relaxed }) => relaxed);
    const own = isRough ? this.clearCompact(situation, exact, count) : compact;
    if (!own) return compact;
    if (situation.replan) counts.replans += 1;
    const general = this.clearGeneral(situation, exact, count);
    // Each bound must hold for the other's solution, whatever the gaps.
    expect(general.proof.bound).toBeLessThanOrEqual(own.proof.objective + 0.01);
    expect(own.proof.bound).toBeLessThanOrEqual(general.proof.objective + 0.01);
    return compact;
  });
  return counts;
}

test.each(seeds(1, 3, 5, 7, 8, 9, 10))(
  'in random system %i, the compact model has the optimum of the general one [slow]',
  async (seed) => {
    const { pick } = dice(`compact ${seed}`);
    const system = randomSystem(100 + seed, { units: 5, hours: 30, outages: true, market: seed % 2 === 0 });
    system.units.slice(1, 3).forEach((unit) => (unit.fast = pick([true, true, false])));
    const counts = compareForms((_, all) => all % 3 === 1);
    await run({
      seed,
      system,
      solver: { gap: 0.02, maxNodes: 200 },
      uncertainty: { load: 'sampled' },
      market: {
        horizonHours: 24,
        realTimeMinutes: pick([60, 60, 30, 20]),
        lookAheadHours: pick([0, 2, 3]),
        lineSecurity: pick(['none', 'n-1']),
        curtailmentCost: pick([0, 20]),
      },
      policies: { only: { kind: 'deterministic', reserve: { loadFraction: 0.15, fastShare: pick([0, 0.5]) } } },
    });
    expect(counts.compact).toBeGreaterThan(0.9 * counts.all);
  },
);

test.each(seeds(0, 1, 2, 3, 4, 5, 6, 7))(
  'with random plant %i, the two have the same optimum in both markets and in re-plans [slow]',
  async (seed) => {
    const { pick } = dice(`compact plant ${seed}`);
    const system = randomPlant(200 + seed, { hours: 30, outages: true, reserves: seed % 4 !== 3 });
    system.units[1].fast = pick([true, false]);
    system.fuels[0].dailyLimitMmbtu = pick([undefined, 800, 2500]);
    // Free fuel leaves the heat curve's bend out of the cost curve.
    if (seed % 3 === 0) system.fuels[0].price = 0;
    const gas = system.units[1];
    const bendMw = 0.7 * gas.minMw + 0.3 * gas.maxMw;
    const heatCurve = [
      [gas.minMw, 50],
      [bendMw, 50 + 5 * (bendMw - gas.minMw)],
      [gas.maxMw, 50 + 9 * (gas.maxMw - gas.minMw)],
    ];
    if (seed % 2 === 0) Object.assign(gas, { heatRate: undefined, heatCurve });
    const importGroups = pick([[], [{ area: 'east', limitMw: 20 }]]);
    const counts = compareForms((situation, all) => situation.replan || all % 3 === 1);
    await run({
      seed,
      system,
      solver: { gap: pick([0.02, 0.001]), maxNodes: 200 },
      uncertainty: { load: 'sampled' },
      market: {
        horizonHours: 24,
        realTimeMinutes: pick([60, 60, 30]),
        lookAheadHours: pick([0, 2, 3]),
        lineSecurity: pick(['none', 'n-1']),
        intraday: { everyHours: 8, screen: false, afterOutages: false },
      },
      policies: {
        only: { kind: 'deterministic', reserve: { loadFraction: 0.15, fastShare: pick([0, 0.5]), importGroups } },
      },
    });
    expect(counts.compact).toBeGreaterThan(0.9 * counts.all);
    expect(counts.replans).toBeGreaterThan(0);
  },
);

test.each(seeds(1, 7))('with the limits of random system %i, they have the same optimum too [slow]', async (seed) => {
  const { pick } = dice(`compact limits ${seed}`);
  const counts = compareForms((_, all) => all % 3 === 1);
  await run({
    seed,
    system: randomLimited(60 + seed, { hours: 30, outages: true }),
    solver: { gap: 0.05, maxNodes: 20 },
    uncertainty: { load: 'sampled' },
    market: { horizonHours: 24, realTimeMinutes: pick([60, 30]), lookAheadHours: pick([0, 2]) },
    policies: { only: { kind: 'deterministic' } },
  });
  expect(counts.compact).toBeGreaterThan(0.9 * counts.all);
});

test('a re-plan that runs out of nodes goes to the general search, which proves its gap', async () => {
  const { clearCompact } = Clearing.prototype;
  vi.spyOn(Clearing.prototype, 'clearCompact').mockImplementation(function (situation, ...rest) {
    const hurried = new Clearing(this.highs, { ...this.settings, maxNodes: 0 });
    return clearCompact.call(situation.replan ? hurried : this, situation, ...rest);
  });
  const general = vi.spyOn(Clearing.prototype, 'clearGeneral');
  const system = randomSystem(101, { units: 5, hours: 30 });
  system.lines.forEach((line) => (line.shiftDegrees = 0));
  await run({
    system,
    solver: { gap: 0.02 },
    market: { horizonHours: 24, intraday: { everyHours: 8, screen: false } },
    policies: { only: { kind: 'deterministic' } },
  });
  const handedOver = general.mock.calls.flatMap(([{ replan }], call) =>
    replan ? [[replan.hourOfDay, general.mock.results[call].value.proof.gap <= 0.02]] : [],
  );
  expect(handedOver).toEqual([
    [8, true],
    [16, true],
  ]);
});
