import * as Plot from '@observablehq/plot';
import { judgedCost, judgedDifference, tellingInterval } from '../../study/statistics/judged.js';
import type { PolicyData, ReportData, VariantData } from '../data/types.js';
import type { Chart } from './chart.js';
import { barChart, colourOf, durationChart, money, policyLegend, rowsOf } from './policies.js';

const MS_PER_DAY = 86_400_000;
const KINDS = [
  ['production', 'productionCost', '#9aa5b1'],
  ['starts', 'startCost', '#55626f'],
  ['shedding', 'shedCost', '#d1263b'],
  ['penalties', 'penaltyCost', '#7b4fa3'],
] as const;

export function comparisonCharts(data: ReportData, variant: VariantData): Chart[] {
  const { policies } = variant;
  const rows = rowsOf(policies.map(({ name }) => name));
  const colour = ({ name }: { name: string }): string => colourOf(data, name);
  const planned = ({ standing }: PolicyData): number => standing.plannedCost / standing.days;
  const parts = policies.flatMap(({ name, costByKind }) =>
    KINDS.map(([kind, key]) => ({ name, kind, cost: costByKind[key] })),
  );
  const judged = ({ standing }: PolicyData): number => judgedCost(standing).mean;
  const hasTrials = policies[0].standing.trials !== null;
  const tradeOff: Chart = {
    title: 'Cost against reliability',
    legend: policyLegend(data, policies),
    options: () => ({
      x: {
        label: 'Load shed, MWh a day',
        domain: [0, Math.max(...policies.map(({ shedMwhPerDay }) => shedMwhPerDay.mean)) || 1],
        inset: 12,
        ticks: 5,
      },
      y: { ...money('$ a day'), inset: 12 },
      marks: [
        Plot.dot(policies, {
          x: ({ shedMwhPerDay }: PolicyData) => shedMwhPerDay.mean,
          y: judged,
          fill: 'name',
          r: 6,
          fillOpacity: 0.85,
          title: 'name',
        }),
      ],
    }),
  };
  return [
    ...againstBaseline(data, variant),
    {
      title: 'Cost by kind',
      legend: KINDS.map(([kind, , shade]) => [kind, shade]),
      options: () => ({
        ...rows,
        x: money('$ a day'),
        marks: [Plot.barX(parts, { y: 'name', x: 'cost', fill: 'kind' })],
      }),
    },
    {
      title: `Planned (ring) and ${hasTrials ? 'expected' : 'realised'} (dot) cost`,
      options: () => ({
        ...rows,
        x: { ...money('$ a day'), inset: 10, ticks: 3 },
        marks: [
          Plot.ruleY(policies, { y: 'name', x1: planned, x2: judged, stroke: colour }),
          Plot.dot(policies, { y: 'name', x: planned, stroke: colour, r: 5 }),
          Plot.dot(policies, { y: 'name', x: judged, fill: colour, r: 4 }),
        ],
      }),
    },
    durationChart(data, policies, 'Daily cost, with the tail stretched', 'costDuration', {
      x: { label: `Dearest ${hasTrials ? 'outcomes' : 'days'}, %`, type: 'sqrt', ticks: [0, 1, 5, 10, 25, 50, 100] },
      y: money('$ a day'),
    }),
    ...(policies.length > 1 ? [tradeOff] : []),
    barChart(
      data,
      policies,
      'Solve time',
      { label: 'Seconds a day', ticks: 5 },
      ({ standing }) => (standing.commitSeconds + standing.dispatchSeconds) / (standing.sampledDays ?? standing.days),
    ),
  ];
}

function againstBaseline(data: ReportData, { policies }: VariantData): Chart[] {
  const baseline = policies.find(({ name }) => name === data.baseline);
  const differences = policies.flatMap(({ name, comparison }) =>
    comparison ? [{ name, mean: judgedDifference(comparison).mean, ...tellingInterval(comparison) }] : [],
  );
  if (!baseline || differences.length === 0) return [];
  const colour = ({ name }: { name: string }): string => colourOf(data, name);
  const running = policies.flatMap(({ name, dailyCosts }) => {
    let sum = 0;
    const sums = dailyCosts.map(([date, cost], day) => [
      Date.parse(date) + MS_PER_DAY,
      (sum += cost - baseline.dailyCosts[day][1]),
    ]);
    return [[sums[0][0] - MS_PER_DAY, 0], ...sums].map(([ms, cost]) => ({ name, cost, date: new Date(ms) }));
  });
  return [
    {
      title: `Cost above ${data.baseline}, with 95% intervals${differences.every(({ low95 }) => low95 !== undefined) ? '' : ' where they say anything'}`,
      options: () => ({
        ...rowsOf(
          differences.map(({ name }) => name),
          Math.max(26, 120 / differences.length),
        ),
        x: { ...money('$ a day'), inset: 10 },
        marks: [
          Plot.ruleX([0]),
          Plot.ruleY(
            differences.filter(({ low95 }) => low95 !== undefined),
            { y: 'name', x1: 'low95', x2: 'high95', stroke: colour, strokeWidth: 3 },
          ),
          Plot.dot(differences, { y: 'name', x: 'mean', fill: colour, r: 6 }),
        ],
      }),
    },
    {
      title: `Cumulative cost above ${data.baseline}`,
      legend: policyLegend(data, policies),
      options: () => ({
        x: { type: 'utc', label: null, ticks: 5 },
        y: money(baseline.standing.sampledDays ? '$, as the sample weighs its days' : '$, mean of replications'),
        marks: [Plot.line(running, { x: 'date', y: 'cost', stroke: 'name' })],
      }),
    },
  ];
}
