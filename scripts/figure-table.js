// Writes the table of figures in docs/reference/results.md from src/market/figures.ts.
// Usage: npx tsx scripts/figure-table.js && npm run format
import { readFileSync, writeFileSync } from 'node:fs';
import { FIGURES } from '../src/market/figures.ts';

const PAGE = 'docs/reference/results.md';
const PLACES = { account: 'both', both: 'both', day: 'day', run: 'run' };
const rows = [
  ['Figure', 'Unit', 'Of', 'Format', 'Meaning'],
  ['-', '-', '-', '-', '-'],
  ...FIGURES.map(({ name, unit, scope, format, meaning }) => [`\`${name}\``, unit, PLACES[scope], format, meaning]),
];
const table = rows.map((row) => `| ${row.join(' | ')} |\n`).join('');
writeFileSync(
  PAGE,
  readFileSync(PAGE, 'utf8').replace(/^\| Figure +\| Unit .*\n(\|.*\n)*/m, () => table),
);
