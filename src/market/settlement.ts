import type { Penalties } from '../formulation/balance.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';
import { sumAccounts, type Accounts } from './accounts.js';
import type { ClearedHour } from './cleared-hour.js';
import { costOperation } from './operating-cost.js';

export interface MarketHour {
  readonly actual: Conditions;
  readonly dayAhead: ClearedHour;
  readonly realTime: ClearedHour;
}

export interface SettledHour {
  /** Uplift and planned cost belong to the day, and are zero here. */
  readonly accounts: Accounts;
  readonly unitProfit: readonly number[];
}

/** Less than this is the solver's rounding, and no loss of load. */
const LEAST_SHED_MW = 1e-4;

/** Costs are those of real time. `prior` is the state of the hour before. */
export function settleHour(
  system: System,
  penalties: Penalties,
  prior: FleetState,
  { actual, dayAhead, realTime }: MarketHour,
): SettledHour {
  const { unitCosts, ...operation } = costOperation(system, penalties, prior, actual, realTime);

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

  const accounts = {
    ...operation,
    loadMwh: total(actual.loadMw),
    windAvailableMwh: total(actual.windMw),
    reserveShortfallMwh: dayAhead.reserveShortfallMw,
    lineOverloadMwh: total(realTime.overloadMw),
    lossOfLoadHours: operation.shedMwh > LEAST_SHED_MW ? 1 : 0,
    committedCapacityMwh: sumOf(system.units, ({ maxMw }, unit) => (dayAhead.online[unit] ? maxMw : 0)),
    plannedCost: 0,
    co2Tonnes: sumOf(system.units, ({ co2TonnesPerMwh = 0 }, unit) => co2TonnesPerMwh * realTime.unitMw[unit]),
    loadPayment: sumOf(system.buses, (_, bus) => payment(bus, ({ loadMw, shedMw }) => loadMw[bus] - shedMw[bus])),
    uplift: 0,
    congestionRent: rent('lines', 'lineMw') + rent('links', 'linkMw'),
  };
  const unitProfit = system.units.map(({ bus }, unit) => payment(bus, ({ unitMw }) => unitMw[unit]) - unitCosts[unit]);
  return { accounts, unitProfit };
}

/** Adds up the hours, and makes whole every unit that ends the day at a loss. */
export function settleDay(system: System, hours: readonly SettledHour[], plannedCost: number): Accounts {
  const uplift = sumOf(system.units, (_, unit) => Math.max(0, -sumOf(hours, ({ unitProfit }) => unitProfit[unit])));
  return { ...sumAccounts(hours.map(({ accounts }) => accounts)), uplift, plannedCost };
}
