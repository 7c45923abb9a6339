import { withoutDrift } from '../grid/calendar.js';
import { startCostAfter } from '../grid/costs.js';
import { ONE, ZERO, type Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { UnitCommitment } from './commitment.js';
import { stopCostIn, unitIn } from './unit-window.js';

/**
 * Start costs by matching (KOW; in place of Dvorkin, eq. 7 to 9): every start pays the cold cost, and earns a rebate when it is matched to a
 * recent stop. Costs rise with time offline, so the best match is always the true one. Returns the cost, with that of stops.
 */
export function addStartCosts(problem: Problem, commitment: UnitCommitment): Sum {
  const { unit, prior, periods, start, stop } = commitment;
  const coldCost = startCostAfter(unit, Infinity);
  const coldHours = unit.startCosts.at(-1)?.hoursOff ?? 0;
  const cost = new Sum();
  const stops = stop.flatMap((column, hour) =>
    column === ZERO ? [] : [{ hour: periods.startHours[hour], matches: Sum.of(column, -1) }],
  );
  if (prior && !prior.online) stops.push({ hour: -prior.hours, matches: Sum.of(ONE, -1) });

  start.forEach((column, hour) => {
    if (column === ZERO) return;
    cost.add(column, startCostAfter(unitIn(commitment, hour), Infinity));
    const matches = Sum.of(column, -1);
    for (const earlier of stops) {
      const hoursOff = withoutDrift(periods.startHours[hour] - earlier.hour);
      if (hoursOff < unit.minDownHours || hoursOff >= coldHours) continue;
      const rebate = coldCost - startCostAfter(unit, hoursOff);
      if (rebate <= 0) continue;
      const match = problem.addColumn(0, 1);
      cost.add(match, -rebate);
      matches.add(match);
      earlier.matches.add(match);
    }
    problem.atMost(matches, 0);
  });
  for (const { matches } of stops) problem.atMost(matches, 0);
  stop.forEach((column, hour) => cost.add(column, stopCostIn(commitment, hour)));
  return cost;
}
