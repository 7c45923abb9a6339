import type { System, Unit, UnitState } from '../../grid/system.js';
import type { Accounts } from '../../market/accounts.js';
import type { Market } from '../../market/rules.js';
import type { IntervalCleared } from '../events.js';
import type { Exhaust } from './limits.js';

export type Recount = Partial<Accounts>;

/** The interval's accounts, from its quantities alone. The units' curves are at the prices of `usual`. */
export function recount(
  usual: System,
  system: System,
  prices: Market,
  before: readonly (UnitState | undefined)[],
  { actual, realTime }: IntervalCleared,
): { accounts: Recount; burnMmbtu: number[]; exhausts: (Exhaust | undefined)[] } {
  const hours = prices.realTimeMinutes / 60;
  const add = (mws: readonly number[]): number => mws.reduce((mwh, mw) => mwh + hours * mw, 0);
  const burnMmbtu = system.fuels.map(() => 0);
  let [productionCost, startCost, starts, co2Tonnes] = [0, 0, 0, 0];
  const exhausts = system.units.map((unit, index): Exhaust | undefined => {
    const [past, mw, { heat }] = [before[index], realTime.unitMw[index], unit];
    if (!realTime.online[index]) {
      if (past?.online && (actual.unitAvailable[index] || unit.fixedOnline === 0)) startCost += unit.stopCost ?? 0;
      return undefined;
    }
    const burn = (mmbtu: number): number => {
      if (!heat) return 0;
      burnMmbtu[heat.fuel] += mmbtu;
      return mmbtu * (system.fuels[heat.fuel].price - usual.fuels[heat.fuel].price);
    };
    productionCost +=
      hours * (alongCurve(unit.costCurve, mw) + mw * ((unit.bidPerMwh ?? 0) - (usual.units[index].bidPerMwh ?? 0)));
    const fuelMmbtu = { perHour: heat ? alongCurve(heat.curve, mw) : 0, atStart: 0 };
    productionCost += burn(hours * fuelMmbtu.perHour);
    if (past && !past.online) {
      const reached = unit.startCosts.filter(({ hoursOff }, i) => i === 0 || past.hours >= hoursOff - 1e-6);
      const { cost, moreMmbtu = 0 } = reached[reached.length - 1];
      fuelMmbtu.atStart = heat ? heat.startMmbtu + moreMmbtu : 0;
      starts += 1;
      startCost += burn(fuelMmbtu.atStart) + cost;
    }
    const rate = heat?.co2TonnesPerMmbtu ?? 0;
    const emitted = {
      perHour: (unit.co2TonnesPerMwh ?? 0) * mw + rate * fuelMmbtu.perHour,
      atStart: rate * fuelMmbtu.atStart,
    };
    co2Tonnes += hours * emitted.perHour + emitted.atStart;
    return { fuelMmbtu, co2Tonnes: emitted };
  });
  const tradeCost = add(system.trades.map(({ price }, i) => price * realTime.tradeMw[i]));
  const demandResponseCost = add(system.loads.map(({ bidPrice = 0 }, i) => bidPrice * realTime.forgoneMw[i]));
  productionCost +=
    tradeCost +
    demandResponseCost +
    add(system.wind.map(({ marginalCost }, i) => marginalCost * realTime.windMw[i])) +
    add(system.renewables.map(({ marginalCost }, i) => marginalCost * realTime.renewableMw[i])) +
    add(system.storage.map(({ dischargeCost }, i) => dischargeCost * Math.max(0, realTime.storageMw[i]))) +
    add(system.links.map(({ hurdleCost }, i) => hurdleCost * Math.abs(realTime.linkMw[i])));
  const violationCost =
    add(
      system.lines.map(
        ({ violationCost = 0 }, i) => violationCost * (realTime.overloadMw[i] + realTime.emergencyOverloadMw[i]),
      ),
    ) + add(system.interfaces.map(({ violationCost = 0 }, i) => violationCost * realTime.violationMw[i]));
  const unsentMw = system.links.map(({ minMw }, i) =>
    actual.linkInService[i] && minMw > 0 ? minMw - Math.min(minMw, realTime.linkMw[i]) : 0,
  );
  const [shedMwh, overGenerationMwh] = [add(realTime.shedMw), add(realTime.overGenerationMw)];
  const windCurtailedMwh = add(actual.windMw) - add(realTime.windMw);
  const curtailedMwh = windCurtailedMwh + add(actual.renewableMw) - add(realTime.renewableMw);
  const shedCost = prices.valueOfLostLoad * shedMwh;
  const limitViolationCost = system.limits.reduce(
    (cost, limit, i) => cost + (limit.per === 'hour' ? hours : 1) * limit.violationCost * realTime.limitViolation[i],
    0,
  );
  const penaltyCost =
    limitViolationCost +
    prices.overGenerationCost * (overGenerationMwh + add(unsentMw)) +
    prices.curtailmentCost * curtailedMwh +
    violationCost;
  const accounts = {
    tradeCost,
    demandResponseCost,
    totalCost: productionCost + startCost + shedCost + penaltyCost,
    productionCost,
    startCost,
    shedCost,
    penaltyCost,
    limitViolationCost,
    starts,
    shedMwh,
    overGenerationMwh,
    windCurtailedMwh,
    loadMwh: add(actual.loadMw),
    windAvailableMwh: add(actual.windMw),
    lineOverloadMwh: add([
      ...realTime.overloadMw,
      ...realTime.emergencyOverloadMw,
      ...realTime.violationMw,
      ...unsentMw,
    ]),
    productShortfallMwh: add(realTime.productShortfallMw),
    co2Tonnes,
  };
  return { accounts, burnMmbtu, exhausts };
}

function alongCurve(costCurve: Unit['costCurve'], mw: number): number {
  let cost = costCurve[0].costPerHour;
  for (let point = 1; point < costCurve.length; point++) {
    const [low, high] = [costCurve[point - 1], costCurve[point]];
    cost += (high.costPerHour - low.costPerHour) * Math.max(0, Math.min(1, (mw - low.mw) / (high.mw - low.mw)));
  }
  return cost;
}
