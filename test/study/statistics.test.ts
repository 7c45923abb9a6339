import { expect, test } from 'vitest';
import { trialTotalsOf } from '../../src/study/statistics/expected.js';
import { estimateMean } from '../../src/study/statistics/interval.js';
import { leastDifference, tellingInterval } from '../../src/study/statistics/judged.js';
import { commonDays, pairedDifference } from '../../src/study/statistics/pairing.js';
import { judge } from '../../src/study/statistics/verdict.js';
import { dice } from '../support/random-system.js';
import { expectNear, mean, range } from '../support/simulation.js';

const { random } = dice('intervals');
const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const student3 = () => normal() / Math.sqrt(mean(range(3).map(() => normal() ** 2)));
const autoregression = (days, persistence, shock) => {
  let value = 0;
  return range(days + 30)
    .map(() => (value = persistence * value + shock()))
    .slice(30);
};
// Each has a mean of zero.
const SERIES = {
  'heavy tails': (days) => autoregression(days, 0.6, student3),
  'skewed spells': (days) =>
    autoregression(days, 0.6, () => 0.8 * normal()).map((z) => Math.exp(1.2 * z) - Math.exp(0.72)),
  'shedding on one day in ten': (days) =>
    autoregression(days, 0.5, normal).map((z) => z - 2 + (random() < 0.1 ? -20 * Math.log(1 - random()) : 0)),
};

test.each(
  Object.keys(SERIES).flatMap((name) => [
    [name, 1, 30],
    [name, 1, 180],
    [name, 3, 30],
    [name, 12, 14],
  ]),
)(
  'with %s, the interval of %i replications of %i days covers the mean 92 times in 100 [slow]',
  (name, replications, days) => {
    const estimates = range(1500).map(() =>
      estimateMean(
        range(replications).map(() => SERIES[name](days)),
        false,
      ),
    );
    expect(mean(estimates.map(({ low95, high95 }) => Number(low95 <= 0 && 0 <= high95)))).toBeGreaterThanOrEqual(0.92);
  },
);

test('five symmetric replications give the textbook t interval', () => {
  const { low95, high95 } = estimateMean([[1], [2], [3], [4], [5]], false);
  expectNear(high95, 3 + 2.776 * Math.sqrt(2.5 / 5), 1e-3);
  expectNear(low95, 3 - 2.776 * Math.sqrt(2.5 / 5), 1e-3);
});

test('too few days give no interval, and replaying the same weather does not narrow one', () => {
  expect(estimateMean([[1, 5, 2]], false)).toEqual({ mean: 8 / 3, low95: null, high95: null });
  const days = SERIES['heavy tails'](40);
  const [once, often] = [
    estimateMean([days], true),
    estimateMean(
      range(20).map(() => days.map((value) => value + 1e-6 * normal())),
      true,
    ),
  ];
  expectNear(often.high95, once.high95, 1e-3);
});

test('a difference says when it rests on shedding, or is within the gap', () => {
  const day = (totalCost, shedCost = 0) => ({ totalCost, shedCost, plannedCost: 1000, gap: 0.005 });
  const baseline = [range(20).map(() => day(1000))];
  const shedding = pairedDifference(
    [range(20).map((i) => (i % 8 === 0 ? day(1400, 400) : day(1001)))],
    baseline,
    false,
  );
  expect(shedding).toMatchObject({
    meanDailyCostDifference: 60.85,
    restsOnSheddingDays: 2,
    withinSolverGap: false,
    significant: false,
  });
  expect(pairedDifference([range(20).map(() => day(998))], baseline, false)).toMatchObject({
    restsOnSheddingDays: null,
    withinSolverGap: true,
    significant: true,
  });
});

test('an unfinished study is compared on the largest block of days that all have', () => {
  expect(
    commonDays([
      [range(5), range(4), range(1)],
      [range(5), range(5), range(5)],
    ]),
  ).toEqual([
    [range(4), range(4)],
    [range(4), range(4)],
  ]);
});

const sampleOf = (costs, contrast = 0) => [
  costs.map((totalCost) => ({
    totalCost,
    shedCost: 0,
    plannedCost: 0,
    gap: 0,
    trials: contrast
      ? { count: 32, expected: { totalCost, shedCost: 0 }, contrasts: [contrast * normal()] }
      : undefined,
  })),
];

test.each([2, 8])('among %i policies that cost the same, a winner is named at most 5 times in 100 [slow]', (count) => {
  const named = range(1500).map(
    () =>
      judge(
        range(count).map(() => sampleOf(range(60).map(() => 100 + normal()))),
        false,
      ).contenders.length === 1,
  );
  expect(mean(named)).toBeLessThanOrEqual(0.05);
});

test('a verdict names a clear winner, and otherwise what would settle it', () => {
  // Differences of 0.1 +- 1 over 100 days: the error is 0.1. Among three, t is 2.40 at 12 degrees: (2.4 / 0.1)^2 = 576 days.
  const flat = range(100).map(() => 100);
  const near = flat.map((cost, day) => cost + 0.1 + (day % 2 ? 1 : -1));
  expect(judge([sampleOf(flat.map((cost) => cost + 5)), sampleOf(near)], false).contenders).toEqual([1]);
  const byDays = judge(
    [
      sampleOf(near, 0.01),
      sampleOf(flat, 0.01),
      sampleOf(
        flat.map((cost) => 2 * cost),
        0.01,
      ),
    ],
    false,
  );
  expect(byDays).toMatchObject({ contenders: [1, 0], trialsNeeded: null });
  expectNear(byDays.daysNeeded, 576, 50);
  // If the trials' own error is all of it, (2.36 x 0.1 / 0.1)^2 = 5.6 times as many will do.
  expectNear(judge([sampleOf(near, 1.1), sampleOf(flat, 0.01)], false).trialsNeeded, 5.6 * 32, 25);
});

test('an interval that implies a negative cost is not shown', () => {
  const difference = (swing) =>
    pairedDifference(
      sampleOf(range(7).map((day) => 900 + (day < 2 ? swing : 0))),
      sampleOf(range(7).map(() => 1000)),
      false,
    );
  expect(difference(2000).low95).toBeLessThan(-1000);
  expect(tellingInterval(difference(2000))).toBeUndefined();
  expect(tellingInterval(difference(10)).high95).toBeLessThan(0);
  const lopsided = {
    expectedDifference: -500,
    expectedLow95: -1200,
    expectedHigh95: -80,
    expectedRelativeDifference: -0.5,
  };
  expect([tellingInterval(lopsided), leastDifference(lopsided), leastDifference(difference(2000))]).toEqual([
    undefined,
    -80,
    undefined,
  ]);
});

test('the tail is the mean of the dearest 5% of all outcomes', () => {
  const day = (costs) => ({ trials: { count: 2, expected: {}, costs } });
  // Of both days together, 1% cost 900 and the next 4% cost 200.
  expectNear(
    trialTotalsOf([
      day([
        [900, 0.02],
        [100, 0.98],
      ]),
      day([
        [200, 0.5],
        [100, 0.5],
      ]),
    ]).expectedTailCost,
    (900 + 4 * 200) / 5,
  );
});
