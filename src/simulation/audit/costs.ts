import type { System, Unit, UnitState } from '../../grid/system.js';
import type { Accounts } from '../../market/accounts.js';
import type { Market } from '../../market/rules.js';
import type { IntervalCleared } from '../events.js';

export type Recount = Partial<Accounts>;

/** The interval's accounts, from its quantities alone. */
export function recount(
  system: System,
  prices: Market,
  before: readonly (UnitState | undefined)[],
  { actual, realTime }: IntervalCleared,
): Recount {
  const hours = prices.realTimeMinutes / 60;
  const add = (mws: readonly number[]): number => mws.reduce((mwh, mw) => mwh + hours * mw, 0);
  let [productionCost, startCost, starts] = [0, 0, 0];
  system.units.forEach((unit, index) => {
    if (!realTime.online[index]) return;
    productionCost += hours * hourlyCost(unit, realTime.unitMw[index]);
    const past = before[index];
    if (!past || past.online) return;
    starts += 1;
    startCost += Math.max(
      ...unit.startCosts.map(({ hoursOff, cost }, i) => (i === 0 || past.hours >= hoursOff - 1e-6 ? cost : 0)),
    );
  });
  const [shedMwh, overGenerationMwh] = [add(realTime.shedMw), add(realTime.overGenerationMw)];
  const windCurtailedMwh = add(actual.windMw) - add(realTime.windMw);
  const curtailedMwh = windCurtailedMwh + add(actual.renewableMw) - add(realTime.renewableMw);
  const shedCost = prices.valueOfLostLoad * shedMwh;
  const penaltyCost = prices.overGenerationCost * overGenerationMwh + prices.curtailmentCost * curtailedMwh;
  return {
    totalCost: productionCost + startCost + shedCost + penaltyCost,
    productionCost,
    startCost,
    shedCost,
    penaltyCost,
    starts,
    shedMwh,
    overGenerationMwh,
    windCurtailedMwh,
    loadMwh: add(actual.loadMw),
    windAvailableMwh: add(actual.windMw),
    lineOverloadMwh: add([...realTime.overloadMw, ...realTime.emergencyOverloadMw]),
    productShortfallMwh: add(realTime.productShortfallMw),
    co2Tonnes: add(system.units.map((unit, index) => (unit.co2TonnesPerMwh ?? 0) * realTime.unitMw[index])),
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
