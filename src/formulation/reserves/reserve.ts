import type { Corridor } from '../../grid/system.js';
import { hoursLocked } from '../../grid/unit-state.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { Balance } from '../network/balance.js';
import type { UnitCommitment } from '../units/commitment.js';
import { corridorLimit } from '../network/corridors.js';
import { addFlowLimit, type FlowLimit } from '../network/network.js';
import { hoursBetween } from '../periods.js';
import { unitIn, type UnitWindow } from '../units/unit-window.js';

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
  holdReserve(problem, Sum.of(shortfallMw).addSum(spinningMw), offlineMw, requiredMw, fastShare);
  return shortfallMw;
}

export function holdReserve(
  problem: Problem,
  spinningMw: Sum,
  offlineMw: Sum,
  requiredMw: number,
  fastShare: number,
): void {
  problem.addRow((1 - fastShare) * requiredMw, spinningMw, Infinity);
  if (fastShare > 0) problem.addRow(requiredMw, Sum.total([spinningMw, offlineMw]), Infinity);
}

/** What a fast unit could produce within the hour, if it is offline and free to start. */
export function offlineReserveMw(commitment: UnitCommitment, hour: number): Sum {
  const { unit, periods, online, stop } = commitment;
  const mostMw = offlineReachMw(commitment, hour);
  const mw = new Sum(mostMw).add(online[hour], -mostMw);
  for (let earlier = 0; earlier < hour; earlier++)
    if (hoursBetween(periods, earlier, hour) < unit.minDownHours) mw.add(stop[earlier], -mostMw);
  return mw;
}

/** Zero for a unit that is slow, out of service, or still resting from before the problem. */
export function offlineReachMw(window: UnitWindow, hour: number): number {
  const { unit, prior, periods, available } = window;
  const isResting = prior?.online === false && periods.startHours[hour] < hoursLocked(unit, prior);
  return unit.fast && available[hour] && !isResting ? Math.min(unit.startupMw, unitIn(window, hour).maxMw) : 0;
}

/** Papavasiliou and Oren, eq. 31. The excess is priced like a shortfall of reserve, which it is. */
export function addImportLimit(
  problem: Problem,
  { network, exchanges }: Balance,
  group: ImportGroup,
  excessCostPerMwh: number,
): FlowLimit {
  const limit = corridorLimit(network.topology, exchanges.linkMw, group.branches, 1, group.limitMw);
  return addFlowLimit(problem, network, limit, problem.addColumn(0, Infinity, excessCostPerMwh));
}
