import { afterEach, expect, test, vi } from 'vitest';
import { randomSystem } from '../support/random-system.js';
import { commit, expectAtMost, range, run } from '../support/simulation.js';

afterEach(() => vi.restoreAllMocks());

test('an absolute gap ends a search that the relative one would not', async () => {
  const system = randomSystem(3, { units: 4 });
  const { proof } = await commit({ system, solver: { gap: 0, absoluteGap: 3000 } }, { kind: 'deterministic' });
  expect(proof.limit).toBeUndefined();
  expect(proof.gap).toBeGreaterThan(0);
  expectAtMost(proof.objective - proof.bound, 3000);
});

const KINDS = [
  { kind: 'stochastic', scenarios: 3, draws: 30 },
  { kind: 'robust-curtailment' },
  { kind: 'hybrid', scenarios: 2, draws: 30, switchHour: 'enumerate' },
];

// The clock is a counter, so that the limit falls at a different point of the work in each case, on any machine.
test.each(range(9))(
  'whenever the day limit falls (%i), there is a schedule that passes the audit [slow]',
  async (seed) => {
    let looks = 0;
    vi.spyOn(Date, 'now').mockImplementation(() => [1e6, 300, 10][Math.floor(seed / 3)] * looks++);
    const { days } = await run({
      days: 2,
      seed,
      system: randomSystem(seed, { units: 4, hours: 78, outages: true, market: true }),
      market: { horizonHours: 24 },
      solver: { gap: 0.001, dayLimitSeconds: 1 },
      policies: { only: KINDS[seed % 3] },
    });
    if (seed < 3)
      expect(days.map(({ accounts, missedGaps }) => [accounts.standInSchedules, missedGaps > 0])).toEqual([
        [1, true],
        [1, true],
      ]);
    expect(days.some(({ dayAheadProof }) => dayAheadProof.hitClock)).toBe(true);
  },
);
