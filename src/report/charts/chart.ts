import * as Plot from '@observablehq/plot';

export interface Chart {
  readonly title: string;
  /** Names, each with its colour. */
  readonly legend?: readonly (readonly [name: string, colour: string])[];
  options(width: number): Plot.PlotOptions;
}

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#b5a800', '#8c8c8c'];

export function drawChart(chart: Chart, document: Document, width: number): HTMLElement {
  const { title, legend = [] } = chart;
  const add = (parent: Element, tag: string, text = ''): HTMLElement => {
    const child = parent.appendChild(document.createElement(tag));
    child.textContent = text;
    return child;
  };
  const figure = document.createElement('figure');
  add(figure, 'figcaption', title);
  const key = add(figure, 'div');
  key.className = 'legend';
  for (const [name, colour] of legend) add(key, 'span', name).setAttribute('style', `--swatch: ${colour}`);
  const color =
    legend.length > 0 ? { domain: legend.map(([name]) => name), range: legend.map(([, colour]) => colour) } : undefined;
  const defaults = { height: 260, marginLeft: 52, marginTop: 26, marginBottom: 38, ariaLabel: title, color };
  figure.appendChild(Plot.plot({ ...defaults, document, width, ...chart.options(width) }));
  return figure;
}
