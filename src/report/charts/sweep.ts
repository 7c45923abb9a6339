import * as Plot from '@observablehq/plot';
import type { Estimate } from '../../study/statistics/interval.js';
import { judgedCost, judgedDifference, tellingInterval } from '../../study/statistics/judged.js';
import type { PolicyData, ReportData, VariantData } from '../data/types.js';
import type { Chart } from './chart.js';
import { money, policyLegend } from './policies.js';

/** Across the wind levels at the chosen setting, and across the settings at the chosen level. */
export function sweepCharts(data: ReportData, chosen: VariantData): Chart[] {
  const shares = data.variants
    .filter(({ setting }) => setting === chosen.setting)
    .toSorted((left, right) => (left.wind ?? 0) - (right.wind ?? 0));
  const settings = shares.length > 1 ? data.variants.filter(({ wind }) => wind === chosen.wind) : data.variants;
  const legend = policyLegend(data, chosen.policies);
  const byWind = (
    title: string,
    y: Plot.ScaleOptions,
    estimate: (policy: PolicyData) => Estimate | undefined,
    limit?: number,
  ): Chart => {
    const points = shares.flatMap(({ wind, policies }) =>
      policies.flatMap((policy) => {
        const found = estimate(policy);
        return found ? [{ name: policy.name, x: wind ?? 0, ...found }] : [];
      }),
    );
    const breaks = data.policies.flatMap(
      (name) => points.find((point) => point.name === name && point.mean > (limit ?? Infinity) + 1e-10) ?? [],
    );
    // What has a limit is a percentage.
    const [floor, cap] = limit === undefined ? [-Infinity, Infinity] : [0, 100];
    const marks = [
      Plot.areaY(
        points.filter(({ low95 }) => low95 !== null),
        {
          x: 'x',
          y1: ({ low95 }: Estimate) => Math.max(floor, low95 ?? 0),
          y2: ({ high95 }: Estimate) => Math.min(cap, high95 ?? 0),
          z: 'name',
          fill: 'name',
          fillOpacity: 0.14,
        },
      ),
      Plot.ruleY(limit === undefined ? [] : [limit], { strokeDasharray: '4 3' }),
      Plot.line(points, { x: 'x', y: 'mean', stroke: 'name', marker: 'dot' }),
      Plot.dot(breaks, { x: 'x', y: 'mean', stroke: 'name', r: 7, strokeWidth: 2 }),
    ];
    return {
      title,
      legend,
      options: () => ({
        x: { label: chosen.windAxis, inset: 10, ticks: shares.map(({ wind }) => wind ?? 0) },
        y,
        marks,
      }),
    };
  };
  const scaled = ({ mean, low95, high95 }: Estimate, factor: number): Estimate => ({
    mean: factor * mean,
    low95: low95 && factor * low95,
    high95: high95 && factor * high95,
  });
  const windCharts = (): Chart[] => [
    byWind('Cost, with 95% bands', money('$ a day'), ({ standing }) => judgedCost(standing)),
    ...(chosen.policies.length > 1
      ? [
          byWind(`Cost above ${data.baseline}`, money('$ a day'), ({ comparison }) =>
            comparison
              ? { mean: judgedDifference(comparison).mean, low95: null, high95: null, ...tellingInterval(comparison) }
              : { mean: 0, low95: 0, high95: 0 },
          ),
        ]
      : []),
    byWind(
      'Curtailment; rings mark the first level past the limit',
      { label: '% of wind', grid: true },
      ({ curtailedShare }) => scaled(curtailedShare, 100),
      100 * data.limits.curtailmentShare,
    ),
    byWind(
      'Shedding; rings mark the first level past the limit',
      { label: '% of load', grid: true },
      ({ shedMwhPerDay, standing }) => scaled(shedMwhPerDay, (100 * standing.days) / standing.loadMwh),
      100 * data.limits.shedShare,
    ),
  ];
  return [...(shares.length > 1 ? windCharts() : []), ...(settings.length > 1 ? [bySetting(settings, legend)] : [])];
}

function bySetting(settings: readonly VariantData[], legend: Chart['legend']): Chart {
  const valuesOf = (setting: string): string => setting.replace(/[^=, ]+=/g, '');
  const points = settings.flatMap(({ setting, policies }) =>
    policies.map(({ name, standing }) => ({ name, x: valuesOf(setting), y: judgedCost(standing).mean })),
  );
  return {
    title: `Cost by ${settings[0].setting.replace(/=[^,]*/g, '')}`,
    legend,
    options: () => ({
      x: { type: 'point', domain: settings.map(({ setting }) => valuesOf(setting)), label: null },
      y: money('$ a day'),
      marks: [Plot.line(points, { x: 'x', y: 'y', stroke: 'name', marker: 'dot' })],
    }),
  };
}
