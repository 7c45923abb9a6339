import type { Standing } from '../study/statistics/ranking.js';
import type { VariantFindings } from './findings.js';
import { number, percent, signed } from './format.js';

/** A header and a row for each policy. Columns that would be empty are left out. */
export function rankingTable({ standings, comparisons }: VariantFindings): string[][] {
  const against = ({ policy }: Standing): string => {
    const comparison = comparisons.find((other) => other.policy === policy);
    return comparison ? signed(percent(comparison.relativeDifference, 2)) : comparisons.length > 0 ? 'baseline' : '';
  };
  const columns: [string, (standing: Standing) => string][] = [
    ['Policy', ({ policy }) => policy],
    ['Rank', ({ rank }) => (rank && standings.length > 1 ? String(rank) : '')],
    ['$/day', ({ meanDailyCost }) => number(meanDailyCost)],
    ['Difference', against],
    ['To foresight', ({ foresightShare }) => (foresightShare === null ? '' : percent(foresightShare, 0))],
    ['Shed MWh/day', ({ shedMwh, days }) => number(shedMwh / days, 2)],
    ['Curtailed', ({ curtailmentShare }) => percent(curtailmentShare)],
    ['Starts/day', ({ starts, days }) => number(starts / days, 1)],
    ['Worst gap', ({ worstGap }) => percent(worstGap, 2)],
  ];
  const filled = columns.filter(([, cell]) => standings.some(cell));
  return [filled.map(([name]) => name), ...standings.map((standing) => filled.map(([, cell]) => cell(standing)))];
}
