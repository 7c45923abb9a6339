import { expect, test } from 'vitest';
import { randomPlant } from '../support/random-system.js';
import { EXACT, expectNear, faultsOf, load, range, run } from '../support/simulation.js';
import { cheap, dear } from '../support/two-units.js';

const lean = { kind: 'deterministic' };
const careful = { kind: 'deterministic', reserve: { loadFraction: 0.25 } };
const system = {
  units: [
    { id: 'base', maxMw: 60, marginalCost: 20, mustRun: true },
    { id: 'spare', minMw: 20, maxMw: 50, marginalCost: 30, noticeHours: 24 },
  ],
  wind: [{ id: 'farm', capacityMw: 100, forecastMw: 50 }],
  loads: [{ id: 'town', forecastMw: 100 }],
};
const notesOf = async (written, candidates, more = {}) =>
  (await run({ ...EXACT, ...written, policies: { best: { kind: 'best-of', candidates }, ...more } })).days[0].notes;
const withLull = (probability) => ({
  system,
  uncertainty: {
    ensemble: [
      { probability, wind: { farm: 20 } },
      { probability: 1 - probability, wind: { farm: 50 } },
    ],
  },
});

test('it commits the plan whose expected cost is least [slow]', async () => {
  // In a lull an hour costs 1200 + 20 × 5000 without the spare unit, and 1800 with it. Otherwise 1000 and 1200.
  const likely = await notesOf(withLull(0.3), [lean, 'careful'], { careful });
  expect(likely.candidate).toBe(2);
  expectNear(likely.expectedSaving, 24 * (0.3 * 99_400 - 0.7 * 200));
  const rare = await notesOf(withLull(0.001), [careful, lean]);
  expect(rare.candidate).toBe(2);
  expectNear(rare.expectedSaving, 24 * (0.999 * 200 - 0.001 * 99_400));
});

test('it counts what a plan leaves for tomorrow [slow]', async () => {
  // Stopping the dear unit for the last two hours saves 2 × 20 × 20, and tomorrow needs it again.
  const loads = [{ id: 'town', forecastMw: range(24).map((hour) => (hour < 22 ? 120 : 85)) }];
  const units = [cheap, { ...dear, startCost: 5000, initial: { online: true, hours: 9, mw: 20 } }];
  const notes = await notesOf({ system: { units, loads } }, [lean, careful]);
  expect(notes.candidate).toBe(2);
  expectNear(notes.expectedSaving, 5000 - 800);
});

test('nothing that will come true reaches its choice [slow]', async () => {
  const notesWith = (actualMw, more) =>
    notesOf(
      {
        system: {
          ...system,
          wind: [{ ...system.wind[0], actualMw }],
          loads: [{ ...system.loads[0], actualMw: 50 + actualMw }],
          renewables: [{ id: 'sun', forecastMw: 1, actualMw }],
        },
        market: { horizonHours: 24, realTimeMinutes: 30, intraday: true },
        ...more,
      },
      [lean, careful],
    );
  const notes = await notesWith(50);
  expect(notes.expectedSaving).toBeGreaterThan(0);
  expect(await notesWith(5, { events: [{ outage: 'base', at: '2020-01-01T03:00', hours: 9 }] })).toEqual(notes);
});

test.each([
  [{ intraday: true, gateClosureHours: 5 }, 'unknown'],
  [{ intraday: { by: 'policy', everyHours: 12 } }, 'known'],
])('it passes the audit with storage and outages, in the market %j [slow]', async (market, repairs) => {
  const { days } = await run({
    days: 2,
    system: randomPlant(3, { hours: 72, outages: true, reserves: false }),
    market: { horizonHours: 26, lookAheadHours: 0, ...market },
    uncertainty: { repairs },
    solver: { gap: 0.1 },
    policies: { best: { kind: 'best-of', trials: 3, candidates: [lean, careful] } },
  });
  expect(days.map(({ notes }) => [1, 2].includes(notes.candidate))).toEqual([true, true]);
});

test('candidates that cannot be are refused, each in its place', () => {
  const candidates = ['rule53', 'foresight', 'best', { kind: 'hybrid', switchHour: 99 }];
  expect(faultsOf(() => load({ system, policies: { best: { kind: 'best-of', candidates } } }))).toEqual([
    expect.stringMatching(/candidates\[0\]: there is no policy or preset "rule53"/),
    expect.stringMatching(/candidates\[1\]: perfect foresight sees/),
    expect.stringMatching(/candidates\[2\]: a candidate cannot be a best-of/),
    expect.stringMatching(/candidates\[3\].switchHour: 99 is beyond/),
  ]);
});
