import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Race } from '../../src/study/tuning/race.js';
import { newFolder, readJson, untimed, windlass, writeScenario } from '../support/files.js';
import { range } from '../support/simulation.js';

/** Each 20% of load as reserve calls one more unit. The first saves much shedding, and the second is never needed. */
const scenario = writeScenario({
  days: 1,
  replications: 5,
  trials: 4,
  market: { horizonHours: 24 },
  system: {
    units: [
      { id: 'base', maxMw: 80, marginalCost: 10, mustRun: true },
      ...range(3).map((unit) => ({
        id: `spare${unit}`,
        minMw: 1,
        maxMw: 20,
        marginalCost: 30 + unit,
        noLoadCost: 100,
      })),
    ],
    wind: [{ id: 'farm', capacityMw: 40, forecastMw: 20 }],
    loads: [{ id: 'town', forecastMw: 100 }],
  },
  policies: { rule: { kind: 'deterministic' }, other: { kind: 'deterministic' }, plain: { kind: 'deterministic' } },
});

test('tune finds the best settings on other seeds, warns at an edge, compares the winners, and resumes [slow]', async () => {
  const dir = join(newFolder(), 'tuning');
  const vary = [
    '--vary',
    'policies.rule.reserve.loadFraction=0,0.2,0.4',
    '--vary',
    'policies.other.reserve.loadFraction=0.4,0.6',
  ];
  const { stdout } = await windlass('tune', scenario, ...vary, '--out', dir, '--workers', '1');
  expect(stdout).toMatch(/rule takes reserve.loadFraction=0.2/);
  expect(stdout.match(/Warning: The best .*/g)).toEqual([
    expect.stringMatching(/of other, 0.4, is at the edge.* lowest/),
  ]);

  const scenarioOf = (folder) => readJson(join(dir, folder, 'study.json')).scenarios[0];
  const { seed, policies } = scenarioOf('comparison');
  expect([seed, scenarioOf('round-1').seed]).toEqual([1, 1_000_001]);
  expect(Object.values(policies).map(({ reserve }) => reserve.loadFraction)).toEqual([0.2, 0.4, 0]);

  rmSync(join(dir, 'comparison'), { recursive: true });
  expect(untimed((await windlass('resume', dir, '--workers', '1')).stdout)).toBe(untimed(stdout));
});

test.each([
  ['solver.gap=0.1,0.2', /tune varies a policy's own keys/],
  ['policies.rules.reserve.loadFraction=0,1', /no policy "rules" is compared; did you mean "rule"/],
  ['policies.rule.reserve.loadFraction=0,2', /--vary policies.rule.reserve.loadFraction=2: /],
])('--vary %s is refused before anything is written [slow]', async (vary, message) => {
  const dir = newFolder();
  expect((await windlass('tune', scenario, '--vary', vary, '--out', dir)).stderr).toMatch(message);
  expect(readdirSync(dir)).toEqual([]);
});

test('a race drops what is hopeless or fails, and goes on with the rest', () => {
  const entrants = range(4).map((value) => ({ name: `e${value}`, policy: 'p', setting: { key: String(value) } }));
  const sampleOf = (level, swing) =>
    range(6).map((run) => [{ totalCost: level + (run % 2 ? swing : -swing), gap: 0, plannedCost: 0 }]);
  const race = new Race(entrants);
  race.record(
    new Map(Object.entries({ e0: sampleOf(200, 1), e1: sampleOf(101, 9), e2: sampleOf(100, 0) })),
    false,
    false,
  );
  expect(race.contenders.map(({ name }) => name)).toEqual(['e2', 'e1']);
  race.record(new Map(Object.entries({ e1: sampleOf(97, 9), e2: sampleOf(100, 0) })), false, true);
  expect(race.result()).toMatchObject({ setting: { key: '1' }, rivals: [{ key: '2' }], edges: [] });
  expect(race.result().tried.map(({ rounds, excessDailyCost }) => [rounds, excessDailyCost])).toEqual([
    [1, 99],
    [2, 0],
    [2, 1],
    [1, null],
  ]);
});
