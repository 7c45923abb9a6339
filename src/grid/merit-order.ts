import { sumOf } from './arrays.js';
import { HOURS_PER_DAY } from './calendar.js';
import { netLoadMw, type Conditions } from './conditions.js';
import { costPerHourAt, type CostSegment } from './costs.js';
import { systemAt } from './hourly.js';
import type { System, Trade, Unit } from './system.js';

/** Power at one price, from an entry of one of the system's lists. */
export interface Offer extends CostSegment {
  readonly list: 'units' | 'trades';
  readonly index: number;
}

export interface RoughHour {
  readonly unitMw: readonly number[];
  /** By trade: what is imported, and how much more could be. */
  readonly importMw: readonly number[];
  readonly idleImportMw: readonly number[];
  readonly productionCost: number;
  /** That of the dearest offer used. */
  readonly pricePerMwh: number;
  /** What the units, the stores, all water, imports and loads with a bid could give beyond net load. Below zero, no operator can avoid shedding. */
  readonly spareMw: number;
}

/** All of a unit as one offer, at its mean cost at full output. */
export function wholeUnit({ costCurve, maxMw }: Unit): CostSegment[] {
  return [{ widthMw: maxMw, costPerMwh: costPerHourAt(costCurve, maxMw) / (maxMw || 1) }];
}

/**
 * A rough dispatch: the cheapest offer first, without network, ramps or exports. Units offer at their usual costs and
 * limits. An import is an offer like theirs that never fails, at the price and the limit of its hour.
 */
export class MeritOrder {
  /** Water is spread evenly over the day, and comes before every offer. */
  readonly hydroMw: number;
  private readonly unitOffers: readonly Offer[];

  constructor(
    private readonly system: System,
    segmentsOf: (unit: Unit) => readonly CostSegment[] = wholeUnit,
  ) {
    this.hydroMw = sumOf(system.hydro, ({ maxMw, dailyEnergyMwh }) => Math.min(maxMw, dailyEnergyMwh / HOURS_PER_DAY));
    this.unitOffers = system.units
      .flatMap((unit, index) =>
        segmentsOf(unit).map(({ widthMw, costPerMwh }): Offer => ({ list: 'units', index, widthMw, costPerMwh })),
      )
      .sort(byCost);
  }

  tradesAt(hour: Pick<Conditions, 'hourly'>): readonly Trade[] {
    return this.system.trades.length > 0 ? systemAt(this.system, hour).trades : [];
  }

  /** Cheapest first. */
  offersAt(hour: Pick<Conditions, 'hourly'>): readonly Offer[] {
    const imports = this.tradesAt(hour).map(({ importMw, price }, index): Offer => ({
      list: 'trades',
      index,
      widthMw: importMw,
      costPerMwh: price,
    }));
    return imports.length > 0 ? [...this.unitOffers, ...imports].sort(byCost) : this.unitOffers;
  }

  dispatch(hour: Conditions): RoughHour {
    const { units, trades, hydro, storage, loads } = this.system;
    const usedMw = { units: units.map(() => 0), trades: trades.map(() => 0) };
    const netMw = netLoadMw(hour);
    let [neededMw, productionCost, pricePerMwh] = [netMw - this.hydroMw, 0, 0];
    let spareMw = sumOf(hydro, ({ maxMw }) => maxMw) + sumOf(storage, ({ powerMw }) => powerMw) - netMw;
    spareMw += sumOf(loads, ({ bidPrice }, load) => (bidPrice === undefined ? 0 : Math.max(0, hour.loadMw[load])));
    for (const offer of this.offersAt(hour)) {
      if (!stands(offer, hour.unitAvailable)) continue;
      spareMw += offer.widthMw;
      if (neededMw <= 0) continue;
      const mw = Math.min(offer.widthMw, neededMw);
      usedMw[offer.list][offer.index] += mw;
      productionCost += mw * offer.costPerMwh;
      pricePerMwh = offer.costPerMwh;
      neededMw -= offer.widthMw;
    }
    const idleImportMw = this.tradesAt(hour).map(({ importMw }, trade) => importMw - usedMw.trades[trade]);
    return { unitMw: usedMw.units, importMw: usedMw.trades, idleImportMw, productionCost, pricePerMwh, spareMw };
  }
}

/** `cost`, plus that of serving `neededMw` for an hour. What no offer serves for less than `shedPerMwh` is shed. */
export function addCostOfServing(
  cost: number,
  neededMw: number,
  offers: readonly Offer[],
  unitRuns: readonly boolean[],
  shedPerMwh: number,
): number {
  for (const offer of offers) {
    if (neededMw <= 0) break;
    if (!stands(offer, unitRuns)) continue;
    cost += Math.min(offer.widthMw, neededMw) * Math.min(offer.costPerMwh, shedPerMwh);
    neededMw -= offer.widthMw;
  }
  return cost + Math.max(0, neededMw) * shedPerMwh;
}

function stands({ list, index }: Offer, unitRuns: readonly boolean[]): boolean {
  return list === 'trades' || unitRuns[index];
}

function byCost(left: Offer, right: Offer): number {
  return left.costPerMwh - right.costPerMwh;
}
