import { sumOf } from '../../grid/arrays.js';
import { uses } from '../../solver/aids.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import { reachMw, type ProductHour } from '../reserves/products.js';
import type { UnitCommitment } from '../units/commitment.js';
import type { UnitOutput } from '../units/output.js';

/** Some reserve that units can hold only while they are online. */
export interface Holding {
  readonly requiredMw: number;
  /** What is short, and what other plant and offline units hold. */
  readonly elsewhereMw: Sum;
  /** By unit: the most that it can hold, whatever its room. By default, all of that. */
  readonly mostMw?: ReadonlyMap<UnitCommitment, number>;
}

export function together(holdings: readonly Holding[]): Holding {
  return {
    requiredMw: sumOf(holdings, ({ requiredMw }) => requiredMw),
    elsewhereMw: Sum.total(holdings.map(({ elsewhereMw }) => elsewhereMw)),
  };
}

export function holdingOf({ requiredMw, shortfallMw, offlineMw, others }: ProductHour): Holding {
  const elsewhereMw = Sum.ofAll(offlineMw.filter((column) => column !== ZERO));
  return { requiredMw, elsewhereMw: elsewhereMw.add(shortfallMw).addSum(others.totalMw) };
}

/** A relaxation would hold all of a small product on a sliver of a unit. These rows let it hold only as large a share. */
export function addHoldersOnline(
  problem: Problem,
  products: readonly ProductHour[],
  outputs: readonly UnitOutput[],
  hour: number,
): void {
  for (const { product, requiredMw, heldMw } of uses('small products') ? products : []) {
    outputs.forEach(({ commitment: { unit, online } }, index) => {
      if (heldMw[index] !== ZERO && requiredMw < reachMw(unit, product))
        problem.atMost(Sum.of(heldMw[index]).add(online[hour], -requiredMw), 0, 'lazy');
    });
  }
}

/** Each product, and each with all that are as quick, must fit into the ramps of the units that may hold it. */
export function rampHoldings(products: readonly ProductHour[], outputs: readonly UnitOutput[]): Holding[] {
  const wanted = products.filter(({ requiredMw }) => requiredMw > 0);
  return wanted.flatMap((own) => {
    const { direction, responseMinutes } = own.product;
    const asQuick = wanted.filter(
      ({ product }) => product.direction === direction && product.responseMinutes <= responseMinutes,
    );
    const isFirst = asQuick.find(({ product }) => product.responseMinutes === responseMinutes) === own;
    return (isFirst && asQuick.length > 1 ? [[own], asQuick] : [[own]]).map((group) => ({
      ...together(group.map(holdingOf)),
      mostMw: new Map(
        outputs.map(({ commitment }, unit) => [
          commitment,
          group.some(({ heldMw }) => heldMw[unit] !== ZERO) ? reachMw(commitment.unit, own.product) : 0,
        ]),
      ),
    }));
  });
}
