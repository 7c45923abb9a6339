import { total } from '../../grid/arrays.js';
import type { Choice, ReportData } from '../data/types.js';
import { dollars, number } from '../format.js';
import type { Chart } from './chart.js';
import { comparisonCharts } from './comparison.js';
import { explorerCharts } from './explorer.js';
import { marketCharts } from './market.js';
import { sweepCharts } from './sweep.js';

export type Section = 'sweep' | 'comparison' | 'explorer' | 'market';

/** The worst day, under the policy that it cost most and the one that it cost least. */
export function firstChoice({ variants }: ReportData, variant: number): Choice {
  const costs = variants[variant].days[0].profiles.map(({ totalCost }) => totalCost);
  return { variant, day: 0, first: costs.indexOf(Math.max(...costs)), second: costs.lastIndexOf(Math.min(...costs)) };
}

/** The same code draws the page when it is written, and again in the browser at the reader's width and choice. */
export function chartsOf(data: ReportData, choice: Choice): Record<Section, Chart[]> {
  const variant = data.variants[choice.variant];
  const { profiles } = variant.days[choice.day];
  const chosen = [...new Set([choice.first, choice.second])];
  const sides = chosen.map((policy) => {
    const { name } = variant.policies[policy];
    const { totalCost, shedMw, trial } = profiles[policy];
    const which = trial
      ? `, trial ${trial.number}, a chance of 1 in ${number(Number((1 / trial.chance).toPrecision(2)))}`
      : '';
    const heading = `${name}${which}: ${dollars(totalCost)}, ${number(total(shedMw), 1)} MWh shed.`;
    return explorerCharts(
      data.networks[variant.network],
      profiles[policy],
      chosen.map((other) => profiles[other]),
    ).map((chart, row) => ({
      ...chart,
      title: row === 0 ? `${heading} ${chart.title}` : `${name}: ${chart.title}`,
    }));
  });
  return {
    sweep: sweepCharts(data, variant),
    comparison: comparisonCharts(data, variant),
    explorer: sides[0].flatMap((_, row) => sides.map((charts) => charts[row])),
    market: marketCharts(data, variant, variant.policies[choice.first]),
  };
}

/** What each of the explorer's lists offers. */
export function optionsOf({ variants }: ReportData, variant: number): Record<keyof Choice, string[]> {
  const names = variants[variant].policies.map(({ name }) => name);
  return {
    variant: variants.map(({ title }) => title),
    day: variants[variant].days.map(({ label }) => label),
    first: names,
    second: names,
  };
}
