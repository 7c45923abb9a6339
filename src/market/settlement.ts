import type { Penalties } from '../formulation/balance.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { costPerHourAt, startCostAfter } from '../grid/costs.js';
import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';
import { sumAccounts, type Accounts } from './accounts.js';
import type { ClearedHour } from './cleared-hour.js';

export interface MarketHour {
  readonly actual: Conditions;
  readonly dayAhead: ClearedHour;
  readonly realTime: ClearedHour;
}

export interface SettledHour {
  /** Uplift is settled by the day, and is zero here. */
  readonly accounts: Accounts;
  readonly unitProfit: readonly number[];
}

/** Costs are those of real time, on the true cost curves. `prior` is the state of the hour before. */
export function settleHour(system: System, penalties: Penalties, prior: FleetState, hour: MarketHour): SettledHour {
  const { actual, dayAhead, realTime } = hour;
  const productionCosts = system.units.map(({ costCurve }, unit) =>
    realTime.online[unit] ? costPerHourAt(costCurve, realTime.unitMw[unit]) : 0,
  );
  const started = prior.map((state, unit) => state?.online === false && realTime.online[unit]);
  const startCosts = prior.map((state, unit) =>
    state && started[unit] ? startCostAfter(system.units[unit], state.hours) : 0,
  );

  // Day-ahead quantities are paid day-ahead prices, and departures from them real-time prices.
  const twoSettlements = (mw: (market: ClearedHour) => number, price: (market: ClearedHour) => number): number =>
    mw(dayAhead) * price(dayAhead) + (mw(realTime) - mw(dayAhead)) * price(realTime);
  const payment = (bus: number, mw: (market: ClearedHour) => number): number =>
    twoSettlements(mw, ({ price }) => price[bus]);
  const rent = (branches: 'lines' | 'links', flows: 'lineMw' | 'linkMw'): number =>
    sumOf(system[branches], ({ from, to }, branch) =>
      twoSettlements(
        (market) => market[flows][branch],
        ({ price }) => price[to] - price[from],
      ),
    );

  const shedMwh = total(realTime.shedMw);
  const overGenerationMwh = total(realTime.overGenerationMw);
  const windCurtailedMwh = total(actual.windMw) - total(realTime.windMw);
  const renewableCurtailedMwh = total(actual.renewableMw) - total(realTime.renewableMw);
  const costs = {
    productionCost: total(productionCosts),
    startCost: total(startCosts),
    shedCost: shedMwh * penalties.valueOfLostLoad,
    penaltyCost:
      overGenerationMwh * penalties.overGenerationCost +
      (windCurtailedMwh + renewableCurtailedMwh) * penalties.curtailmentCost,
  };
  const accounts = {
    totalCost: total(Object.values(costs)),
    ...costs,
    loadMwh: total(actual.loadMw),
    shedMwh,
    overGenerationMwh,
    windAvailableMwh: total(actual.windMw),
    windCurtailedMwh,
    renewableCurtailedMwh,
    reserveShortfallMwh: dayAhead.reserveShortfallMw,
    lineOverloadMwh: total(realTime.overloadMw),
    starts: started.filter(Boolean).length,
    loadPayment: sumOf(system.buses, (_, bus) => payment(bus, ({ loadMw, shedMw }) => loadMw[bus] - shedMw[bus])),
    uplift: 0,
    congestionRent: rent('lines', 'lineMw') + rent('links', 'linkMw'),
  };
  const unitProfit = system.units.map(
    ({ bus }, unit) => payment(bus, ({ unitMw }) => unitMw[unit]) - productionCosts[unit] - startCosts[unit],
  );
  return { accounts, unitProfit };
}

/** Adds up the hours, and makes whole every unit that ends the day at a loss. */
export function settleDay(system: System, hours: readonly SettledHour[]): Accounts {
  const uplift = sumOf(system.units, (_, unit) => Math.max(0, -sumOf(hours, ({ unitProfit }) => unitProfit[unit])));
  return { ...sumAccounts(hours.map(({ accounts }) => accounts)), uplift };
}
