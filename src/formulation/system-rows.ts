import type { Conditions } from '../grid/conditions.js';
import { systemAt } from '../grid/hourly.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import { addUseOf, keepWithin } from './energy/allowances.js';
import { withLeeway, type Reservoirs } from './energy/reservoirs.js';
import type { Form, Injections } from './form.js';
import { addHourlyLimits, type LimitRow } from './limits/rows.js';
import type { Users } from './limits/use.js';
import { addBalance, outputOf, type Balance, type Feeds } from './network/balance.js';
import type { FlowLimit } from './network/network.js';
import { addOtherHolders, limitWeatherHeld } from './reserves/other-holders.js';
import { addProducts, type ProductHour } from './reserves/products.js';
import { addImportLimit, addReserveRule, NONE_HELD, type HeldReserve, type ReserveNeed } from './reserves/reserve.js';
import type { Situation } from './situation.js';

export interface SystemSpec {
  readonly hours: readonly Conditions[];
  /** The hours that the path runs through. By default, all. */
  readonly activeHours?: readonly boolean[];
  /** Where the periods are not hours. */
  readonly lengthHours?: readonly number[];
  readonly reservoirs: Reservoirs;
  /** Whether other paths have the same reservoirs. */
  readonly sharesReservoirs?: boolean;
  /** The paths through the earlier hours, any of which it may continue. It has what each has left of the budgets. */
  readonly follows?: readonly (Pick<SystemRows, 'used'> & { readonly share: number })[];
  /** With this, even if it asks for nothing, the path holds the system's reserve products too. */
  readonly reserve?: ReserveNeed;
  /** Replaces parts of what feeds an hour. */
  readonly feedsAt?: (hour: number) => Partial<Feeds>;
}

export interface PathHour<Buses extends Injections = Injections> {
  readonly hour: number;
  readonly balance: Balance<Buses>;
  readonly products: readonly ProductHour[];
  /** The policy's own reserve. */
  readonly rule: HeldReserve;
  readonly importLimits: readonly FlowLimit[];
  /** Those of this hour, and of its day. A day's violation is that of its last hour. */
  readonly limits: LimitRow[];
}

export interface SystemRows<Buses extends Injections = Injections> {
  /** Those that the path runs through. */
  readonly hours: readonly PathHour<Buses>[];
  /** By allowance of its reservoirs: what it uses in those hours. */
  readonly used: readonly Sum[];
}

/**
 * All that ties the plant of one path together, at the market's penalties. Every policy and both markets come through
 * here, in either form, so a row that is added here holds in them all.
 */
export function addSystemRows<Buses extends Injections>(
  form: Form<Buses>,
  situation: Situation,
  spec: SystemSpec,
): SystemRows<Buses> {
  const { problem, units } = form;
  const { system, market } = situation;
  const { reserve, reservoirs, activeHours, lengthHours, sharesReservoirs = false } = spec;
  const users: Users[] = [];

  /** The costs that a block adds are those of an hour. */
  const eachHour = <Built>(add: (hour: number) => Built): Built[] => {
    const built: Built[] = [];
    for (let hour = 0; hour < spec.hours.length; hour++)
      if (activeHours?.[hour] !== false) built[hour] = problem.weighing(lengthHours?.[hour] ?? 1, () => add(hour));
    return built;
  };
  const productsIn = (hour: number): ProductHour[] => {
    if (!reserve || system.reserves.length === 0) return [];
    const { productMw } = spec.hours[hour];
    const others = addOtherHolders(problem, systemAt(system, spec.hours[hour]), reservoirs, hour, productMw);
    return addProducts(problem, system, units, hour, productMw, others);
  };
  const ruleIn = (hour: number, products: readonly ProductHour[]): HeldReserve =>
    reserve ? addReserveRule(problem, units, hour, reserve, products, market.reserveShortfallCost) : NONE_HELD;

  // Such a form gets its reserves first. The order of the rows decides which of equally cheap solutions is found.
  const firstProducts = form.afterProducts && eachHour(productsIn);
  form.afterProducts?.();
  const firstRules = firstProducts && eachHour((hour) => ruleIn(hour, firstProducts[hour]));

  const hours = eachHour((hour): PathHour<Buses> => {
    const feeds = Object.assign(
      reservoirFeeds(problem, situation, reservoirs, hour, sharesReservoirs),
      spec.feedsAt?.(hour),
    );
    const balance = addBalance(problem, situation, spec.hours[hour], form.injectionsIn(hour), feeds, true);
    const products = firstProducts?.[hour] ?? productsIn(hour);
    const rule = firstRules?.[hour] ?? ruleIn(hour, products);
    const importLimits = (reserve?.importGroups ?? []).map((group) =>
      addImportLimit(problem, balance, group, market.reserveShortfallCost),
    );
    limitWeatherHeld(problem, products, balance);
    users[hour] = { period: hour, conditions: spec.hours[hour], units, mwOf: (plant) => outputOf(balance, plant) };
    const limits = addHourlyLimits(problem, situation, users[hour]);
    return { hour, balance, products, rule, importLimits, limits };
  });
  const used = addBudgetRows(problem, situation, spec, users, hours);
  return { hours: activeHours ? hours.filter(({ hour }) => activeHours[hour]) : hours, used };
}

/** A day that runs on beyond a path is left to the path that continues it. Returns what is used, by allowance. */
function addBudgetRows(
  problem: Problem,
  situation: Situation,
  { reservoirs, lengthHours, follows }: SystemSpec,
  users: readonly (Users | undefined)[],
  hours: readonly PathHour[],
): Sum[] {
  return reservoirs.allowances.map((own, allowance) => {
    const used = addUseOf(problem, situation.system, own, users, lengthHours);
    for (const earlier of users[own.end - 1] ? (follows ?? [undefined]) : []) {
      const inAll = earlier ? Sum.total([earlier.used[allowance], used]) : used;
      const limit = keepWithin(problem, situation, own, inAll, earlier?.share);
      if (!limit) continue;
      hours.slice(own.first, own.end).forEach(({ hour, limits }) => {
        limits.push(own.endsDay && hour === own.end - 1 ? limit : { ...limit, violation: ZERO });
      });
    }
    return used;
  });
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
