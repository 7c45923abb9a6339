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
  let [productionCost, startCost, starts] = [0, 0, 0];
  const unitCosts = system.units.map((unit, index) => {
    if (!cleared.online[index]) return 0;
    const running = hours * costPerHourAt(unit.costCurve, cleared.unitMw[index]);
    const state = prior[index];
    const starting = state?.online === false ? startCostAfter(unit, state.hours) : 0;
    productionCost += running;
    startCost += starting;
    if (state?.online === false) starts += 1;
    return running + starting;
  });
  const shedMwh = hours * total(cleared.shedMw);
  const overGenerationMwh = hours * total(cleared.overGenerationMw);
  const windCurtailedMwh = hours * (total(conditions.windMw) - total(cleared.windMw));
  const renewableCurtailedMwh = hours * (total(conditions.renewableMw) - total(cleared.renewableMw));
  const shedCost = shedMwh * market.valueOfLostLoad;
  const penaltyCost =
    overGenerationMwh * market.overGenerationCost + (windCurtailedMwh + renewableCurtailedMwh) * market.curtailmentCost;
  const totalCost = productionCost + startCost + shedCost + penaltyCost;
  return {
    totalCost,
    productionCost,
    startCost,
    shedCost,
    penaltyCost,
    shedMwh,
    overGenerationMwh,
    windCurtailedMwh,
    renewableCurtailedMwh,
    starts,
    unitCosts,
  };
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
