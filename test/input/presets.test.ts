import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readScenario } from '../../src/input/scenario/read.js';
import { findScenario } from '../../src/input/scenario/source.js';
import { writeScenario } from '../support/files.js';
import { load, loadFile } from '../support/simulation.js';

const system = { units: [{ id: 'coal', maxMw: 9, marginalCost: 1 }], loads: [{ id: 'town', forecastMw: 5 }] };
const kindsOf = ({ policies }) => [...policies].map(([name, { kind }]) => `${name} ${kind}`);

test('presets are named in a list, or under names of their own beside other policies', () => {
  expect(kindsOf(load({ system, policies: ['markov', 'rule35'] }))).toEqual([
    'markov markov-interval',
    'rule35 deterministic',
  ]);
  expect(kindsOf(load({ system, policies: { a: 'foresight', b: { kind: 'hybrid' } } }))).toEqual([
    'a perfect-foresight',
    'b hybrid',
  ]);
  expect(() => load({ system, policies: ['rule53'] })).toThrow(
    /case.yaml:1:\d+: policies.rule53: there is no preset "rule53"/,
  );
});

test('a change reaches into a preset, and leaves the rest of it', () => {
  const change = { key: 'policies.rule35.reserve.loadFraction', text: '0.2', source: 'test' };
  const { policies } = loadFile(writeScenario({ system, policies: ['rule35'] }), [change]);
  expect(policies.get('rule35').reserve).toMatchObject({ loadFraction: 0.2, windFraction: 0.05 });
});

test("a name that is asked for is the scenario's own policy first, and then a preset", () => {
  const scenarioFile = writeScenario({ system, policies: { rule35: { kind: 'interval' } } });
  const scenario = readScenario({ scenarioFile }, { policies: ['rule35', 'foresight'] });
  expect(kindsOf(scenario)).toEqual(['rule35 interval', 'foresight perfect-foresight']);
});

test('a system stands for a plain study of it, by name or as a folder', () => {
  const tables = { 'grid/units.csv': 'id,maxMw,marginalCost\ncoal,9,1', 'grid/loads.csv': 'id,forecastMw\ntown,5' };
  const folder = join(dirname(writeScenario({}, tables)), 'grid');
  const scenarios = ['rts24', folder].map((given) => readScenario(findScenario(given)));
  expect(scenarios.map(({ name, days, system }) => [name, days, system.buses.length])).toEqual([
    ['rts24', 7, 24],
    ['grid', 7, 1],
  ]);
});
