import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filter, firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { observeStudy, resumeStudy, runStudy } from '../../dist/index.js';
import { newFolder, readJson, readTable, windlass, writeScenario } from '../support/files.js';
import { resultsIn, writeStudy } from '../support/studies.js';
import { twoUnits } from '../support/two-units.js';

test('the example policy gives the same results from the library and the command, and after a stop [slow]', async () => {
  const lull = { kind: 'module', path: join(process.cwd(), 'examples/lull-policy.mjs'), options: { leastOnline: 1 } };
  const file = writeStudy({ days: 3, policies: { lull, plain: { kind: 'deterministic' } } });
  const [whole, stopped] = [newFolder(), newFolder()];
  const { summary, reportFile } = await runStudy(file, { out: whole, workers: 2 });
  expect(summary).toEqual(readJson(join(whole, 'summary.json')));
  expect(summary.runs.map(({ auditViolations }) => auditViolations)).toEqual([0, 0]);
  expect(readFileSync(reportFile, 'utf8')).toContain('lull');
  expect(readTable(join(whole, summary.runs[0].dir, 'daily.csv'))).toHaveLength(3);

  const early = await runStudy(file, { out: stopped, signal: AbortSignal.timeout(1) });
  expect(early.summary.complete).toBe(false);
  expect((await windlass('resume', stopped, '--workers', '1')).status).toBe(0);
  expect(resultsIn(stopped)).toEqual(resultsIn(whole));
});

test('a study runs from a program that is given as text [slow]', () => {
  const program = `import { runStudy } from 'windlass-sim';
    const { summary } = await runStudy(${JSON.stringify(writeScenario(twoUnits()))}, { out: ${JSON.stringify(newFolder())} });
    console.log(summary.runs[0].error ?? summary.runs[0].totalCost);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' })).toBe('19200\n');
});

const asObject = { ...twoUnits(), start: '2020-01-01', days: 2, policies: ['foresight'] };

test('a study tells of its folder, its progress, each day and its end [slow]', async () => {
  const out = newFolder();
  const events = await lastValueFrom(observeStudy({ ...asObject, warmupDays: 1 }, { out, workers: 1 }).pipe(toArray()));
  expect(events.map(({ type, daysDone, day }) => daysDone ?? day?.date ?? type)).toEqual([
    'study-opened',
    0,
    1,
    '2020-01-01',
    2,
    '2020-01-02',
    3,
    'study-ended',
  ]);
  expect(events[3]).toMatchObject({ run: { policy: 'foresight', replication: 1 }, day: { totalCost: 24 * 800 } });
  expect(events.at(-1)).toMatchObject({ dir: out, summary: { complete: true } });
});

test('a sweep of an object that is dropped halfway can be resumed and extended, with no file to read [slow]', async () => {
  const out = newFolder();
  const vary = { 'system.loads.town.forecastMw': [50, 90] };
  const days = observeStudy(asObject, { out, vary, workers: 1 }).pipe(filter(({ type }) => type === 'day-finished'));
  await firstValueFrom(days);
  const { summary } = await resumeStudy(out, { days: 3, workers: 1 });
  expect(summary.runs.map(({ setting, totalCost }) => [...Object.values(setting), totalCost])).toEqual([
    ['50', 72 * 500],
    ['90', 72 * 900],
  ]);
  await expect(runStudy(asObject, { vary: { days: [1, 2] } })).rejects.toThrow(/same days/);
});

test('precision adds replications, up to their cap [slow]', async () => {
  const options = { out: newFolder(), policies: ['plain'], precision: 1e-6, maxReplications: 2, workers: 1 };
  expect((await runStudy(writeStudy({ days: 1, trials: 0 }), options)).summary.runs).toHaveLength(2);
});

test("a day's trials go before the plans of other runs, so that a study stores days from its start [slow]", async () => {
  const [path, log] = ['policy.mjs', 'plans.txt'].map((name) => join(newFolder(), name));
  writeFileSync(
    path,
    `import { appendFileSync } from 'node:fs';
    export default function commit(day) {
      appendFileSync(${JSON.stringify(log)}, 'x');
      const model = day.newModel();
      model.addDispatch({});
      return model.solve();
    }`,
  );
  const file = writeStudy({ days: 1, replications: 30, trials: 2, policies: { logged: { kind: 'module', path } } });
  const events = observeStudy(file, { out: newFolder(), workers: 1 });
  await firstValueFrom(events.pipe(filter(({ type }) => type === 'day-finished')));
  expect(readFileSync(log, 'utf8').length).toBeLessThan(15);
});
