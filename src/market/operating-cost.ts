import type { Situation } from '../formulation/situation.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { co2TonnesOf, costPerHourAt, startAfter, startMmbtuOf } from '../grid/costs.js';
import { nextUnitState } from '../grid/unit-state.js';
import type { Accounts } from './accounts.js';
import { limitViolationCostOf } from './cleared-limits.js';
import type { ClearedPeriod } from './cleared-period.js';
import { systemAt } from '../grid/hourly.js';

type Operation = Pick<
  Accounts,
  | 'totalCost'
  | 'productionCost'
  | 'startCost'
  | 'shedCost'
  | 'penaltyCost'
  | 'limitViolationCost'
  | 'tradeCost'
  | 'demandResponseCost'
  | 'shedMwh'
  | 'overGenerationMwh'
  | 'windCurtailedMwh'
  | 'renewableCurtailedMwh'
  | 'starts'
  | 'lineOverloadMwh'
> & {
  /** By kind of supplier, and by supplier. */
  readonly costs: Readonly<Record<'units' | 'wind' | 'renewables' | 'hydro' | 'storage' | 'trades', readonly number[]>>;
  /** By fuel. */
  readonly burnMmbtu: readonly number[];
  /** By unit. */
  readonly co2Tonnes: readonly number[];
};

/** What a dispatch that lasts `hours` costs on the true cost curves. `prior` is the state before it. */
export function costOperation(
  { system: base, market, state: prior }: Situation,
  conditions: Conditions,
  cleared: ClearedPeriod,
  hours: number,
): Operation {
  const system = systemAt(base, conditions);
  const burnMmbtu = system.fuels.map(() => 0);
  const co2Tonnes = system.units.map(() => 0);
  let [productionCost, startCost, starts] = [0, 0, 0];
  const units = system.units.map((unit, index) => {
    const state = prior[index];
    if (!cleared.online[index]) {
      const isStop = state?.online && (conditions.unitAvailable[index] || unit.fixedOnline === 0);
      const stopping = isStop ? (unit.stopCost ?? 0) : 0;
      startCost += stopping;
      return stopping;
    }
    const running = hours * costPerHourAt(unit.costCurve, cleared.unitMw[index]);
    const start = state?.online === false ? startAfter(unit, state.hours) : undefined;
    const starting = start?.cost ?? 0;
    productionCost += running;
    startCost += starting;
    if (start) starts += 1;
    const { heat } = unit;
    const mmbtu = heat
      ? hours * costPerHourAt(heat.curve, cleared.unitMw[index]) + (start ? startMmbtuOf(unit, start) : 0)
      : 0;
    if (heat) burnMmbtu[heat.fuel] += mmbtu;
    co2Tonnes[index] = co2TonnesOf(unit, hours * cleared.unitMw[index], mmbtu);
    return running + starting;
  });
  const costs = {
    units,
    wind: system.wind.map(({ marginalCost }, farm) => hours * marginalCost * cleared.windMw[farm]),
    renewables: system.renewables.map(({ marginalCost }, plant) => hours * marginalCost * cleared.renewableMw[plant]),
    hydro: system.hydro.map(() => 0),
    storage: system.storage.map(
      ({ dischargeCost }, store) => hours * dischargeCost * Math.max(0, cleared.storageMw[store]),
    ),
    trades: system.trades.map(({ price }, trade) => hours * price * cleared.tradeMw[trade]),
  };
  const tradeCost = total(costs.trades);
  const demandResponseCost =
    hours * sumOf(system.loads, ({ bidPrice = 0 }, load) => bidPrice * cleared.forgoneMw[load]);
  const hurdleCost = hours * sumOf(system.links, (link, index) => link.hurdleCost * Math.abs(cleared.linkMw[index]));
  productionCost +=
    total(costs.wind) + total(costs.renewables) + total(costs.storage) + tradeCost + demandResponseCost + hurdleCost;
  const violationCost =
    sumOf(
      system.lines,
      ({ violationCost = 0 }, line) => violationCost * (cleared.overloadMw[line] + cleared.emergencyOverloadMw[line]),
    ) + sumOf(system.interfaces, ({ violationCost = 0 }, index) => violationCost * cleared.violationMw[index]);
  const unsentMw = sumOf(system.links, ({ minMw }, link) =>
    minMw > 0 && conditions.linkInService[link] ? Math.max(0, minMw - cleared.linkMw[link]) : 0,
  );
  const beyondMw = total(cleared.overloadMw) + total(cleared.emergencyOverloadMw) + total(cleared.violationMw);
  const shedMwh = hours * total(cleared.shedMw);
  const overGenerationMwh = hours * total(cleared.overGenerationMw);
  const windCurtailedMwh = hours * (total(conditions.windMw) - total(cleared.windMw));
  const renewableCurtailedMwh = hours * (total(conditions.renewableMw) - total(cleared.renewableMw));
  const shedCost = shedMwh * market.valueOfLostLoad;
  const limitViolationCost = limitViolationCostOf(system, cleared, hours);
  const penaltyCost =
    limitViolationCost +
    (overGenerationMwh + hours * unsentMw) * market.overGenerationCost +
    (windCurtailedMwh + renewableCurtailedMwh) * market.curtailmentCost +
    hours * violationCost;
  const totalCost = productionCost + startCost + shedCost + penaltyCost;
  return {
    totalCost,
    productionCost,
    startCost,
    shedCost,
    penaltyCost,
    limitViolationCost,
    shedMwh,
    overGenerationMwh,
    windCurtailedMwh,
    renewableCurtailedMwh,
    starts,
    lineOverloadMwh: hours * (beyondMw + unsentMw),
    tradeCost,
    demandResponseCost,
    costs,
    burnMmbtu,
    co2Tonnes,
  };
}

/** What the day would cost if it went as the day-ahead market cleared it. */
export function costPlan(midnight: Situation, forecast: readonly Conditions[], plan: readonly ClearedPeriod[]): number {
  let { state } = midnight;
  return sumOf(plan, (cleared, hour) => {
    const { totalCost } = costOperation({ ...midnight, state }, forecast[hour], cleared, 1);
    state = state.map((prior, unit) => nextUnitState(prior, cleared.online[unit], cleared.unitMw[unit]));
    return totalCost;
  });
}
