import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { filter, lastValueFrom, take } from 'rxjs';
import { expect, test } from 'vitest';
import { conduct } from '../../src/study/conduct.js';
import { createStudy, reopenStudy } from '../../src/study/study.js';
import { runTask } from '../../src/study/workers/task.js';
import { newFolder, readTable } from '../support/files.js';
import { writeStudy } from '../support/studies.js';

async function simulate(study, days = Infinity) {
  const tasks = [];
  const run = (task) => (tasks.push(task), runTask(study.scenarios[0], task));
  const progress = conduct(study, { run }).pipe(
    filter(({ type }) => type === 'progress'),
    take(days + 1),
  );
  const last = await lastValueFrom(progress).finally(() => study.release());
  const table = (name) => readTable(join(study.dir, 'plain-r1', name));
  return { dir: study.dir, tasks, last, table };
}
const begin = (segments, days) => {
  const scenarioFile = writeStudy({ days: 9, segments, trials: 0, policies: { plain: { kind: 'deterministic' } } });
  return simulate(
    createStudy({ command: 'run', scenarioFile, overrides: [], vary: [], detail: true, limits: {} }, newFolder()),
    days,
  );
};
const columns = (rows, ...names) => rows.map((row) => names.map((name) => row[name]));

test('segments begin side by side, meet the weather and outages of the unbroken run, and resume [slow]', async () => {
  const [whole, cut] = [await begin(1), await begin(3)];
  expect(cut.tasks.slice(0, 3).map(({ day }) => day)).toEqual([0, 1, 4]);
  expect(cut.last).toMatchObject({ daysDone: 9 + 2 * 2, daysInAll: 13 });
  for (const [file, ...names] of [
    ['units.csv', 'time', 'available'],
    ['lines.csv', 'inService'],
    ['renewables.csv', 'forecastMw', 'availableMw'],
    ['daily.csv', 'date'],
  ])
    expect(columns(cut.table(file), ...names)).toEqual(columns(whole.table(file), ...names));
  expect(
    whole
      .table('units.csv')
      .slice(3 * 48)
      .some(({ available }) => available === '0'),
  ).toBe(true);
  expect(readdirSync(join(cut.dir, 'plain-r1')).filter((name) => name.startsWith('from-day'))).toEqual([]);

  const resumed = await simulate(reopenStudy((await begin(3, 8)).dir, {}));
  expect(resumed.tasks.length).toBe(13 - 8);
  expect(resumed.table('units.csv')).toEqual(cut.table('units.csv'));
});
