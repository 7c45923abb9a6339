import { appendFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../dist/index.js';
import { newFolder, readTable, windlass, writeScenario } from '../support/files.js';
import { expectNear } from '../support/simulation.js';
import { twoUnits } from '../support/two-units.js';

const withModule = (code) =>
  writeScenario(twoUnits({}, { policies: { mine: { kind: 'module', path: 'p.mjs', options: { hour: 5 } } } }), {
    'p.mjs': code,
  });

test('a module runs in a worker, logs to standard error, and its own schedule is marked as unproven [slow]', async () => {
  const file = withModule(`export default (day) => (console.log('hello'), {
    online: [0, 1].map((unit) => day.forecast.map((_, hour) => unit === 0 || hour === day.options.hour)) });`);
  const out = newFolder();
  const { stdout, stderr } = await windlass('run', file, '--json', '--out', out);
  const { runs, warnings } = JSON.parse(stdout);
  expect(stderr).toContain('hello');
  expect(runs[0].unprovenSchedules).toBe(1);
  expectNear(runs[0].totalCost, 24 * 800 + 500 + 20 * 20);
  expect(warnings.join()).toMatch(/mine/);

  appendFileSync(join(dirname(file), 'p.mjs'), '\n// changed');
  expect(await windlass('resume', out, '--days', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('p.mjs'),
  });
});

test("a module's error names its file and line, and check does not run it [slow]", async () => {
  const file = withModule('\nthrow new Error("no luck");');
  expect((await windlass('check', file)).status).toBe(0);
  const { summary } = await runStudy(file, { out: newFolder() });
  expect(summary).toMatchObject({ complete: false, runs: [{ status: 'failed' }] });
  expect(summary.runs[0].error).toMatch(/p.mjs:2: no luck/);
});

test('a module can import the package where that is not installed, and its columns keep their places [slow]', async () => {
  const file = withModule(`import { definePolicy } from 'windlass-sim';
    const columns = { '01': { a: 1, b: 2 }, '02': { b: 4, a: 3 }, '03': { b: 5 }, '04': { c: 6 } };
    export default definePolicy((day) => {
      const model = day.newModel();
      model.addDispatch();
      return { ...model.solve(), columns: columns[day.date.slice(-2)] };
    });`);
  const { summary, dir } = await runStudy(file, { out: newFolder(), set: { days: 4 }, workers: 1 });
  expect(readTable(join(dir, 'mine-r1', 'daily.csv')).map(({ a, b }) => a + b)).toEqual(['12', '34', '5']);
  expect(summary.runs[0].error).toMatch(/2020-01-04: the policy's column "c" is new/);
});
