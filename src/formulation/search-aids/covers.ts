import { sumOf } from '../../grid/arrays.js';
import type { Knapsack, Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { AT_BOUND, hasPartialMode, knapsackOf, modesOf, worthOf, type Mode } from './modes.js';
import type { FlowLimit } from '../network/network.js';
import type { UnitOutput } from '../units/output.js';

/** What one hour asks of the units. */
export interface HourlyNeed {
  /** By bus, the units' own output included. They add up to zero. */
  readonly injectionMw: readonly Sum[];
  /** It may grow as the search goes on. */
  readonly limits: readonly FlowLimit[];
  readonly reserveMw: number;
  readonly shortfallMw: Sum;
}

/**
 * The knapsacks that one hour implies, from which the search cuts: the units online cover net load plus reserve; their
 * room above minimum output covers the reserve; and those on the far side of a full line cover what it cannot bring.
 * The cuts hold the load, so they are set aside before duals are read as prices.
 */
export function addCovers(problem: Problem, outputs: readonly UnitOutput[], hour: number, need: HourlyNeed): void {
  let parts: { modes: Mode[]; others: ReturnType<typeof withoutUnits> } | undefined;
  problem.knapsackSources.push((values) => {
    if (!outputs.some(({ commitment }) => hasPartialMode(commitment, hour, values))) return [];
    const { modes, others } = (parts ??= {
      modes: outputs.flatMap(({ commitment }) => modesOf(commitment, hour)),
      others: withoutUnits(need.injectionMw, outputs, hour),
    });

    /** From `weights . injections >= least`. Each other column gives its most, unless it is idle: then it is slack. */
    const cover = (weights: ArrayLike<number>, least: number, slack: Sum): Knapsack => {
      others.forEach(({ constant, terms }, bus) => {
        least -= weights[bus] * constant;
        for (const { column, coefficient } of terms) {
          const size = weights[bus] * coefficient;
          const [worst, best] =
            size > 0 ? [problem.lower[column], problem.upper[column]] : [problem.upper[column], problem.lower[column]];
          const isIdle = worst !== best && worst === 0 && Math.abs(values[column]) < AT_BOUND;
          if (isIdle) slack.add(column, size);
          else if (size !== 0) least -= size * best;
        }
      });
      return knapsackOf(modes, least, slack, (mode) => worthOf(mode, weights));
    };

    /** A line's limit plus a multiple of the balance, such that the bus which takes up changes weighs nothing. */
    const lineCover = ({ factors, roomMw, overloadMw }: FlowLimit): Knapsack => {
      const rooms = others.map(({ terms }) => {
        const moving = terms.filter(({ column }) => Math.abs(values[column]) >= AT_BOUND || problem.cost[column] === 0);
        const reach = (sign: number): number =>
          sumOf(moving, ({ column, coefficient }) =>
            Math.abs(coefficient * (values[column] - (sign * coefficient > 0 ? problem.upper : problem.lower)[column])),
          );
        return { upMw: reach(1), downMw: reach(-1) };
      });
      for (const { taken, mostMw, commitment } of modes)
        rooms[commitment.unit.bus].upMw += mostMw * taken.valueAt(values);
      for (const { commitment, mw, aboveMinMw } of outputs) {
        rooms[commitment.unit.bus].upMw -= mw[hour].valueAt(values);
        rooms[commitment.unit.bus].downMw += values[aboveMinMw[hour]];
      }
      const looseness = (pivot: number): number =>
        sumOf(rooms, ({ upMw, downMw }, bus) => (pivot - factors[bus]) * (pivot > factors[bus] ? upMw : -downMw));
      const pivots = factors.filter((_, bus) => rooms[bus].upMw + rooms[bus].downMw > AT_BOUND);
      const pivot = pivots.reduce((best, other) => (looseness(other) < looseness(best) ? other : best), 0);
      return cover(
        factors.map((factor) => (Math.abs(pivot - factor) > 1e-11 ? pivot - factor : 0)),
        -roomMw,
        Sum.of(overloadMw),
      );
    };

    const fullLines = need.limits.filter(
      ({ row }) => problem.rows.valueAt(row, values) > problem.rows.upper[row] - AT_BOUND,
    );
    const shortfall = (): Sum => new Sum().addSum(need.shortfallMw);
    return [
      cover(
        others.map(() => 1),
        need.reserveMw,
        shortfall(),
      ),
      knapsackOf(modes, need.reserveMw, shortfall(), ({ mostMw, commitment }) => mostMw - commitment.unit.minMw),
      ...fullLines.map(lineCover),
    ].filter((knapsack) => Number.isFinite(knapsack.need));
  });
}

/** By bus. The units' terms are subtracted, not picked out by column, since a fixed column can serve others too. */
function withoutUnits(
  injectionMw: readonly Sum[],
  outputs: readonly UnitOutput[],
  hour: number,
): { constant: number; terms: { column: Column; coefficient: number }[] }[] {
  const rests = injectionMw.map((mw) => new Sum().addSum(mw));
  for (const { commitment, mw } of outputs) rests[commitment.unit.bus].addSum(mw[hour], -1);
  return rests.map((rest) => {
    const terms = [...rest.merged()].map(([column, coefficient]) => ({ column, coefficient }));
    return { constant: rest.constant, terms: terms.filter(({ coefficient }) => Math.abs(coefficient) > 1e-9) };
  });
}
