import type { ReserveProduct, System, Unit } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitTerms } from '../form.js';
import type { OtherHolders } from './other-holders.js';
import { offlineReachMw, offlineReserveMw } from './offline.js';

/** One reserve product in one hour. */
export interface ProductHour {
  readonly product: ReserveProduct;
  readonly requiredMw: number;
  /** By unit: what it holds while online, and while offline. */
  readonly heldMw: readonly Column[];
  readonly offlineMw: readonly Column[];
  readonly others: OtherHolders;
  readonly shortfallMw: Column;
  readonly row: number;
}

const DIRECTIONS = ['up', 'down'] as const;

/**
 * Reserve products, co-optimised with energy. A MW serves one product only, and all that a unit holds for a response
 * time or a shorter one must fit into its ramp over that time.
 */
export function addProducts(
  problem: Problem,
  { reserves }: System,
  units: readonly UnitTerms[],
  hour: number,
  requiredMw: readonly number[],
  others: readonly OtherHolders[],
): ProductHour[] {
  const products = reserves.map((product, index): ProductHour => {
    const heldMw = units.map(() => ZERO);
    const offlineMw = heldMw.slice();
    for (const unit of requiredMw[index] > 0 ? product.units : []) {
      const terms = units[unit];
      if (heldMw[unit] !== ZERO) continue;
      heldMw[unit] = terms.addHeld(hour, reachMw(terms.window.unit, product), product.direction);
      if (product.offline)
        offlineMw[unit] = terms.addHeld(hour, offlineReachMw(terms.window, hour, product.responseMinutes), 'offline');
    }
    const shortfallMw = problem.addColumn(0, requiredMw[index], product.shortageCost);
    const metMw = new Sum();
    for (const column of heldMw) if (column !== ZERO) metMw.add(column);
    for (const column of offlineMw) if (column !== ZERO) metMw.add(column);
    const row = problem.addRow(
      requiredMw[index],
      metMw.add(shortfallMw).addSum(others[index].totalMw),
      requiredMw[index],
    );
    return { product, requiredMw: requiredMw[index], heldMw, offlineMw, others: others[index], shortfallMw, row };
  });
  const quickest = quickestFirst(products);
  units.forEach((terms, unit) => terms.whenUsed(() => limitHeld(problem, terms, unit, hour, quickest)));
  return products;
}

export function quickestFirst(products: readonly ProductHour[]): ProductHour[] {
  return products.toSorted((left, right) => left.product.responseMinutes - right.product.responseMinutes);
}

function limitHeld(
  problem: Problem,
  terms: UnitTerms,
  index: number,
  hour: number,
  quickest: readonly ProductHour[],
): void {
  const { unit } = terms.window;
  let offline: Sum | undefined;
  for (const { offlineMw } of quickest) if (offlineMw[index] !== ZERO) (offline ??= new Sum()).add(offlineMw[index]);
  if (offline) problem.atMost(offline.addSum(offlineReserveMw(terms, hour), -1), 0);
  for (const direction of DIRECTIONS) {
    let soFarMw: Sum | undefined;
    for (const { product, heldMw } of quickest) {
      if (product.direction !== direction || heldMw[index] === ZERO) continue;
      // Its own bound does for the first product of a unit that is online.
      const isBounded = !soFarMw && terms.isOnline(hour);
      (soFarMw ??= new Sum()).add(heldMw[index]);
      const mostMw = reachMw(unit, product);
      if (!isBounded && mostMw < unit.maxMw - unit.minMw)
        problem.atMost(new Sum().addSum(terms.online(hour), -mostMw).addSum(soFarMw), 0, 'lazy');
    }
    if (!soFarMw) continue;
    if (direction === 'up') {
      terms.fitHeldUp(hour, soFarMw);
    } else {
      problem.atMost(new Sum().addSum(soFarMw).addSum(terms.aboveMinMw(hour), -1), 0);
      if (terms.window.periods.stepHours === 1) terms.fitHeldDown(hour, soFarMw);
    }
  }
}

/** The most of a product that a unit can deliver in time. */
export function reachMw(unit: Unit, { direction, responseMinutes }: ReserveProduct): number {
  const rampMwPerHour = direction === 'up' ? unit.rampUpMwPerHour : unit.rampDownMwPerHour;
  return Math.min(unit.maxMw - unit.minMw, (rampMwPerHour * responseMinutes) / 60);
}
