import { readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { drawChart, type Chart } from '../charts/chart.js';
import { Markup, markup } from './markup.js';
import { bundledPath } from '../../grid/package.js';

const STYLE = new Markup(readFileSync(bundledPath('config/report.css'), 'utf8'));
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const CHART_WIDTH = 520;

/** One file that needs nothing else, and may fetch nothing. */
export function page(title: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>${body}</body>
</html>
`.text;
}

export function figure(chart: Chart): Markup {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  return new Markup(drawChart(chart, document, CHART_WIDTH).outerHTML);
}
