import type { Situation } from '../formulation/situation.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import { sumAccounts, type Accounts } from './accounts.js';
import type { ClearedHour } from './cleared-hour.js';
import { costOperation } from './operating-cost.js';
import { stepHoursOf, type Market } from './rules.js';

export interface MarketHour {
  readonly actual: Conditions;
  readonly dayAhead: ClearedHour;
  readonly realTime: ClearedHour;
}

/** One supplier's money, in $. */
export interface Statement {
  readonly energyMwh: number;
  readonly energyRevenue: number;
  readonly reserveRevenue: number;
  readonly cost: number;
  readonly uplift: number;
  readonly co2Tonnes: number;
}

/** Uplift and the day-ahead plan belong to the day, and are zero in an interval's. */
export interface Settlement {
  readonly accounts: Accounts;
  /** In the order of `suppliersOf`. */
  readonly statements: readonly Statement[];
}

const OUTPUT_KEYS = {
  units: 'unitMw',
  wind: 'windMw',
  renewables: 'renewableMw',
  hydro: 'hydroMw',
  storage: 'storageMw',
} as const;
type SupplierKind = keyof typeof OUTPUT_KEYS;

/** Less than this is the solver's rounding, and no loss of load. */
const LEAST_SHED_MW = 1e-4;

export function suppliersOf(system: System): { kind: SupplierKind; index: number; id: string; bus: number }[] {
  return (Object.keys(OUTPUT_KEYS) as SupplierKind[]).flatMap((kind) =>
    system[kind].map(({ id, bus }, index) => ({ kind, index, id, bus })),
  );
}

/** Costs are those of real time. `before` holds the state of the interval before. */
export function settleInterval(
  before: Situation & { readonly market: Market },
  { actual, dayAhead, realTime }: MarketHour,
): Settlement {
  const { system, market } = before;
  const hours = stepHoursOf(market);
  const { unitCosts, ...operation } = costOperation(before, actual, realTime, hours);

  // Day-ahead quantities are paid day-ahead prices, and departures from them real-time prices.
  const twoSettlements = (mw: (of: ClearedHour) => number, price: (of: ClearedHour) => number): number =>
    hours * (mw(dayAhead) * price(dayAhead) + (mw(realTime) - mw(dayAhead)) * price(realTime));
  const payment = (bus: number, mw: (of: ClearedHour) => number): number =>
    twoSettlements(mw, ({ price }) => price[bus]);
  const rent = (branches: 'lines' | 'links', flows: 'lineMw' | 'linkMw'): number =>
    sumOf(system[branches], ({ from, to }, branch) =>
      twoSettlements(
        (of) => of[flows][branch],
        ({ price }) => price[to] - price[from],
      ),
    );

  const statements = suppliersOf(system).map(({ kind, index, bus }) => {
    const energyMwh = hours * realTime[OUTPUT_KEYS[kind]][index];
    const energyRevenue = payment(bus, (of) => of[OUTPUT_KEYS[kind]][index]);
    if (kind !== 'units') return { energyMwh, energyRevenue, reserveRevenue: 0, cost: 0, uplift: 0, co2Tonnes: 0 };
    const reserveRevenue = sumOf(system.reserves, (_, product) =>
      twoSettlements(
        (of) => of.heldMw[product][index],
        (of) => of.productPrice[product],
      ),
    );
    const co2Tonnes = energyMwh * (system.units[index].co2TonnesPerMwh ?? 0);
    return { energyMwh, energyRevenue, reserveRevenue, cost: unitCosts[index], uplift: 0, co2Tonnes };
  });
  const co2Tonnes = sumOf(statements, (statement) => statement.co2Tonnes);
  const accounts = {
    ...operation,
    loadMwh: hours * total(actual.loadMw),
    windAvailableMwh: hours * total(actual.windMw),
    reserveShortfallMwh: hours * dayAhead.reserveShortfallMw,
    importExcessMwh: hours * dayAhead.importExcessMw,
    productShortfallMwh: hours * total(realTime.productShortfallMw),
    lineOverloadMwh: hours * (total(realTime.overloadMw) + total(realTime.emergencyOverloadMw)),
    lossOfLoadHours: total(realTime.shedMw) > LEAST_SHED_MW ? hours : 0,
    committedCapacityMwh: hours * sumOf(system.units, ({ maxMw }, unit) => (dayAhead.online[unit] ? maxMw : 0)),
    co2Tonnes,
    carbonCost: market.carbonPrice * co2Tonnes,
    loadPayment: sumOf(system.buses, (_, bus) => payment(bus, ({ loadMw, shedMw }) => loadMw[bus] - shedMw[bus])),
    supplierPayment:
      sumOf(statements, ({ energyRevenue }) => energyRevenue) -
      sumOf(system.buses, (_, bus) => payment(bus, (of) => of.overGenerationMw[bus])),
    reservePayment: sumOf(statements, ({ reserveRevenue }) => reserveRevenue),
    congestionRent: rent('lines', 'lineMw') + rent('links', 'linkMw'),
    ...{ uplift: 0, plannedCost: 0, storageShortfallMwh: 0 },
  };
  return { accounts, statements };
}

/** Adds up the intervals, and makes whole every unit that ends the day at a loss. */
export function settleDay(
  system: System,
  intervals: readonly Settlement[],
  plan: Pick<Accounts, 'plannedCost' | 'storageShortfallMwh'>,
): Settlement {
  const statements = suppliersOf(system).map(({ kind }, supplier) => {
    const sum = (name: keyof Statement): number => sumOf(intervals, (interval) => interval.statements[supplier][name]);
    const [energyRevenue, reserveRevenue, cost] = [sum('energyRevenue'), sum('reserveRevenue'), sum('cost')];
    const uplift = kind === 'units' ? Math.max(0, cost - energyRevenue - reserveRevenue) : 0;
    return { energyMwh: sum('energyMwh'), energyRevenue, reserveRevenue, cost, uplift, co2Tonnes: sum('co2Tonnes') };
  });
  const uplift = sumOf(statements, (statement) => statement.uplift);
  return { accounts: { ...sumAccounts(intervals.map(({ accounts }) => accounts)), ...plan, uplift }, statements };
}
