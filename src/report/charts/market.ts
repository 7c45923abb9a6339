import * as Plot from '@observablehq/plot';
import type { NetworkData, PolicyData, ReportData, VariantData } from '../data/types.js';
import { number } from '../format.js';
import type { Chart } from './chart.js';
import { priceAxis } from './explorer.js';
import { barChart, colourOf, durationChart, money, rowsOf } from './policies.js';

const MOST_LINES = 8;
const MOST_LABELLED_BUSES = 120;
const PRICE_SHADES = ['#fde9a9', '#f6b864', '#df7a3c', '#a83a2c'];
const FULL = '#7b4fa3';

export function marketCharts(data: ReportData, { policies, network }: VariantData, chosen: PolicyData): Chart[] {
  const prices = policies.flatMap(({ priceDuration }) => priceDuration.map(([, price]) => price));
  const { lines } = data.networks[network];
  const congested = lines
    .map(({ id }, line) => ({ id, percent: 100 * chosen.fullShares[line] }))
    .filter(({ percent }) => percent > 0)
    .sort((left, right) => right.percent - left.percent)
    .slice(0, MOST_LINES);
  const congestion: Chart = {
    title: `Most congested lines under ${chosen.name}`,
    options: () => ({
      ...rowsOf(congested.map(({ id }) => id)),
      x: { label: 'Hours at the normal limit, %', ticks: 5 },
      marks: [Plot.barX(congested, { y: 'id', x: 'percent', fill: colourOf(data, chosen.name) })],
    }),
  };
  return [
    durationChart(data, policies, 'Real-time price duration, weighted by load', 'priceDuration', {
      x: { label: 'Dearest hours, %' },
      y: priceAxis([Math.min(0, ...prices), Math.max(1, ...prices)]),
    }),
    barChart(data, policies, 'Uplift', money('$ a day'), ({ standing }) => standing.uplift / standing.days),
    ...(lines.length > 0 ? [networkChart(data.networks[network], chosen)] : []),
    ...(congested.length > 0 ? [congestion] : []),
  ];
}

function networkChart({ buses, lines }: NetworkData, { name, meanBusPrices, fullShares }: PolicyData): Chart {
  const [low, high] = [Math.min(...meanBusPrices), Math.max(...meanBusPrices)];
  const shades = high - low < 0.4 ? PRICE_SHADES.slice(0, 1) : PRICE_SHADES;
  const edge = (step: number): string => number(low + ((high - low) * step) / shades.length, 1);
  const classes = shades.map((shade, step) => [`${edge(step)} to ${edge(step + 1)} $/MWh`, shade] as const);
  const nodes = buses.map((bus, index) => {
    const step = Math.min(
      shades.length - 1,
      Math.floor((shades.length * (meanBusPrices[index] - low)) / (high - low || 1)),
    );
    return { ...bus, price: classes[step][0], title: `${bus.id}: ${meanBusPrices[index]} $/MWh` };
  });
  const edges = lines.map(({ id, from, to }, line) => ({
    id,
    x1: buses[from].x,
    y1: buses[from].y,
    x2: buses[to].x,
    y2: buses[to].y,
    share: fullShares[line],
  }));
  const ends = { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', title: 'id' };
  return {
    title: `Mean prices and congestion under ${name}`,
    legend: [...classes, ['congested; the wider, the more often', FULL]],
    options: () => ({
      height: 380,
      marginTop: 20,
      marginRight: 20,
      marginBottom: 14,
      marginLeft: 20,
      x: { axis: null },
      y: { axis: null },
      marks: [
        Plot.link(edges, { ...ends, strokeOpacity: 0.3, strokeWidth: 1 }),
        Plot.link(
          edges.filter(({ share }) => share > 0),
          { ...ends, stroke: FULL, strokeWidth: ({ share }: { share: number }) => 2 + 8 * Math.sqrt(share) },
        ),
        Plot.dot(nodes, {
          x: 'x',
          y: 'y',
          fill: 'price',
          stroke: 'currentColor',
          strokeWidth: 0.5,
          r: buses.length > 40 ? 4 : 6,
          title: 'title',
        }),
        Plot.text(buses.length <= MOST_LABELLED_BUSES ? nodes : [], {
          x: 'x',
          y: 'y',
          text: 'id',
          dy: buses.length > 40 ? -8 : -12,
          fontSize: buses.length > 40 ? 8 : 10,
        }),
      ],
    }),
  };
}
