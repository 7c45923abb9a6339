import type { Penalties } from '../../formulation/balance.js';
import type { System, Unit, UnitState } from '../../grid/system.js';
import type { Accounts } from '../../market/accounts.js';
import type { IntervalCleared } from '../events.js';

export type Recount = Partial<Accounts>;

/** The interval's accounts, from its quantities alone. */
export function recount(
  system: System,
  prices: Penalties,
  before: readonly (UnitState | undefined)[],
  { actual, realTime }: IntervalCleared,
): Recount {
  let [productionCost, startCost, starts] = [0, 0, 0];
  system.units.forEach((unit, index) => {
    if (!realTime.online[index]) return;
    productionCost += hourlyCost(unit, realTime.unitMw[index]);
    const past = before[index];
    if (!past || past.online) return;
    starts += 1;
    startCost += Math.max(
      ...unit.startCosts.map(({ hoursOff, cost }, i) => (i === 0 || past.hours >= hoursOff ? cost : 0)),
    );
  });
  const [shedMwh, overGenerationMwh] = [add(realTime.shedMw), add(realTime.overGenerationMw)];
  const windCurtailedMwh = add(actual.windMw) - add(realTime.windMw);
  const curtailedMwh = windCurtailedMwh + add(actual.renewableMw) - add(realTime.renewableMw);
  const shedCost = prices.valueOfLostLoad * shedMwh;
  const penaltyCost = prices.overGenerationCost * overGenerationMwh + prices.curtailmentCost * curtailedMwh;
  return {
    totalCost: productionCost + startCost + shedCost + penaltyCost,
    ...{ productionCost, startCost, shedCost, penaltyCost, starts, shedMwh, overGenerationMwh, windCurtailedMwh },
    loadMwh: add(actual.loadMw),
    windAvailableMwh: add(actual.windMw),
    lineOverloadMwh: add(realTime.overloadMw),
  };
}

function hourlyCost({ costCurve }: Unit, mw: number): number {
  let cost = costCurve[0].costPerHour;
  for (let point = 1; point < costCurve.length; point++) {
    const [low, high] = [costCurve[point - 1], costCurve[point]];
    cost += (high.costPerHour - low.costPerHour) * Math.max(0, Math.min(1, (mw - low.mw) / (high.mw - low.mw)));
  }
  return cost;
}

function add(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
