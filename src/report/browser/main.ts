import { drawChart } from '../charts/chart.js';
import { chartsOf, firstChoice, optionsOf } from '../charts/sections.js';
import type { Choice, ReportData } from '../data/types.js';
import { saveSvg } from './save.js';

const LEAST_WIDTH = 280;

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ReportData;
const lists = [...document.querySelectorAll('select')];
let choice = firstChoice(data, 0);
let drawnWidth = 0;

function draw(): void {
  const options = optionsOf(data, choice.variant);
  for (const list of lists) {
    const key = list.name as keyof Choice;
    list.replaceChildren(
      ...options[key].map((text, index) => new Option(text, String(index), false, index === choice[key])),
    );
  }
  document
    .querySelectorAll<HTMLElement>('.finding')
    .forEach((finding, variant) => (finding.hidden = variant !== choice.variant));
  for (const [section, charts] of Object.entries(chartsOf(data, choice))) {
    const grid = document.getElementById(section);
    if (!grid) continue;
    const width = Math.max(LEAST_WIDTH, parseFloat(getComputedStyle(grid).gridTemplateColumns) || 0);
    const figures = charts.map((chart) => {
      const figure = drawChart(chart, document, width);
      const drawn = figure.querySelector('svg');
      const button = Object.assign(document.createElement('button'), { textContent: 'SVG', title: 'Save this chart' });
      button.addEventListener('click', () => drawn && saveSvg(chart, drawn));
      figure.prepend(button);
      return figure;
    });
    grid.replaceChildren(...figures);
  }
  drawnWidth = document.body.clientWidth;
}

for (const list of lists) {
  list.addEventListener('change', () => {
    choice =
      list.name === 'variant' ? firstChoice(data, list.selectedIndex) : { ...choice, [list.name]: list.selectedIndex };
    draw();
  });
}
addEventListener('resize', () => document.body.clientWidth === drawnWidth || draw());
draw();
