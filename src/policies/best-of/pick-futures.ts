import { dot, sumOf, times } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { Futures } from '../../uncertainty/forecast/forecast.js';
import { meritOrderCosts } from '../rough-costs.js';
import type { Commitment, PolicyInput } from '../policy.js';

/** One or two futures, drawn at random from some alike ones that have this chance in all. */
export interface Stratum {
  readonly chance: number;
  readonly futures: readonly number[];
}

/** Plans that a merit order cannot tell apart still differ most on dear days, by about this share of the excess. */
const LEVEL_SHARE = 0.1;

/**
 * That many futures, most of them where the plans' costs part. A merit order ranks all futures by how far they do. The
 * ranking is cut into strata, narrow ones at its top, and each keeps its chance, so the estimate has no bias.
 */
export function pickFutures(
  input: PolicyInput,
  futures: Futures,
  plans: readonly Commitment[],
  count: number,
): Stratum[] {
  const { probabilities } = futures;
  const costs = plans.map(({ online }) => meritOrderCosts(input, online, futures, HOURS_PER_DAY));
  const meanCost = dot(costs[0], probabilities);
  const spreads = times(probabilities.length, (future) => {
    const own = costs.map((byFuture) => byFuture[future]);
    return Math.max(...own) - Math.min(...own);
  });
  const levels = spreads.map((spread, future) => spread + LEVEL_SHARE * Math.max(0, costs[0][future] - meanCost));
  const ranked = [...levels.keys()]
    .filter((future) => probabilities[future] > 0)
    .sort((left, right) => levels[left] - levels[right]);
  if (ranked.length <= count) return ranked.map((future) => ({ chance: probabilities[future], futures: [future] }));

  const sizeOf = (future: number): number => probabilities[future] * Math.sqrt(levels[future] + 1);
  const strataCount = Math.ceil(count / 2);
  const step = sumOf(ranked, sizeOf) / strataCount;
  const members = times(strataCount, (): number[] => []);
  let passed = 0;
  for (const future of ranked) {
    members[Math.min(strataCount - 1, Math.floor(passed / step))].push(future);
    passed += sizeOf(future);
  }
  const points = input.forecast.uniforms('best-of', count);
  return members.flatMap((own, stratum) => {
    const chance = sumOf(own, (future) => probabilities[future]);
    const at = (point: number): number => {
      let left = point * chance;
      return own.find((future) => (left -= probabilities[future]) < 0) ?? own[0];
    };
    return own.length === 0 ? [] : [{ chance, futures: points.slice(2 * stratum, 2 * stratum + 2).map(at) }];
  });
}
