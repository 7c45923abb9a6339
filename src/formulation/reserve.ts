import { addScaled } from '../grid/arrays.js';
import { hoursLocked } from '../grid/unit-state.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { Balance } from './balance.js';
import type { UnitCommitment } from './commitment.js';
import type { FlowLimit } from './network.js';

/** Lines and links whose flows, each times its sign, may add up to no more than the limit. */
export interface ImportGroup {
  readonly limitMw: number;
  readonly branches: readonly {
    readonly equipment: 'lines' | 'links';
    readonly index: number;
    readonly sign: number;
  }[];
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

/** One hour's reserve (Papavasiliou and Oren, eq. 28 to 30). Returns the shortfall, which an infinite price forbids. */
export function addReserveRequirement(
  problem: Problem,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
  shortfallCostPerMwh: number,
): Column {
  if (requiredMw <= 0) return ZERO;
  const shortfallMw = shortfallCostPerMwh === Infinity ? ZERO : problem.addColumn(0, requiredMw, shortfallCostPerMwh);
  problem.addRow((1 - fastShare) * requiredMw, Sum.of(shortfallMw).addSum(spinningMw), Infinity);
  if (fastShare > 0) problem.addRow(requiredMw, Sum.of(shortfallMw).addSum(spinningMw).addSum(offlineMw), Infinity);
  return shortfallMw;
}

/** What fast units that are offline, and free to start, could produce within the hour. */
export function offlineReserveMw(commitments: readonly UnitCommitment[], hour: number): Sum {
  const mw = new Sum();
  for (const { unit, prior, available, online, stop } of commitments) {
    if (!unit.fast || !available[hour] || (prior?.online === false && hour < hoursLocked(unit, prior))) continue;
    mw.add(online[hour], -unit.startupMw).constant += unit.startupMw;
    for (let earlier = Math.max(0, hour - unit.minDownHours + 1); earlier < hour; earlier++)
      mw.add(stop[earlier], -unit.startupMw);
  }
  return mw;
}

/** Papavasiliou and Oren, eq. 31. The excess is priced like a shortfall of reserve, which it is. */
export function addImportLimit(
  problem: Problem,
  { network, linkMw }: Balance,
  group: ImportGroup,
  excessCostPerMwh: number,
): FlowLimit {
  const { topology, injectionMw } = network;
  const overloadMw = problem.addColumn(0, Infinity, excessCostPerMwh);
  const factors = new Float64Array(injectionMw.length);
  const flowMw = Sum.of(overloadMw, -1);
  let roomMw = group.limitMw;
  for (const { equipment, index, sign } of group.branches) {
    if (equipment === 'links') {
      flowMw.add(linkMw[index], sign);
    } else {
      addScaled(factors, topology.shiftFactors[index], sign);
      roomMw -= sign * topology.shifterFlowMw[index];
    }
  }
  factors.forEach((factor, bus) => flowMw.addSum(injectionMw[bus], Math.abs(factor) > 1e-9 ? factor : 0));
  return { factors, roomMw, overloadMw, row: problem.addRow(-Infinity, flowMw, roomMw) };
}
