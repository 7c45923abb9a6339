import { mkdirSync, writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { intervalChart } from '../../src/report/charts/bars.js';

const WIDTH = 680;

/** Writes a chart of docs/findings.md. Each row is an estimate in percent, with a `name`, a `colour` and maybe a `note`. */
export function drawIntervals(name, label, rows) {
  const chart = intervalChart({
    title: label,
    of: '',
    axis: { label, labelArrow: 'none', labelAnchor: 'center', grid: true, tickFormat: (value) => `${value}%` },
    rows: rows.map((row) => ({ ...row, mean: row.centre, low95: row.low, high95: row.high })),
  });
  const options = chart.options(WIDTH);
  const notes = rows.map(({ note = '' }) => note);
  const drawn = Plot.plot({
    ...options,
    document: parseHTML('<html></html>').document,
    width: WIDTH,
    marginBottom: 42,
    marginRight: notes.some(Boolean) ? 100 : 20,
    color: { type: 'identity' },
    marks: [
      ...options.marks,
      Plot.text(notes, { y: (_, row) => row, text: Plot.identity, frameAnchor: 'right', textAnchor: 'start', dx: 12 }),
    ],
  });
  // A dark page would otherwise show through.
  drawn.setAttribute('style', 'background: white; color: black; font-size: 13px');
  drawn.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  mkdirSync('docs/findings', { recursive: true });
  writeFileSync(`docs/findings/${name}.svg`, `${drawn.outerHTML}\n`);
}
