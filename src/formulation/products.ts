import type { ReserveProduct, System, Unit } from '../grid/system.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { UnitOutput } from './output.js';
import type { OtherHolders } from './other-holders.js';
import { offlineReachMw, offlineReserveMw } from './reserve.js';

/** One reserve product in one hour. */
export interface ProductHour {
  /** By unit: what it holds while online, and while offline. */
  readonly heldMw: readonly Column[];
  readonly offlineMw: readonly Column[];
  readonly others: OtherHolders;
  readonly shortfallMw: Column;
  readonly row: number;
}

/**
 * Reserve products, co-optimised with energy. A MW serves one product only, and all that a unit holds for a response
 * time or a shorter one must fit into its ramp over that time. `upMw` is what the products take of the units' room.
 */
export function addProducts(
  problem: Problem,
  { reserves }: System,
  outputs: readonly UnitOutput[],
  hour: number,
  requiredMw: readonly number[],
  others: readonly OtherHolders[],
): { products: ProductHour[]; upMw: Sum } {
  const products = reserves.map((product, index) => {
    const [heldMw, offlineMw] = [outputs.map(() => ZERO), outputs.map(() => ZERO)];
    for (const unit of requiredMw[index] > 0 ? product.units : []) {
      const { commitment } = outputs[unit];
      if (commitment.online[hour] !== ZERO) heldMw[unit] = problem.addColumn(0, reachMw(commitment.unit, product));
      if (product.offline) offlineMw[unit] = problem.addColumn(0, offlineReachMw(commitment, hour));
    }
    const shortfallMw = problem.addColumn(0, requiredMw[index], product.shortageCost);
    const metMw = Sum.ofAll([...heldMw, ...offlineMw, shortfallMw]).addSum(others[index].totalMw);
    return {
      heldMw,
      offlineMw,
      others: others[index],
      shortfallMw,
      row: problem.addRow(requiredMw[index], metMw, requiredMw[index]),
    };
  });

  const upMw = new Sum();
  for (const [unit, { commitment, aboveMinMw, reserveMw }] of reserves.length > 0 ? outputs.entries() : []) {
    const offline = products.map(({ offlineMw }) => offlineMw[unit]).filter((column) => column !== ZERO);
    if (offline.length > 0) problem.atMost(Sum.ofAll(offline).addSum(offlineReserveMw(commitment, hour), -1), 0);
    for (const direction of ['up', 'down']) {
      const held = reserves
        .map((product, index) => ({ product, column: products[index].heldMw[unit] }))
        .filter(({ product, column }) => product.direction === direction && column !== ZERO)
        .sort((left, right) => left.product.responseMinutes - right.product.responseMinutes);
      if (held.length === 0) continue;
      const soFarMw = new Sum();
      for (const { product, column } of held) {
        soFarMw.add(column);
        const mostMw = reachMw(commitment.unit, product);
        if (mostMw < commitment.unit.maxMw - commitment.unit.minMw) {
          problem.atMost(Sum.of(commitment.online[hour], -mostMw).addSum(soFarMw), 0, 'lazy');
        }
      }
      if (direction === 'up') upMw.addSum(soFarMw);
      problem.atMost(soFarMw.addSum(direction === 'up' ? reserveMw[hour] : Sum.of(aboveMinMw[hour]), -1), 0);
    }
  }
  return { products, upMw };
}

/** The most of a product that a unit can deliver in time. */
export function reachMw(unit: Unit, { direction, responseMinutes }: ReserveProduct): number {
  const rampMwPerHour = direction === 'up' ? unit.rampUpMwPerHour : unit.rampDownMwPerHour;
  return Math.min(unit.maxMw - unit.minMw, (rampMwPerHour * responseMinutes) / 60);
}
