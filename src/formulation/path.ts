import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import { addBalance, type Balance, type Feeds } from './network/balance.js';
import type { UnitCommitment } from './units/commitment.js';
import { addCovers } from './search-aids/covers.js';
import { dispatchFleet, unitCostOf } from './units/fleet.js';
import type { FlowLimit } from './network/network.js';
import type { UnitOutput } from './units/output.js';
import { addProducts, type ProductHour } from './reserves/products.js';
import { addImportLimit, addReserveRequirement, offlineReserveMw, type ReserveNeed } from './reserves/reserve.js';
import { withLeeway, type Reservoirs } from './energy/reservoirs.js';
import type { Situation } from './situation.js';
import { systemAt } from '../grid/hourly.js';
import { addFuelLimits } from './energy/fuel.js';
import { addOtherHolders } from './reserves/other-holders.js';

export interface PathSpec {
  readonly commitments: readonly UnitCommitment[];
  readonly hours: readonly Conditions[];
  /** The hours that the path runs through. By default, all. */
  readonly activeHours?: readonly boolean[];
  /** Where the periods are not hours. */
  readonly lengthHours?: readonly number[];
  readonly reservoirs: Reservoirs;
  /** Whether other paths have the same reservoirs. */
  readonly sharesReservoirs?: boolean;
  /** With this, even if it asks for nothing, the path holds the system's reserve products too. */
  readonly reserve?: ReserveNeed;
  /** Replaces parts of what feeds an hour. */
  readonly feedsAt?: (hour: number) => Partial<Feeds>;
}

export interface PathHour {
  readonly hour: number;
  readonly balance: Balance;
  readonly products: readonly ProductHour[];
  readonly reserveShortfallMw: Column;
  readonly importLimits: readonly FlowLimit[];
}

export interface Path {
  readonly spec: PathSpec;
  readonly outputs: readonly UnitOutput[];
  /** Those that it runs through. */
  readonly hours: readonly PathHour[];
}

/** One dispatch through one course of events, at the market's penalties. The caller adds the cost of production. */
export function addPath(problem: Problem, situation: Situation, spec: PathSpec): Path {
  const { reserves } = situation.system;
  const withReserve =
    spec.reserve !== undefined &&
    (total(spec.reserve.totalMw) > 0 || reserves.some(({ direction }) => direction === 'up'));
  const outputs = dispatchFleet(problem, spec.commitments, withReserve, spec.activeHours);
  const hours = spec.hours.flatMap((_, hour) => (spec.activeHours?.[hour] === false ? [] : [hour]));
  addFuelLimits(problem, spec.reservoirs.fuelBudgets, outputs);
  return { spec, outputs, hours: hours.map((hour) => addHour(problem, situation, spec, outputs, hour)) };
}

/** All that is no penalty: that of the units, the renewables and the exchanges. */
export function productionCostOf(problem: Problem, { spec, outputs, hours }: Path): Sum {
  const cost = unitCostOf(problem, outputs);
  for (const { hour, balance } of hours) cost.addSum(balance.productionCost, spec.lengthHours?.[hour] ?? 1);
  return cost;
}

/** Speeds up the search. */
export function addPathCovers(problem: Problem, { system }: Situation, { spec, outputs, hours }: Path): void {
  for (const { hour, balance, products, reserveShortfallMw } of hours) {
    const upward = [...products.keys()].filter((product) => system.reserves[product].direction === 'up');
    const ruleMw = spec.reserve ? (1 - spec.reserve.fastShare) * spec.reserve.totalMw[hour] : 0;
    addCovers(problem, outputs, hour, {
      ...balance.network,
      reserveMw: ruleMw + sumOf(upward, (product) => balance.conditions.productMw[product]),
      shortfallMw: upward.reduce((mw, product) => {
        const { shortfallMw, offlineMw, others } = products[product];
        return mw
          .add(shortfallMw)
          .addSum(Sum.ofAll(offlineMw.filter((column) => column !== ZERO)))
          .addSum(others.totalMw);
      }, Sum.of(reserveShortfallMw)),
    });
  }
}

export function reservoirFeeds(
  problem: Problem,
  situation: Situation,
  reservoirs: Reservoirs,
  hour: number,
  isShared = true,
): Pick<Feeds, 'hydroMw' | 'storageMw'> {
  return {
    hydroMw: reservoirs.hydroMw.map((mw) => mw[hour]),
    storageMw: reservoirs.storageMw.map((mw, store) =>
      isShared ? withLeeway(problem, situation, store, mw[hour]) : mw[hour],
    ),
  };
}

function addHour(
  problem: Problem,
  situation: Situation,
  spec: PathSpec,
  outputs: readonly UnitOutput[],
  hour: number,
): PathHour {
  const { system, market } = situation;
  const { reserve, commitments, reservoirs, sharesReservoirs = false } = spec;
  const conditions = spec.hours[hour];
  const [added, costPerHour] = problem.costing(() => {
    const balance = addBalance(problem, situation, conditions, {
      unitMw: outputs.map(({ mw }) => mw[hour]),
      ...reservoirFeeds(problem, situation, reservoirs, hour, sharesReservoirs),
      ...spec.feedsAt?.(hour),
    });
    if (!reserve) return { hour, balance, products: [], reserveShortfallMw: ZERO, importLimits: [] };
    const others = addOtherHolders(problem, systemAt(system, conditions), reservoirs, hour, conditions.productMw);
    const { products, upMw } = addProducts(problem, system, outputs, hour, conditions.productMw, others);
    const spinningMw = Sum.total(outputs.map(({ reserveMw }) => reserveMw[hour])).addSum(upMw, -1);
    const offlineMw = Sum.total((reserve.fastShare > 0 ? commitments : []).map((own) => offlineReserveMw(own, hour)));
    for (const product of reserve.fastShare > 0 ? products : []) offlineMw.addSum(Sum.ofAll(product.offlineMw), -1);
    return {
      hour,
      balance,
      products,
      reserveShortfallMw: addReserveRequirement(
        problem,
        spinningMw,
        offlineMw,
        reserve.totalMw[hour],
        reserve.fastShare,
        market.reserveShortfallCost,
      ),
      importLimits: reserve.importGroups.map((group) =>
        addImportLimit(problem, balance, group, market.reserveShortfallCost),
      ),
    };
  });
  problem.addCost(costPerHour, spec.lengthHours?.[hour] ?? 1);
  return added;
}
