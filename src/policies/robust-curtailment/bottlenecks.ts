import type { Balance } from '../../formulation/network/balance.js';
import { nodalPrices } from '../../formulation/network/network.js';
import type { Situation } from '../../formulation/situation.js';
import { largest, sumOf } from '../../grid/arrays.js';
import type { Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import type { Problem } from '../../solver/problem.js';

/**
 * A way in which an hour can fail: too little power, too much, or lines that cannot carry it. Whatever its prices, a
 * dispatch sheds and spills at least what the load is worth at them, less the most that supply and lines can earn.
 */
export interface Bottleneck {
  /** By bus, from -1 to 1: the violation that one more MW of load adds. */
  readonly prices: readonly number[];
  /** The most that the lines can earn at those prices. */
  readonly rentMw: number;
  /** It holds in the hours that have these lines. Undefined if it rests on none. */
  readonly linesKey?: string;
}

/** Prices that are all smaller are not magnified further, since their rounding would be too. */
const LEAST_SCALE = 1e-3;

export function shortageAndSurplus({ system }: Situation): Bottleneck[] {
  return [1, -1].map((price) => ({ prices: system.buses.map(() => price), rentMw: 0 }));
}

/** From the dual values of an hour's dispatch in `problem`, scaled so that the largest price is 1. */
export function bottleneckOf(
  situation: Situation,
  problem: Problem,
  { network, conditions }: Balance,
  dualOf: (row: number) => number,
): Bottleneck {
  const limits = network.limits.filter(({ row }) => dualOf(row) < 0);
  const unbounded = { ...situation.market, valueOfLostLoad: Infinity, overGenerationCost: Infinity };
  const prices = nodalPrices({ ...network, limits }, dualOf, unbounded);
  const scale = Math.max(LEAST_SCALE, largest(prices.map(Math.abs)));
  const overloadRentMw = sumOf([...new Set(limits.map(({ overloadMw }) => overloadMw))], (column) => {
    const earning = -sumOf(limits, ({ overloadMw, row }) => (overloadMw === column ? dualOf(row) : 0)) / scale;
    return Math.max(0, earning - problem.cost[column]) * problem.upper[column];
  });
  return {
    prices: prices.map((price) => (Math.abs(price) > 1e-9 * scale ? price / scale : 0)),
    rentMw: overloadRentMw - sumOf(limits, ({ row, roomMw }) => dualOf(row) * roomMw) / scale,
    linesKey: limits.length > 0 ? linesKeyOf(situation, conditions) : undefined,
  };
}

export function isSameBottleneck(one: Bottleneck, other: Bottleneck): boolean {
  return (
    Math.abs(one.rentMw - other.rentMw) < 1e-6 &&
    one.prices.every((price, bus) => Math.abs(price - other.prices[bus]) < 1e-7) &&
    one.linesKey === other.linesKey
  );
}

export function linesKeyOf({ system }: Situation, conditions: Conditions): string {
  return systemAt(system, conditions)
    .lines.map(({ limitMw, emergencyLimitMw, violationCost }, line) =>
      conditions.lineInService[line] ? `${limitMw} ${emergencyLimitMw} ${violationCost}` : '',
    )
    .join();
}
