import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FIGURES } from '../../src/market/figures.js';
import { readManifest } from '../../src/study/storage/manifest.js';
import { readRuns, summarise } from '../../src/study/summary.js';
import { dailyRow } from '../../src/study/tables.js';

test('the manual has every figure, as scripts/figure-table.js writes them', () => {
  const [table] = /^\| Figure +\| Unit .*\n(\|.*\n)*/m.exec(readFileSync('docs/reference/results.md', 'utf8'));
  const rows = table.trimEnd().split('\n').slice(2);
  expect(rows.map((row) => row.split('|').map((cell) => cell.trim()))).toEqual(
    FIGURES.map(({ name, unit, format, meaning }) => [
      '',
      `\`${name}\``,
      unit,
      expect.any(String),
      `${format}`,
      meaning,
      '',
    ]),
  );
});

test.each([
  [1, 'format-1'],
  [2, 'format-2-released'],
])('in a study of format %i, later figures are null and its own are numbers', (format, folder) => {
  const dir = `test/stored/${folder}/study`;
  const manifest = readManifest(dir);
  const [run] = summarise(dir, manifest).runs;
  const row = dailyRow(readRuns(dir, manifest)[0].days[0]);
  for (const figure of FIGURES) {
    const wanted = figure.format > format ? null : expect.any(Number);
    if (figure.scope !== 'day') expect(run).toHaveProperty(figure.name, wanted);
    if (figure.scope !== 'run') expect(row).toHaveProperty(figure.name, wanted);
  }
});
