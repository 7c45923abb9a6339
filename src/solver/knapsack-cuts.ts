import type { Knapsack, Problem } from './problem.js';
import { Sum } from './sum.js';

const NEARLY = 1e-4;
/** As a share of the divisor. A shallower cut costs a solve and moves nothing. */
const LEAST_DEPTH = 0.005;

interface Rounding {
  readonly divisor: number;
  /** Items counted by their absence. */
  readonly complemented: readonly boolean[];
}

/**
 * Adds, for each knapsack that has one, a complemented mixed-integer rounding cut (Marchand and Wolsey) that `values`
 * violate. The cuts hold for every solution. Returns whether there was any.
 */
export function addKnapsackCuts(problem: Problem, values: Float64Array): boolean {
  const rowsBefore = problem.rows.length;
  for (const knapsack of problem.knapsackSources.flatMap((source) => source(values))) {
    const rounding = deepestRounding(knapsack, values);
    const cut = rounding && roundedCut(knapsack, rounding);
    if (!cut) continue;
    const sum = new Sum(cut.constant).addSum(knapsack.slack, cut.perSlack);
    knapsack.items.forEach(({ taken }, item) => sum.addSum(taken, cut.perItem[item]));
    problem.addRow(0, sum, Infinity, 'cut');
  }
  return problem.rows.length > rowsBefore;
}

function deepestRounding(knapsack: Knapsack, values: Float64Array): Rounding | undefined {
  const shares = knapsack.items.map(({ taken }) => taken.valueAt(values));
  const slack = knapsack.slack.valueAt(values);
  const partial = [...shares.keys()].filter((item) => shares[item] > NEARLY && shares[item] < 1 - NEARLY);
  const divisors = new Set(partial.map((item) => knapsack.items[item].size).filter((size) => size > 0));

  let best: Rounding | undefined;
  let bestDepth = 0;
  const improves = (complemented: readonly boolean[]): boolean => {
    const before = best;
    for (const divisor of divisors) {
      const cut = roundedCut(knapsack, { divisor, complemented });
      if (!cut) continue;
      const value = cut.perItem.reduce(
        (sum, each, item) => sum + each * shares[item],
        cut.constant + cut.perSlack * slack,
      );
      const depth = -value / cut.perSlack;
      if (depth > Math.max(bestDepth * (1 + 1e-9), LEAST_DEPTH * divisor))
        [best, bestDepth] = [{ divisor, complemented }, depth];
    }
    return best !== before;
  };
  let complemented = shares.map((share) => share >= 1 - NEARLY);
  improves(complemented);
  for (const item of partial.sort((left, right) => shares[right] - shares[left])) {
    const flipped = complemented.with(item, true);
    if (improves(flipped)) complemented = flipped;
  }
  return best;
}

/** constant + perSlack x slack + perItem . taken >= 0. Undefined where rounding gains nothing or is ill-conditioned. */
function roundedCut(
  { items, need }: Knapsack,
  { divisor, complemented }: Rounding,
): { constant: number; perSlack: number; perItem: number[] } | undefined {
  const rest = items.reduce((left, { size }, item) => left - (complemented[item] ? size : 0), need) / divisor;
  const fraction = rest - Math.floor(rest);
  if (fraction < 0.01 || fraction > 0.999) return undefined;
  const round = (ratio: number): number => Math.floor(ratio) + Math.min(1, (ratio - Math.floor(ratio)) / fraction);
  const perItem = items.map(({ size }, item) => (complemented[item] ? -round(-size / divisor) : round(size / divisor)));
  const constant = perItem.reduce((sum, each, item) => sum - (complemented[item] ? each : 0), -Math.ceil(rest));
  return { constant, perSlack: 1 / (divisor * fraction), perItem };
}
