import {
  judgedCost,
  judgedDifference,
  judgedShares,
  leastDifference,
  tellingInterval,
} from '../study/statistics/judged.js';
import type { Comparison, Standing } from '../study/statistics/ranking.js';
import type { VariantFindings } from './findings.js';
import { number, percent, signed } from './format.js';

/** A header and a row for each policy. Columns that would be empty are left out. */
export function rankingTable({ standings, comparisons }: VariantFindings): string[][] {
  const comparisonOf = ({ policy }: Standing): Comparison | undefined =>
    comparisons.find((other) => other.policy === policy);
  const against = (standing: Standing): string => {
    const comparison = comparisonOf(standing);
    return comparison
      ? signed(percent(judgedDifference(comparison).relative, 2))
      : comparisons.length > 0
        ? 'baseline'
        : '';
  };
  const interval = (standing: Standing): string => {
    const [comparison, baseline] = [comparisonOf(standing), standings.find((other) => !comparisonOf(other))];
    if (!comparison || !baseline) return '';
    const [ends, least] = [tellingInterval(comparison), leastDifference(comparison)];
    const shareOf = (cost: number): string => signed(percent(cost / Math.max(1, Math.abs(judgedCost(baseline).mean))));
    if (ends) return `${shareOf(ends.low95)} to ${shareOf(ends.high95)}`;
    return least === undefined ? '' : `${shareOf(least)} or ${least < 0 ? 'lower' : 'higher'}`;
  };
  const columns: [string, (standing: Standing) => string][] = [
    ['Policy', ({ policy }) => policy],
    ['Rank', ({ expectedRank, rank }) => (rank && standings.length > 1 ? String(expectedRank ?? rank) : '')],
    ['$/day', (standing) => number(judgedCost(standing).mean)],
    ['Difference', against],
    ['95% interval', interval],
    ['Shed MWh/day', (own) => number((own.expectedShedMwh ?? own.shedMwh) / own.days, 2)],
    ['Shed h/day', (own) => number((own.expectedLossOfLoadHours ?? own.lossOfLoadHours) / own.days, 3)],
    ['Dearest 5%', ({ expectedTailCost, worstDaysCost }) => number(expectedTailCost ?? worstDaysCost)],
    ['Curtailed', (standing) => percent(judgedShares(standing).curtailmentShare)],
    ['Worst gap', ({ worstGap }) => percent(worstGap, 2)],
  ];
  const filled = columns.filter(([, cell]) => standings.some(cell));
  return [filled.map(([name]) => name), ...standings.map((standing) => filled.map(([, cell]) => cell(standing)))];
}
