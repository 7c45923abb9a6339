import { ZERO, type Knapsack, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { UnitCommitment } from './commitment.js';
import type { UnitOutput } from './output.js';
import { availableThroughout } from './unit-window.js';

export interface HourlyNeed {
  readonly netLoadMw: number;
  readonly shedMw: readonly Column[];
  readonly reserveMw: number;
  readonly shortfallMw: Column;
}

/**
 * Two knapsacks that one hour's balance and reserve imply: the units online cover net load plus reserve, and their
 * room above minimum output covers the reserve.
 */
export function addCovers(problem: Problem, outputs: readonly UnitOutput[], hour: number, need: HourlyNeed): void {
  const modes = outputs.flatMap(({ commitment }) => modesOf(commitment, hour));
  const shortMw = Sum.of(need.shortfallMw);
  for (const column of need.shedMw) shortMw.add(column);
  const covers: Knapsack[] = [
    {
      items: modes.map(({ taken, mostMw }) => ({ taken, size: mostMw })),
      slack: shortMw,
      need: need.netLoadMw + need.reserveMw,
    },
    {
      items: modes.map(({ taken, mostMw, minMw }) => ({ taken, size: mostMw - minMw })),
      slack: Sum.of(need.shortfallMw),
      need: need.reserveMw,
    },
  ];
  problem.knapsacks.push(...covers.filter((cover) => cover.need > 0));
}

/** The ways of being online, which exclude one another: just started, about to stop, or neither. */
function modesOf(commitment: UnitCommitment, hour: number): { taken: Sum; minMw: number; mostMw: number }[] {
  const { unit, online, start, stop } = commitment;
  if (online[hour] === ZERO) return [];
  const stopsNext = unit.minUpHours > 1 && availableThroughout(commitment, hour, hour + 1) ? stop[hour + 1] : ZERO;
  const edges = [
    { column: start[hour], mostMw: unit.startupMw },
    { column: stopsNext, mostMw: unit.shutdownWithReserveMw ?? unit.shutdownMw },
  ].filter(({ column, mostMw }) => column !== ZERO && mostMw < unit.maxMw);
  const steady = Sum.of(online[hour]);
  for (const { column } of edges) steady.add(column, -1);
  return [
    { taken: steady, minMw: unit.minMw, mostMw: unit.maxMw },
    ...edges.map(({ column, mostMw }) => ({ taken: Sum.of(column), minMw: unit.minMw, mostMw })),
  ];
}
