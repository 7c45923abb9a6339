import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { UnitCommitment } from './commitment.js';
import { certainStartCost, stopsThatSpare } from './start-steps.js';
import { stopCostIn, unitIn } from './unit-window.js';

/** A start, the share of it that pays one step of the cost, and the hours in which a stop would spare it that, latest first. */
interface SteppedStart {
  readonly start: Column;
  readonly paid: Column;
  readonly stops: readonly number[];
}

const LEAST_DEPTH = 1e-5;

/** Start costs by steps (in place of Dvorkin, eq. 7 to 9). Returns the cost, with that of stops. */
export function addStartCosts(problem: Problem, commitment: UnitCommitment): Sum {
  const { unit, start, stop } = commitment;
  const plant = { window: commitment, canStop: (hour: number): boolean => stop[hour] !== ZERO };
  const cost = new Sum();
  start.forEach((column, hour) => column === ZERO || cost.add(column, certainStartCost(plant, hour)));
  stop.forEach((column, hour) => cost.add(column, stopCostIn(commitment, hour)));
  for (let step = 1; step < unit.startCosts.length; step++) {
    const starts = start.flatMap((column, hour): SteppedStart[] => {
      const stops = column === ZERO ? undefined : stopsThatSpare(plant, hour, step);
      if (!stops?.length) return [];
      const { startCosts } = unitIn(commitment, hour);
      const paid = problem.addColumn(0, 1);
      cost.add(paid, startCosts[step].cost - startCosts[step - 1].cost);
      const stepped = { start: column, paid, stops };
      problem.atLeast(sparedOrPaid([stepped], stop), 0, 'lazy');
      return [stepped];
    });
    if (starts.length > 1) problem.addSeparator((values) => cutSharedStops(problem, starts, stop, values));
  }
  return cost;
}

/** Never negative, since a stop spares one start at most. */
function sparedOrPaid(starts: readonly SteppedStart[], stop: readonly Column[]): Sum {
  const hours = starts.length > 1 ? [...new Set(starts.flatMap(({ stops }) => stops))] : starts[0].stops;
  const sum = Sum.ofAll(hours.map((hour) => stop[hour]));
  for (const { start, paid } of starts) sum.add(paid).add(start, -1);
  return sum;
}

/**
 * In a relaxation, one stop could spare several starts. Rows for runs of starts forbid that (Hall's condition), which is as
 * tight as KOW's matching of starts to stops, and needs no column for each pair.
 */
function cutSharedStops(
  problem: Problem,
  starts: readonly SteppedStart[],
  stop: readonly Column[],
  values: Float64Array,
): void {
  const spared = [...starts.keys()].filter((at) => values[starts[at].start] - values[starts[at].paid] > 1e-6);
  let deepest = { depth: LEAST_DEPTH, first: 0, last: -1 };
  for (const first of spared.slice(0, -1)) {
    let depth = 0;
    let nextStop = 0;
    for (let last = first; last <= spared[spared.length - 1]; last++) {
      const { start, paid, stops } = starts[last];
      depth += values[start] - values[paid];
      for (const hour of stops) depth -= hour >= nextStop ? values[stop[hour]] : 0;
      nextStop = Math.max(nextStop, stops[0] + 1);
      if (last > first && depth > deepest.depth) deepest = { depth, first, last };
    }
  }
  const run = starts.slice(deepest.first, deepest.last + 1);
  if (run.length > 0) problem.addRow(0, sparedOrPaid(run, stop), Infinity, 'found');
}
