import type { Corridor } from '../../grid/system.js';
import { ZERO, type Builder } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitTerms } from '../form.js';
import type { Balance } from '../network/balance.js';
import { corridorLimit } from '../network/corridors.js';
import { addFlowLimit, type FlowLimit } from '../network/network.js';
import { offlineReserveMw } from './offline.js';
import { quickestFirst, type ProductHour } from './products.js';

/** Lines and links whose flows, each times its factor, may add up to no more than the limit. */
export interface ImportGroup {
  readonly limitMw: number;
  readonly branches: Corridor;
}

/** What a policy's rule asks of the day-ahead schedule. */
export interface ReserveNeed {
  /** By hour. */
  readonly totalMw: readonly number[];
  /** The share of it that fast units may hold while offline. The rest spins. */
  readonly fastShare: number;
  readonly importGroups: readonly ImportGroup[];
}

export function noReserve(hours: readonly unknown[]): ReserveNeed {
  return { totalMw: hours.map(() => 0), fastShare: 0, importGroups: [] };
}

/** The policy's rule in one hour, met by what the products leave of the units' room. Returns the shortfall. */
export function addReserveRule(
  problem: Builder,
  units: readonly UnitTerms[],
  hour: number,
  { totalMw, fastShare }: ReserveNeed,
  products: readonly ProductHour[],
  shortfallCostPerMwh: number,
): Column {
  if (totalMw[hour] <= 0) return ZERO;
  const [spinningMw, offlineMw] = [new Sum(), new Sum()];
  for (const terms of units) spinningMw.addSum(terms.reserveMw(hour));
  const upward = quickestFirst(products).filter(({ product }) => product.direction === 'up');
  for (let unit = 0; unit < units.length; unit++)
    for (const { heldMw } of upward) if (heldMw[unit] !== ZERO) spinningMw.add(heldMw[unit], -1);
  if (fastShare > 0) {
    for (const terms of units) offlineMw.addSum(offlineReserveMw(terms, hour));
    for (const product of products) offlineMw.addSum(Sum.ofAll(product.offlineMw), -1);
  }
  return addReserveRequirement(problem, spinningMw, offlineMw, totalMw[hour], fastShare, shortfallCostPerMwh);
}

/** One hour's reserve (Papavasiliou and Oren, eq. 28 to 30). Returns the shortfall, which an infinite price forbids. */
export function addReserveRequirement(
  problem: Builder,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
  shortfallCostPerMwh: number,
): Column {
  if (requiredMw <= 0) return ZERO;
  const shortfallMw = shortfallCostPerMwh === Infinity ? ZERO : problem.addColumn(0, requiredMw, shortfallCostPerMwh);
  holdReserve(problem, Sum.of(shortfallMw).addSum(spinningMw), offlineMw, requiredMw, fastShare);
  return shortfallMw;
}

export function holdReserve(
  problem: Builder,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
): void {
  problem.addRow((1 - fastShare) * requiredMw, spinningMw, Infinity);
  if (fastShare > 0) problem.addRow(requiredMw, Sum.total([spinningMw, offlineMw]), Infinity);
}

/** Papavasiliou and Oren, eq. 31. The excess is priced like a shortfall of reserve, which it is. */
export function addImportLimit(
  problem: Builder,
  { network, exchanges }: Balance,
  group: ImportGroup,
  excessCostPerMwh: number,
): FlowLimit {
  const limit = corridorLimit(network.topology, exchanges.linkMw, group.branches, 1, group.limitMw);
  return addFlowLimit(network.injections, limit, problem.addColumn(0, Infinity, excessCostPerMwh));
}
