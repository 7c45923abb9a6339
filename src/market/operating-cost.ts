import type { Penalties } from '../formulation/balance.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { costPerHourAt, startCostAfter } from '../grid/costs.js';
import type { System } from '../grid/system.js';
import { nextUnitState, type FleetState } from '../grid/unit-state.js';
import type { Accounts } from './accounts.js';
import type { ClearedHour } from './cleared-hour.js';

type Costs = Pick<Accounts, 'totalCost' | 'productionCost' | 'startCost' | 'shedCost' | 'penaltyCost'>;
type Quantities = Pick<
  Accounts,
  'shedMwh' | 'overGenerationMwh' | 'windCurtailedMwh' | 'renewableCurtailedMwh' | 'starts'
>;

/** What an hour's dispatch costs on the true cost curves. `prior` is the state of the hour before. */
export function costOperation(
  system: System,
  penalties: Penalties,
  prior: FleetState,
  conditions: Conditions,
  cleared: ClearedHour,
): Costs & Quantities & { unitCosts: number[] } {
  const productionCosts = system.units.map(({ costCurve }, unit) =>
    cleared.online[unit] ? costPerHourAt(costCurve, cleared.unitMw[unit]) : 0,
  );
  const started = prior.map((state, unit) => state?.online === false && cleared.online[unit]);
  const startCosts = prior.map((state, unit) =>
    state && started[unit] ? startCostAfter(system.units[unit], state.hours) : 0,
  );
  const quantities = {
    shedMwh: total(cleared.shedMw),
    overGenerationMwh: total(cleared.overGenerationMw),
    windCurtailedMwh: total(conditions.windMw) - total(cleared.windMw),
    renewableCurtailedMwh: total(conditions.renewableMw) - total(cleared.renewableMw),
    starts: started.filter(Boolean).length,
  };
  const costs = {
    productionCost: total(productionCosts),
    startCost: total(startCosts),
    shedCost: quantities.shedMwh * penalties.valueOfLostLoad,
    penaltyCost:
      quantities.overGenerationMwh * penalties.overGenerationCost +
      (quantities.windCurtailedMwh + quantities.renewableCurtailedMwh) * penalties.curtailmentCost,
  };
  const unitCosts = productionCosts.map((cost, unit) => cost + startCosts[unit]);
  return { totalCost: total(Object.values(costs)), ...costs, ...quantities, unitCosts };
}

/** What the day would cost if it went as the day-ahead market cleared it. */
export function costPlan(
  system: System,
  penalties: Penalties,
  midnight: FleetState,
  forecast: readonly Conditions[],
  plan: readonly ClearedHour[],
): number {
  let state = midnight;
  return sumOf(plan, (cleared, hour) => {
    const { totalCost } = costOperation(system, penalties, state, forecast[hour], cleared);
    state = state.map((prior, unit) => nextUnitState(prior, cleared.online[unit], cleared.unitMw[unit]));
    return totalCost;
  });
}
