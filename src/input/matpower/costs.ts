import { times } from '../../grid/arrays.js';
import { costPerHourAt } from '../../grid/costs.js';
import type { CostPoint } from '../../grid/system.js';
import type { CaseCost } from './case.js';

export function caseCostAt(cost: CaseCost, mw: number): number {
  return 'points' in cost
    ? costPerHourAt(cost.points, mw)
    : cost.coefficients.reduceRight((sum, term) => sum * mw + term, 0);
}

export function isCurved(cost: CaseCost): boolean {
  return 'coefficients' in cost && cost.coefficients.slice(2).some(Boolean);
}

/** The cost from `minMw` to `maxMw` as points, with a polynomial cut into equal `segments`. */
export function curveOf(cost: CaseCost, minMw: number, maxMw: number, segments: number): CostPoint[] {
  const inner =
    'points' in cost
      ? cost.points.map(({ mw }) => mw)
      : times(isCurved(cost) ? segments - 1 : 0, (index) => minMw + ((index + 1) * (maxMw - minMw)) / segments);
  const outputs = new Set([minMw, ...inner.filter((mw) => mw > minMw && mw < maxMw), maxMw]);
  return [...outputs].map((mw) => ({ mw, costPerHour: caseCostAt(cost, mw) }));
}
