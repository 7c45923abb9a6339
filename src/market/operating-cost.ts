import type { Situation } from '../formulation/situation.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { costPerHourAt, startCostAfter } from '../grid/costs.js';
import { nextUnitState } from '../grid/unit-state.js';
import type { Accounts } from './accounts.js';
import type { ClearedHour } from './cleared-hour.js';

type Costs = Pick<Accounts, 'totalCost' | 'productionCost' | 'startCost' | 'shedCost' | 'penaltyCost'>;
type Quantities = Pick<
  Accounts,
  'shedMwh' | 'overGenerationMwh' | 'windCurtailedMwh' | 'renewableCurtailedMwh' | 'starts'
>;

/** What a dispatch that lasts `hours` costs on the true cost curves. `prior` is the state before it. */
export function costOperation(
  { system, market, state: prior }: Situation,
  conditions: Conditions,
  cleared: ClearedHour,
  hours: number,
): Costs & Quantities & { unitCosts: number[] } {
  const productionCosts = system.units.map(({ costCurve }, unit) =>
    cleared.online[unit] ? hours * costPerHourAt(costCurve, cleared.unitMw[unit]) : 0,
  );
  const started = prior.map((state, unit) => state?.online === false && cleared.online[unit]);
  const startCosts = prior.map((state, unit) =>
    state && started[unit] ? startCostAfter(system.units[unit], state.hours) : 0,
  );
  const quantities = {
    shedMwh: hours * total(cleared.shedMw),
    overGenerationMwh: hours * total(cleared.overGenerationMw),
    windCurtailedMwh: hours * (total(conditions.windMw) - total(cleared.windMw)),
    renewableCurtailedMwh: hours * (total(conditions.renewableMw) - total(cleared.renewableMw)),
    starts: started.filter(Boolean).length,
  };
  const costs = {
    productionCost: total(productionCosts),
    startCost: total(startCosts),
    shedCost: quantities.shedMwh * market.valueOfLostLoad,
    penaltyCost:
      quantities.overGenerationMwh * market.overGenerationCost +
      (quantities.windCurtailedMwh + quantities.renewableCurtailedMwh) * market.curtailmentCost,
  };
  const unitCosts = productionCosts.map((cost, unit) => cost + startCosts[unit]);
  return { totalCost: total(Object.values(costs)), ...costs, ...quantities, unitCosts };
}

/** What the day would cost if it went as the day-ahead market cleared it. */
export function costPlan(midnight: Situation, forecast: readonly Conditions[], plan: readonly ClearedHour[]): number {
  let { state } = midnight;
  return sumOf(plan, (cleared, hour) => {
    const { totalCost } = costOperation({ ...midnight, state }, forecast[hour], cleared, 1);
    state = state.map((prior, unit) => nextUnitState(prior, cleared.online[unit], cleared.unitMw[unit]));
    return totalCost;
  });
}
