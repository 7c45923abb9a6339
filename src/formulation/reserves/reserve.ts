import type { Corridor } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitTerms } from '../form.js';
import type { Balance } from '../network/balance.js';
import { corridorLimit } from '../network/corridors.js';
import type { FlowLimit } from '../network/network.js';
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
  /** By hour, in place of the market's. */
  readonly shortfallCosts?: readonly number[];
}

/** A requirement for reserve in one hour. */
export interface HeldReserve {
  readonly requiredMw: number;
  readonly shortfallMw: Column;
  /** Each with the share of the requirement that it asks for. */
  readonly rows: readonly { readonly row: number; readonly share: number }[];
}

export const NONE_HELD: HeldReserve = { requiredMw: 0, shortfallMw: ZERO, rows: [] };

export function noReserve(hours: readonly unknown[]): ReserveNeed {
  return { totalMw: hours.map(() => 0), fastShare: 0, importGroups: [] };
}

/** The policy's rule in one hour, met by what the products leave of the units' room. */
export function addReserveRule(
  problem: Problem,
  units: readonly UnitTerms[],
  hour: number,
  { totalMw, fastShare, shortfallCosts }: ReserveNeed,
  products: readonly ProductHour[],
  shortfallCostPerMwh: number,
): HeldReserve {
  if (totalMw[hour] <= 0) return NONE_HELD;
  const [spinningMw, offlineMw] = [new Sum(), new Sum()];
  for (const terms of units) spinningMw.addSum(terms.reserveMw(hour));
  const upward = quickestFirst(products).filter(({ product }) => product.direction === 'up');
  for (let unit = 0; unit < units.length; unit++)
    for (const { heldMw } of upward) if (heldMw[unit] !== ZERO) spinningMw.add(heldMw[unit], -1);
  if (fastShare > 0) {
    for (const terms of units) offlineMw.addSum(offlineReserveMw(terms, hour));
    for (const product of products) offlineMw.addSum(Sum.ofAll(product.offlineMw), -1);
  }
  const cost = shortfallCosts?.[hour] ?? shortfallCostPerMwh;
  return addReserveRequirement(problem, spinningMw, offlineMw, totalMw[hour], fastShare, cost);
}

/** One hour's reserve (Papavasiliou and Oren, eq. 28 to 30). An infinite price forbids a shortfall. */
export function addReserveRequirement(
  problem: Problem,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
  shortfallCostPerMwh: number,
): HeldReserve {
  if (requiredMw <= 0) return NONE_HELD;
  const shortfallMw = shortfallCostPerMwh === Infinity ? ZERO : problem.addColumn(0, requiredMw, shortfallCostPerMwh);
  const rows = holdReserve(problem, Sum.of(shortfallMw).addSum(spinningMw), offlineMw, requiredMw, fastShare);
  return { requiredMw, shortfallMw, rows };
}

export function holdReserve(
  problem: Problem,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
): HeldReserve['rows'] {
  const add = (share: number, mw: Sum): HeldReserve['rows'][number] => ({
    row: problem.addRow(share * requiredMw, mw, Infinity),
    share,
  });
  const spinning = add(1 - fastShare, spinningMw);
  return fastShare > 0 ? [spinning, add(1, Sum.total([spinningMw, offlineMw]))] : [spinning];
}

/** Papavasiliou and Oren, eq. 31. The excess is priced like a shortfall of reserve, which it is. */
export function addImportLimit(
  problem: Problem,
  { network, exchanges }: Balance,
  group: ImportGroup,
  excessCostPerMwh: number,
): FlowLimit {
  const limit = corridorLimit(network.topology, exchanges.linkMw, group.branches, 1, group.limitMw);
  return network.addCorridor(limit, problem.addColumn(0, Infinity, excessCostPerMwh));
}
