import { sumOf, total } from '../grid/arrays.js';
import { convexSegments } from '../grid/costs.js';
import { addCostOfServing, MeritOrder, wholeUnit } from '../grid/merit-order.js';
import type { Futures } from '../uncertainty/forecast/forecast.js';
import type { Commitment, PolicyInput } from './policy.js';

/** A future must have some cost, or it could never be picked and the estimate would be biased. */
const LEAST_SHARE_OF_MEAN = 0.01;

/**
 * By future: its cost under the slow units' commitment (Papavasiliou and Oren, step b). The paper dispatches each in
 * full. This goes hour by hour down the merit order, without network or ramps, which is thousands of times quicker.
 */
export function meritOrderCosts(
  { system, market, forecast }: PolicyInput,
  online: Commitment['online'],
  futures: Futures,
  hourCount = forecast.hours.length,
): number[] {
  const order = new MeritOrder(system, (unit) => (unit.fast ? wholeUnit(unit) : convexSegments(unit.costCurve)));
  const costs = futures.outages().map(() => 0);

  forecast.hours.slice(0, hourCount).forEach(({ renewableMw, unitAvailable, hourly }, hour) => {
    const offers = order.offersAt({ hourly });
    const loadMw = futures.uncertainLoadMw[hour];
    const canRun = system.units.map(({ fast }, unit) => (fast ? unitAvailable[unit] : online[unit][hour]));
    const otherMw = order.hydroMw + total(renewableMw);
    futures.outages().forEach((outages, future) => {
      const runs = outages.length > 0 ? [...canRun] : canRun;
      for (const { equipment, index, firstHour, endHour } of outages)
        if (equipment === 'units' && firstHour <= hour && hour < endHour) runs[index] = false;
      let neededMw = loadMw[future] - otherMw;
      system.units.forEach(({ fast, minMw, costCurve }, unit) => {
        if (fast || !runs[unit]) return;
        neededMw -= minMw;
        costs[future] += costCurve[0].costPerHour;
      });
      costs[future] = addCostOfServing(costs[future], neededMw, offers, runs, market.valueOfLostLoad);
    });
  });
  const least =
    LEAST_SHARE_OF_MEAN * sumOf(costs, (cost, future) => futures.probabilities[future] * Math.abs(cost)) || 1;
  return costs.map((cost) => Math.max(least, cost));
}
