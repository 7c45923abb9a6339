import { total } from '../grid/arrays.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { UnitTerms } from './form.js';
import { BusSums } from './network/bus-sums.js';
import { addCovers } from './search-aids/covers.js';
import { addHoldersOnline, holdingOf, rampHoldings, together } from './search-aids/holdings.js';
import type { Situation } from './situation.js';
import { addSystemRows, type SystemRows, type SystemSpec } from './system-rows.js';
import type { UnitCommitment } from './units/commitment.js';
import { dispatchFleet, unitCostOf } from './units/fleet.js';
import type { UnitOutput } from './units/output.js';
import { GeneralTerms } from './units/terms.js';

export interface PathSpec extends SystemSpec {
  readonly commitments: readonly UnitCommitment[];
}

export interface Path extends SystemRows<BusSums> {
  readonly spec: PathSpec;
  /** Both by unit. */
  readonly outputs: readonly UnitOutput[];
  readonly units: readonly UnitTerms[];
}

/** One dispatch through one course of events, in the general form. The caller adds the cost of production. */
export function addPath(problem: Problem, situation: Situation, spec: PathSpec): Path {
  const { system } = situation;
  const withReserve =
    spec.reserve !== undefined &&
    (total(spec.reserve.totalMw) > 0 || system.reserves.some(({ direction }) => direction === 'up'));
  const outputs = dispatchFleet(problem, spec.commitments, withReserve, spec.activeHours);
  const units = outputs.map((output) => new GeneralTerms(problem, output));
  const injectionsIn = (hour: number): BusSums =>
    new BusSums(
      problem,
      system,
      outputs.map(({ mw }) => mw[hour]),
    );
  return { spec, outputs, units, ...addSystemRows({ problem, units, injectionsIn }, situation, spec) };
}

/** All that is no penalty: that of the units, the renewables and the exchanges. */
export function productionCostOf(problem: Problem, { spec, outputs, hours }: Path): Sum {
  const cost = unitCostOf(problem, outputs);
  for (const { hour, balance } of hours) cost.addSum(balance.productionCost, spec.lengthHours?.[hour] ?? 1);
  return cost;
}

/** Speeds up the search. */
export function addPathCovers(problem: Problem, { spec, outputs, hours }: Path): void {
  for (const { hour, balance, products, rule } of hours) {
    const ruleMw = spec.reserve ? (1 - spec.reserve.fastShare) * spec.reserve.totalMw[hour] : 0;
    const [up, down] = (['up', 'down'] as const).map((way) =>
      products.filter(({ product }) => product.direction === way).map(holdingOf),
    );
    addHoldersOnline(problem, products, outputs, hour);
    const upward = together([{ requiredMw: ruleMw, elsewhereMw: Sum.of(rule.shortfallMw) }, ...up]);
    addCovers(problem, outputs, hour, {
      injectionMw: balance.network.injections.injectionMw,
      limits: balance.network.limits,
      upward,
      holdings: [...(down.length > 0 ? [together([upward, ...down])] : []), ...rampHoldings(products, outputs)],
    });
  }
}
