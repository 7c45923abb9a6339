import { sumOf, total } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { convexSegments, costPerHourAt } from '../grid/costs.js';
import { totalWindMw } from '../uncertainty/forecast/bands.js';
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
  const offers = system.units
    .flatMap(({ fast, costCurve, maxMw }, unit) =>
      (fast
        ? [{ widthMw: maxMw, costPerMwh: costPerHourAt(costCurve, maxMw) / (maxMw || 1) }]
        : convexSegments(costCurve)
      ).map((offer) => ({ ...offer, unit })),
    )
    .sort((left, right) => left.costPerMwh - right.costPerMwh);
  const hydroMw = sumOf(system.hydro, ({ maxMw, dailyEnergyMwh }) => Math.min(maxMw, dailyEnergyMwh / HOURS_PER_DAY));
  const costs = futures.outages().map(() => 0);

  forecast.hours.slice(0, hourCount).forEach(({ renewableMw, unitAvailable }, hour) => {
    const windMw = totalWindMw(futures, hour);
    const canRun = system.units.map(({ fast }, unit) => (fast ? unitAvailable[unit] : online[unit][hour]));
    const otherMw = hydroMw + total(renewableMw) + sumOf(system.trades, ({ importMw }) => importMw);
    futures.outages().forEach((outages, future) => {
      const runs = outages.length > 0 ? [...canRun] : canRun;
      for (const { equipment, index, firstHour, endHour } of outages)
        if (equipment === 'units' && firstHour <= hour && hour < endHour) runs[index] = false;
      let neededMw = futures.loadMw[hour][future] - windMw[future] - otherMw;
      system.units.forEach(({ fast, minMw, costCurve }, unit) => {
        if (fast || !runs[unit]) return;
        neededMw -= minMw;
        costs[future] += costCurve[0].costPerHour;
      });
      for (const { unit, widthMw, costPerMwh } of offers) {
        if (neededMw <= 0) break;
        if (!runs[unit]) continue;
        costs[future] += Math.min(widthMw, neededMw) * Math.min(costPerMwh, market.valueOfLostLoad);
        neededMw -= widthMw;
      }
      costs[future] += Math.max(0, neededMw) * market.valueOfLostLoad;
    });
  });
  const least =
    LEAST_SHARE_OF_MEAN * sumOf(costs, (cost, future) => futures.probabilities[future] * Math.abs(cost)) || 1;
  return costs.map((cost) => Math.max(least, cost));
}
