import { afterEach, expect, test, vi } from 'vitest';
import { Clearing } from '../../src/market/clearing.js';
import { DualSimplex } from '../../src/solver/compact/dual-simplex.js';
import { dice, randomSystem, seeds } from '../support/random-system.js';
import { run } from '../support/simulation.js';

afterEach(() => vi.restoreAllMocks());

test.each(seeds(1, 2, 3, 5, 6, 7, 8, 9, 10, 11))(
  'in random system %i, the compact model has the optimum of the general one',
  async (seed) => {
    const { pick } = dice(`compact ${seed}`);
    const system = randomSystem(100 + seed, { units: 5, hours: 30, outages: true, market: seed % 2 === 0 });
    system.units.slice(1, 3).forEach((unit) => (unit.fast = pick([true, true, false])));
    system.lines.forEach((line) => (line.shiftDegrees = seed % 4 === 3 ? line.shiftDegrees : 0));
    const counts = { compact: 0, all: 0 };
    vi.spyOn(Clearing.prototype, 'clear').mockImplementation(function (...problem) {
      const compact = this.clearCompact(...problem);
      counts.all += 1;
      if (!compact) return this.clearGeneral(...problem);
      counts.compact += 1;
      if (counts.all % 3 !== 1) return compact;
      const general = this.clearGeneral(...problem);
      // Each bound must hold for the other's solution, whatever the gaps.
      expect(general.proof.bound).toBeLessThanOrEqual(compact.proof.objective + 0.01);
      expect(compact.proof.bound).toBeLessThanOrEqual(general.proof.objective + 0.01);
      return compact;
    });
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
    expect(counts.compact).toBeGreaterThan((seed % 4 === 3 ? 0 : 0.9) * counts.all);
  },
);

test('a re-plan that has used up its effort goes to the general search, which proves its gap', async () => {
  const { clear } = DualSimplex.prototype;
  vi.spyOn(DualSimplex.prototype, 'clear').mockImplementation(function (effort) {
    clear.call(this, Number.isFinite(effort) ? 0.1 : effort);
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
