import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, readTable, writeScenario } from './files.js';
import { randomSystem } from './random-system.js';

/** Quick to solve, with every kind of state that crosses midnight. */
export function writeStudy(more = {}) {
  const system = randomSystem(5, { hours: 24 * 21, outages: true, market: true });
  const policies = { plain: { kind: 'deterministic' }, careful: { kind: 'deterministic', reserve: { quantile: 0.9 } } };
  return writeScenario({
    days: 8,
    warmupDays: 0,
    system,
    market: { gateClosureHours: 3 },
    solver: { gap: 0.05 },
    policies,
    ...more,
  });
}

const withoutTimings = (value) =>
  JSON.parse(JSON.stringify(value, (key, entry) => (key.endsWith('Seconds') ? undefined : entry)));

export function resultsIn(dir) {
  const summary = readJson(join(dir, 'summary.json'));
  const tables = summary.runs.flatMap((run) =>
    readdirSync(join(dir, run.dir))
      .filter((name) => name.endsWith('.csv'))
      .map((name) => readTable(join(dir, run.dir, name))),
  );
  return withoutTimings({ summary, tables });
}

export function daysStored(dir) {
  const files = existsSync(dir)
    ? readdirSync(dir)
        .map((run) => join(dir, run, 'days.jsonl'))
        .filter((file) => existsSync(file))
    : [];
  return files.reduce((count, file) => count + readFileSync(file, 'utf8').split('\n').length - 1, 0);
}
