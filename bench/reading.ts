import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { show, windlass } from './support.js';

const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index));
const unit = (index) => ({ id: `u${index}`, minMw: 10, maxMw: 50 + (index % 7), marginalCost: 20, startCost: 100 });
const loads = [{ id: 'town', forecastMw: 100 }];

/** Each gives a system, and the one file that grows with `size`. */
const FORMATS = {
  'Series, rows': [
    250_000,
    (size) => [
      { units: [unit(0)], loads: [{ id: 'town', forecastMw: { file: 'grown.csv', column: 'mw' } }] },
      'grown.csv',
      `time,mw\n${rows(size, (row) => `${new Date(Date.UTC(2020, 0, 1, 0, 5 * row)).toISOString().slice(0, 16)},${row % 40}.5`).join('\n')}`,
    ],
  ],
  'YAML, units': [2000, (size) => ['grown.yaml', 'grown.yaml', stringify({ units: rows(size, unit), loads })]],
  'Tables, units': [
    2000,
    (size) => [
      { from: 'tables', loads },
      'tables/units.csv',
      [Object.keys(unit(0)), ...rows(size, (index) => Object.values(unit(index)))].join('\n'),
    ],
  ],
  'MATPOWER, buses': [
    500,
    (size) => [
      'grown.m',
      'grown.m',
      Object.entries({
        baseMVA: [100],
        bus: rows(size, (bus) => `${bus + 1} 1 10 0 0 0 1`),
        gen: rows(size, (bus) => `${bus + 1} 0 0 0 0 1 100 1 50 0`),
        gencost: rows(size, () => '2 0 0 3 0.01 20 0'),
        branch: rows(size - 1, (bus) => `${bus + 1} ${bus + 2} 0 0.1 0 100 0 0 0 0 1`),
      })
        .map(([name, lines]) => `mpc.${name} = [\n${lines.join(';\n')}\n];\n`)
        .join(''),
    ],
  ],
};

/** `check` on each format, at a size and at eight times that. */
export function reading() {
  const folder = mkdtempSync(join(tmpdir(), 'windlass-reading-'));
  mkdirSync(join(folder, 'tables'));
  const measure = ([system, name, text]) => {
    const scenario = { system, start: '2020-01-01', days: 1, policies: { plain: { kind: 'perfect-foresight' } } };
    writeFileSync(join(folder, name), text);
    writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...scenario, market: { horizonHours: 24 } }));
    const { wallSeconds, peakMb } = windlass('check', join(folder, 'case.json'));
    return [(statSync(join(folder, name)).size / 1e6).toFixed(2), wallSeconds.toFixed(1), peakMb.toFixed(0)];
  };
  show([
    ['Format', 'Size', 'MB', 'Seconds', 'Peak MB'],
    ...Object.entries(FORMATS).flatMap(([name, [size, write]]) =>
      [size, 8 * size].map((each) => [name, each, ...measure(write(each))]),
    ),
  ]);
  rmSync(folder, { recursive: true });
}
