import { readFileSync } from 'node:fs';
import type { Manifest } from '../../study/storage/manifest.js';
import type { Summary } from '../../study/summary.js';
import { toCsv, type Cell } from '../../study/tables.js';
import { chartsOf, firstChoice, optionsOf, type Section } from '../charts/sections.js';
import type { Choice, ReportData } from '../data/types.js';
import { findingsByVariant, sweepFindings, type VariantFindings } from '../findings.js';
import { describeSetting } from '../format.js';
import { figureTable, rankingTable } from '../ranking-table.js';
import { describePeriod, describeTrials } from '../terminal.js';
import { describeNextStep } from '../verdict.js';
import { Markup, markup, table, warningList } from './markup.js';
import { figure, page } from './page.js';
import { provenance } from './provenance.js';
import { bundledPath } from '../../grid/package.js';

/** The build bundles report/browser into this. */
const SCRIPT = bundledPath('dist/report/browser.js');

export function reportPage(dir: string, manifest: Manifest, summary: Summary, data: ReportData): string {
  const heading = markup`<h1>${summary.name}</h1><p class="faint">${describePeriod(manifest)}. ${describeTrials(summary)}</p>`;
  if (data.variants.length === 0) {
    return page(
      summary.name,
      markup`${heading}<p>No day has been simulated under every policy yet.</p>${warningList(summary.warnings)}${provenance(manifest, summary)}`,
    );
  }
  const choice = firstChoice(data, 0);
  const [charts, options] = [chartsOf(data, choice), optionsOf(data, 0)];
  const grid = (section: Section): Markup =>
    markup`<div class="charts" id="${section}">${charts[section].map(figure)}</div>`;
  const list = (key: keyof Choice, label: string): Markup =>
    markup`<label>${label} <select name="${key}">${options[key].map((text, index) => markup`<option${index === choice[key] && ' selected'}>${text}</option>`)}</select></label>`;
  const nextStep = describeNextStep(dir, manifest, summary);
  const findings = findingsByVariant(summary).map(
    (variant) =>
      markup`<section class="finding">${variant.title && markup`<h3>${variant.title}</h3>`}<p class="lead">${variant.headline.join(' ')}</p><p class="faint">${variant.fleet} ${nextStep}</p>${table(rankingTable(variant))}${sentenceList(variant.sentences)}${figureTables(variant)}</section>`,
  );
  const isSweep = data.variants.length > 1;

  return page(
    summary.name,
    markup`${heading}${sentenceList(sweepFindings(summary))}
${isSweep && markup`<p class="controls">${list('variant', 'Show')}</p>`}${findings}${warningList(summary.warnings)}
<p class="controls">Save as CSV: ${(['standings', 'comparisons', 'runs'] as const).map((name) => csvLink(name, summary[name]))}</p>
${isSweep && markup`<h2>Sweep</h2>${grid('sweep')}`}
<h2>Comparison</h2>${grid('comparison')}
<h2>Why: the worst days</h2><p class="controls">${list('day', 'Day')}${list('first', 'Policy')}${data.policies.length > 1 && list('second', 'beside')}</p>${grid('explorer')}
<h2>Market and network</h2>${grid('market')}
${provenance(manifest, summary)}
<script type="application/json" id="data">${new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'))}</script>
<script>${new Markup(readFileSync(SCRIPT, 'utf8'))}</script>`,
  );
}

function figureTables({ standings, comparisons }: VariantFindings): Markup[] {
  const own = standings.map(({ policy, figures }) => [policy, figures] as const);
  const differences = comparisons.map((pair) => [`${pair.policy} less ${pair.baseline}`, pair.differences] as const);
  return [own, differences]
    .map(figureTable)
    .filter((rows) => rows.length > 1)
    .map((rows) => table(rows));
}

function sentenceList(sentences: readonly string[]): Markup {
  return markup`${sentences.length > 0 && markup`<ul>${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>`}`;
}

function csvLink(name: string, items: readonly { readonly setting: Readonly<Record<string, string>> }[]): Markup {
  const records = items.map((item) => flattened({ ...item, setting: describeSetting(item.setting) }));
  const columns = [...new Set(records.flatMap(Object.keys))];
  const csv = toCsv([columns, ...records.map((record) => columns.map((column) => record[column]))]);
  return markup`${items.length > 0 && markup`<a download="${name}.csv" href="data:text/csv;base64,${Buffer.from(csv).toString('base64')}">${name}</a>`}`;
}

/** Estimates become columns such as `figures.shedMwh.low95`. */
function flattened(record: object, above = ''): Record<string, Cell> {
  const cells = Object.entries(record).flatMap(([key, value]: [string, unknown]) =>
    typeof value === 'object' && value
      ? Object.entries(flattened(value, `${above}${key}.`))
      : [[above + key, value as Cell] as const],
  );
  return Object.fromEntries(cells);
}
