import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';
import { readScenario } from '../../src/input/scenario/read.js';
import { createPolicy } from '../../src/policies/catalogue.js';
import { Audit } from '../../src/simulation/audit/audit.js';
import { runEvents } from '../../src/simulation/run.js';
import { createSearch } from '../../src/solver/search.js';
import { drawHorizon } from '../../src/uncertainty/horizon.js';
import { dayAheadForecast } from '../../src/uncertainty/outlook.js';
import { writeScenario } from './files.js';

export const EXACT = { market: { horizonHours: 24 }, solver: { gap: 0 } };
export const loadFile = (scenarioFile, overrides = []) => readScenario({ scenarioFile }, { overrides });
export const load = (scenario, files = {}) => loadFile(writeScenario(scenario, files));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const range = (count) => [...Array(count).keys()];

export const expectNear = (value, expected, margin = 0.02 + 1e-6 * Math.abs(expected)) =>
  expect(Math.abs(value - expected), `${value} should be ${expected}`).toBeLessThanOrEqual(margin);
export const expectAtMost = (value, limit) => expect(value).toBeLessThanOrEqual(limit + 0.02 + 1e-6 * Math.abs(limit));

export function auditOf(scenario, events) {
  return events.reduce((audit, event) => audit.see(event), new Audit(scenario.system, scenario.market)).violations;
}

/** Simulates the first policy, which ends in an error unless the audit is clean. */
export async function run(written, files = {}) {
  const scenario = load(written, files);
  const [policy] = scenario.policies.keys();
  const events = await lastValueFrom(runEvents(scenario, { policy, replication: 1 }).pipe(toArray()));
  const of = (type) => events.filter((event) => event.type === type);
  return {
    scenario,
    events,
    intervals: of('interval-cleared'),
    days: of('day-settled'),
    commits: of('units-committed'),
  };
}

export const horizonOf = (scenario, replication = 1) =>
  drawHorizon(scenario, { seed: scenario.seed, replication }, scenario.startHour, undefined);

/** What the first day's policy is handed. */
export async function inputOf(scenario) {
  const { system, market, solver } = scenario;
  return {
    system,
    market,
    state: system.units.map((unit) => unit.initial),
    storedMwh: system.storage.map((store) => store.initialMwh),
    forecast: dayAheadForecast(horizonOf(scenario), false),
    search: await createSearch(solver),
    settings: solver,
  };
}

export async function commit(written, policy) {
  const scenario = load({ ...EXACT, ...written, policies: { only: policy } });
  return createPolicy(scenario.policies.get('only')).commit(await inputOf(scenario));
}

export const objective = async (written, policy) => (await commit(written, policy)).proof.objective;

export function faultsOf(read) {
  try {
    read();
  } catch (error) {
    return error.message.split('\n');
  }
  return [];
}
