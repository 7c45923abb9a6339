import * as Plot from '@observablehq/plot';
import type { NetworkData, ShownDay } from '../data/types.js';
import { number } from '../format.js';
import type { Chart } from './chart.js';
import { rowsOf } from './policies.js';

const SHED = '#d1263b';
const KNOWN_COLOURS = new Map(
  Object.entries({
    wind: '#6cc3a0',
    hydro: '#5b8fd1',
    'other renewables': '#e8d56a',
    storage: '#b48ad1',
    trade: '#4fb3bf',
    forgone: '#e9a6c4',
    shed: SHED,
  }),
);
const FUEL_COLOURS = ['#7a6a5a', '#b9a58f', '#8793a1', '#c9855b', '#56606b', '#d3b8c4'];
const STATES = new Map([
  ['#', ['as scheduled', '#8793a1']],
  ['+', ['started in real time', '#e69f00']],
  ['*', ['added by a re-plan', '#009e73']],
  ['-', ['stopped in the day', '#a8d4ef']],
  ['x', ['out of service', SHED]],
] as const);
const HOURS: Plot.ScaleOptions = { label: 'Hour', domain: [0, 24], ticks: [0, 6, 12, 18, 24] };

/** One policy's day. `shown` holds every day on view, so that scales, colours and rows agree. */
export function explorerCharts(network: NetworkData, day: ShownDay, shown: readonly ShownDay[]): Chart[] {
  const stepsOf = (name: string, values: readonly number[]): { name: string; hour: number; value: number }[] =>
    [...values, values[values.length - 1]].map((value, hour) => ({ name, hour, value }));
  const steps = (points: ReturnType<typeof stepsOf>): Plot.Markish =>
    Plot.line(points, { x: 'hour', y: 'value', stroke: 'name', curve: 'step-after' });
  const spanOf = (values: (profile: ShownDay) => readonly number[]): number[] => {
    const all = shown.flatMap(values);
    return [Math.min(0, ...all), Math.max(1, ...all)];
  };

  const sources = [...new Set(shown.flatMap(({ supplyMw }) => supplyMw.map(([name]) => name))), 'shed'];
  const blocks = [...day.supplyMw, ['shed', day.shedMw] as const].flatMap(([name, mws]) =>
    mws.map((mw, hour) => ({ name, hour, end: hour + 1, mw })),
  );
  const stackMw = (profile: ShownDay, sign: number): number[] =>
    profile.shedMw.map((shedMw, hour) =>
      profile.supplyMw.reduce((sum, [, mws]) => sum + (sign * mws[hour] > 0 ? mws[hour] : 0), sign > 0 ? shedMw : 0),
    );

  const marksOf = (profile: ShownDay): (readonly [string, string])[] => [
    ...profile.units.map((marks, unit) => [network.units[unit], marks] as const),
    ...profile.lineOutages.map(
      ([line, marks]) => [`line ${network.lines[line].id}`, marks.replaceAll('#', '.')] as const,
    ),
  ];
  const active = new Set(
    shown.flatMap((profile) => marksOf(profile).flatMap(([id, marks]) => (/[^.]/.test(marks) ? [id] : []))),
  );
  const rows = [...new Set([...network.units, ...active])].filter((id) => active.has(id));
  const runs = marksOf(day).flatMap(([id, marks]) =>
    [...marks.matchAll(/([^.])\1*/g)].map((run) => ({
      id,
      from: run.index,
      to: run.index + run[0].length,
      state: STATES.get(run[1] as '#')?.[0],
    })),
  );
  const { forecastMw, lowMw, highMw, availableMw, usedMw } = day.wind;
  // Perfect foresight is told no band, so it borrows that of the other policy.
  const band = shown.find(({ wind }) => wind.lowMw.some((mw, hour) => mw !== wind.highMw[hour]))?.wind ?? {
    lowMw,
    highMw,
  };
  return [
    {
      title: 'Supply, and load (line)',
      legend: sources.map((name, index) => [
        name,
        KNOWN_COLOURS.get(name) ?? FUEL_COLOURS[index % FUEL_COLOURS.length],
      ]),
      options: () => ({
        x: HOURS,
        y: { label: 'MW', domain: spanOf((profile) => [...stackMw(profile, 1), ...stackMw(profile, -1)]) },
        marks: [
          Plot.rectY(blocks, { x1: 'hour', x2: 'end', y: 'mw', fill: 'name', insetRight: -0.3 }),
          Plot.line(stepsOf('load', day.loadMw), { x: 'hour', y: 'value', curve: 'step-after' }),
        ],
      }),
    },
    {
      title: 'Wind, with the 90% band of its forecast',
      legend: [
        ['forecast', '#8793a1'],
        ['available', '#c9855b'],
        ['used', '#2f9e77'],
      ],
      options: () => ({
        height: 200,
        x: HOURS,
        y: {
          label: 'MW',
          grid: true,
          domain: spanOf(({ wind }) => [...wind.highMw, ...wind.availableMw, ...wind.forecastMw]),
        },
        marks: [
          Plot.rectY(
            band.lowMw.map((low, hour) => ({ low, high: band.highMw[hour], hour, end: hour + 1 })),
            { x1: 'hour', x2: 'end', y1: 'low', y2: 'high', fillOpacity: 0.12 },
          ),
          steps([...stepsOf('forecast', forecastMw), ...stepsOf('available', availableMw), ...stepsOf('used', usedMw)]),
        ],
      }),
    },
    {
      title: `Commitment and outages${day.replanHours?.length ? ', with re-plans (dashed)' : ''}`,
      legend: [...STATES.values()],
      options: () => ({
        ...rowsOf(rows, 14),
        x: HOURS,
        marks: [
          Plot.barX(runs, { y: 'id', x1: 'from', x2: 'to', fill: 'state' }),
          Plot.ruleX(day.replanHours ?? [], { strokeDasharray: '3 3', strokeOpacity: 0.6 }),
        ],
      }),
    },
    {
      title: 'Price, weighted by load',
      legend: [
        ['day-ahead', '#8793a1'],
        ['real time', '#c9855b'],
      ],
      options: () => ({
        height: 200,
        x: HOURS,
        y: priceAxis(spanOf(({ price, dayAheadPrice }) => [...price, ...dayAheadPrice])),
        marks: [steps([...stepsOf('day-ahead', day.dayAheadPrice), ...stepsOf('real time', day.price)])],
      }),
    },
  ];
}

/** Where scarcity would flatten all other prices, the axis is compressed. */
export function priceAxis(domain: readonly number[]): Plot.ScaleOptions {
  const axis = { label: '$/MWh', grid: true, domain };
  if (Math.max(...domain.map(Math.abs)) < 400) return axis;
  const ticks = [-5000, -1000, -100, 0, 20, 100, 300, 1000, 5000].filter(
    (price) => price >= domain[0] && price <= domain[1],
  );
  return {
    ...axis,
    label: '$/MWh, compressed',
    type: 'symlog',
    constant: 20,
    ticks,
    tickFormat: (price: number) => number(price),
  };
}
