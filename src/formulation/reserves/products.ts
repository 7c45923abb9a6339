import type { ReserveProduct, System, Unit } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitOutput } from '../units/output.js';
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
    const metMw = Sum.ofAll(heldMw).addSum(Sum.ofAll(offlineMw)).add(shortfallMw).addSum(others[index].totalMw);
    return {
      heldMw,
      offlineMw,
      others: others[index],
      shortfallMw,
      row: problem.addRow(requiredMw[index], metMw, requiredMw[index]),
    };
  });

  const upMw = new Sum();
  const quickestFirst = [...reserves.keys()].sort((a, b) => reserves[a].responseMinutes - reserves[b].responseMinutes);
  const [upward, downward] = ['up', 'down'].map((way) =>
    quickestFirst.filter((own) => reserves[own].direction === way),
  );
  const hasOffline = reserves.some(({ offline }) => offline);
  (reserves.length > 0 ? outputs : []).forEach(({ commitment, aboveMinMw, reserveMw }, unit) => {
    const offline = hasOffline ? products.map(({ offlineMw }) => offlineMw[unit]).filter((own) => own !== ZERO) : [];
    if (offline.length > 0) problem.atMost(Sum.ofAll(offline).addSum(offlineReserveMw(commitment, hour), -1), 0);
    for (const alike of [upward, downward]) {
      const soFarMw = new Sum();
      for (const product of alike) {
        if (products[product].heldMw[unit] === ZERO) continue;
        soFarMw.add(products[product].heldMw[unit]);
        const mostMw = reachMw(commitment.unit, reserves[product]);
        if (mostMw < commitment.unit.maxMw - commitment.unit.minMw) {
          problem.atMost(Sum.of(commitment.online[hour], -mostMw).addSum(soFarMw), 0, 'lazy');
        }
      }
      if (soFarMw.columns.length === 0) continue;
      if (alike === upward) upMw.addSum(soFarMw);
      problem.atMost(alike === upward ? soFarMw.addSum(reserveMw[hour], -1) : soFarMw.add(aboveMinMw[hour], -1), 0);
    }
  });
  return { products, upMw };
}

/** The most of a product that a unit can deliver in time. */
export function reachMw(unit: Unit, { direction, responseMinutes }: ReserveProduct): number {
  const rampMwPerHour = direction === 'up' ? unit.rampUpMwPerHour : unit.rampDownMwPerHour;
  return Math.min(unit.maxMw - unit.minMw, (rampMwPerHour * responseMinutes) / 60);
}
