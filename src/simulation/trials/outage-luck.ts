import { clamp, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { netLoadMw } from '../../grid/conditions.js';
import type { Horizon } from '../../uncertainty/horizon.js';
import { inService } from '../../uncertainty/outages.js';
import type { Scenario } from '../scenario.js';
import { meritList, steadyHydroMw } from './merit-order.js';

/** The fleet's capacity is counted in this many steps. */
const STEPS = 2000;

/**
 * In $: how much less an outcome costs in the merit order with its own failed units than with those of the long run. Its
 * mean is exactly zero, so its mean over a study shows by how much that study was spared the long outages.
 */
export function outageLuckOf({ system, market, uncertainty }: Scenario): (horizon: Horizon) => number {
  const stepMw = sumOf(system.units, ({ maxMw }) => maxMw) / STEPS;
  if (uncertainty.outages === 'none' || stepMw === 0) return () => 0;
  const shedCost = stepMw * market.valueOfLostLoad;
  const offers = meritList(system).map(({ unit, maxMw, perMwh }) => ({
    unit,
    steps: Math.round(maxMw / stepMw),
    cost: Math.min(shedCost, stepMw * perMwh),
  }));
  // By load: its expected cost with the units from this one on, as in probabilistic production costing.
  const longRun = offers.reduceRight(
    (later, { unit, steps, cost }) => {
      const { forcedOutageRate: out } = system.units[unit];
      return later.map((without, load) => {
        const served = Math.min(load, steps);
        return out * without + (1 - out) * (cost * served + later[load - served]);
      });
    },
    Float64Array.from({ length: STEPS + 1 }, (_, load) => shedCost * load),
  );
  const hydroMw = steadyHydroMw(system);
  return ({ actual, forecast, sampledOutages }) =>
    sumOf(actual.slice(0, HOURS_PER_DAY), (conditions, hour) => {
      const isAvailable = inService(system, sampledOutages, 'units', forecast.firstHour + hour);
      let load = clamp(Math.round((netLoadMw(conditions) - hydroMw) / stepMw), 0, STEPS);
      let luck = longRun[load];
      for (const { unit, steps, cost } of offers) {
        const served = isAvailable[unit] ? Math.min(load, steps) : 0;
        luck -= cost * served;
        load -= served;
      }
      return luck - shedCost * load;
    });
}
