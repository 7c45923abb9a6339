import { planAllowances } from '../../formulation/energy/allowances.js';
import { budgetsOf } from '../../formulation/energy/budgets.js';
import { LAST_RESORT_SHARE } from '../../formulation/energy/reservoirs.js';
import type { ScheduleSpec } from '../../formulation/models/schedule-model.js';
import type { Situation } from '../../formulation/situation.js';
import { clamp, sumOf, total } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { systemAt } from '../../grid/hourly.js';
import type { Storage, System } from '../../grid/system.js';
import { NOISE_MW } from '../../grid/tolerances.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { ClearedPeriod } from '../cleared-period.js';
import type { Cleared, Clearing, ReservoirMw } from '../clearing.js';
import type { Market } from '../rules.js';
import { bestFirst, between, type Curve } from './curve.js';
import { curveBefore, neededStep, reservoirsOf, usesOf, type Stretch, type Worth } from './worth.js';

/** A plan, with every hour read. */
interface Plan {
  readonly situation: Situation;
  readonly spec: ScheduleSpec;
  readonly cleared: Cleared;
  /** By hour. */
  readonly systems: readonly System[];
  /** By hour: how much more the system could take from the reservoirs, as a share of their power. */
  readonly outletShares: readonly number[];
}

/** A reservoir's output in an hour of a dispatch, and what a MWh of it saves. */
interface Point {
  readonly mw: number;
  readonly price: number;
}

/** By hour and reservoir. */
type Outcome = readonly (readonly Point[])[];

/** A probe stops this short, so that a unit that could just replace a reservoir still sets the price. */
const SHORT_MW = 1e-3;

/**
 * How many hours of a plan are appraised, and must be read for that. Water is valued day by day, so a re-plan leaves out
 * tomorrow's unless real time will look that far before the next one.
 */
export function hoursToAppraise(
  { system, market, replan }: Situation & { readonly market: Market },
  hours: readonly unknown[],
): number {
  if (market.storageDispatch !== 'value' || reservoirsOf(system).length === 0) return 0;
  // Without a limited budget, the next re-plan may keep this one's values.
  const isWaterAlone = system.storage.length === 0 && budgetsOf(system).some(({ isLimited }) => isLimited);
  if (!replan || !market.intraday || !isWaterAlone) return hours.length;
  const { everyHours } = market.intraday;
  const nextHour = everyHours * (Math.floor(replan.hourOfDay / everyHours) + 1);
  return nextHour + market.lookAheadHours < HOURS_PER_DAY ? HOURS_PER_DAY - replan.hourOfDay : hours.length;
}

/**
 * A plan's reservoirs, with what their energy is worth in each hour. `cleared` solves `spec`, and has those hours.
 *
 * The plan's own prices say what one more MWh would earn, but not what the lack of many would cost: a peak that a store
 * has shaved is no dearer than the night. So the plan is probed: it is dispatched again without the reservoirs' help.
 */
export function appraised(
  situation: Situation & { readonly market: Market },
  spec: ScheduleSpec,
  cleared: Cleared,
  clearing: Clearing,
): readonly ReservoirMw[] {
  const { system } = situation;
  const count = hoursToAppraise(situation, spec.hours);
  if (count === 0) return cleared.reservoirMw;
  const systems = spec.hours.slice(0, count).map((conditions) => systemAt(system, conditions));
  const outletShares = systems.map((own, hour) => outletShareOf(own, cleared.hours[hour]));
  const plan = { situation, spec, cleared, systems, outletShares };
  const planned = cleared.hours.map(({ storageMw, hydroMw, reservoirPrice }) =>
    [...storageMw, ...hydroMw].map((mw, index) => ({ mw, price: reservoirPrice[index] })),
  );
  const probed = probe(plan, planned, clearing);
  const worths = reservoirsOf(system).map((_, index) => worthsOf(plan, planned, probed, index));
  return cleared.reservoirMw.map((own, hour) =>
    hour < count ? { ...own, worth: worths.map((byHour) => byHour[hour]) } : own,
  );
}

/** Where the plan uses a reservoir, this asks what it costs to do without. Where it is idle, what it costs to charge it. */
function probe({ situation, spec, cleared, systems }: Plan, planned: Outcome, clearing: Clearing): Outcome {
  const { system, market } = situation;
  const probedMw = planned.map((own, hour) =>
    reservoirsOf(systems[hour]).map(({ chargeMw }, index) => {
      const { mw } = own[index];
      const awayMw = (Math.abs(mw) > SHORT_MW ? Math.max(0, -chargeMw) : -chargeMw) - mw;
      return mw + awayMw - clamp(awayMw, -SHORT_MW, SHORT_MW);
    }),
  );
  const addReservoirs: ScheduleSpec['addReservoirs'] = (problem: Problem) => {
    const outputs = reservoirsOf(system).map((_, index) =>
      probedMw.map((own, hour) => {
        // It may return to the plan, so that there is a dispatch whatever the network.
        const backMw = planned[hour][index].mw - own[index];
        const cost = LAST_RESORT_SHARE * (backMw > 0 ? market.valueOfLostLoad : market.overGenerationCost);
        return new Sum(own[index]).add(problem.addColumn(0, Math.abs(backMw), cost), Math.sign(backMw));
      }),
    );
    const asPlanned = (kind: 'spareMwh' | 'roomMwh'): Sum[][] =>
      system.storage.map((_, store) => cleared.reservoirMw.map((own) => new Sum(Math.max(0, own[kind][store]))));
    const allowances = planAllowances(problem, situation, systems);
    return {
      storageMw: outputs.slice(0, system.storage.length),
      hydroMw: outputs.slice(system.storage.length),
      spareMwh: asPlanned('spareMwh'),
      roomMwh: asPlanned('roomMwh'),
      allowances: allowances.filter(({ budget }) => budgetsOf(system)[budget].list !== 'hydro'),
      steeredMwh: new Sum(),
    };
  };
  // Real time can start fast units, and their start and no-load costs are to show in the price.
  const decided = system.units.map(({ fast }, unit) => {
    if (fast) return { relaxed: true, isMemoryless: true };
    const { fixedOnline, wholeHours = Infinity } = spec.decided?.[unit] ?? {};
    const online = systems.map((_, hour) => (hour < wholeHours ? cleared.online[unit][hour] : fixedOnline?.[hour]));
    return { fixedOnline: online, relaxed: true };
  });
  const probing = {
    ...spec,
    hours: spec.hours.slice(0, systems.length),
    decided,
    addReservoirs,
    addsOnlyWhatPays: false,
  };
  return clearing.clear(situation, probing, systems.length).hours.map((outcome, hour) => {
    const isShort = outcome.reserveShortfallMw > cleared.hours[hour].reserveShortfallMw + NOISE_MW;
    return [...outcome.storageMw, ...outcome.hydroMw].map((mw, index) => {
      const backMw = mw - probedMw[hour][index];
      const isLess = probedMw[hour][index] < planned[hour][index].mw;
      const price = outcome.reservoirPrice[index];
      return {
        mw: probedMw[hour][index],
        price: Math.abs(backMw) > NOISE_MW ? backMw * Infinity : isShort && isLess ? Infinity : price,
      };
    });
  });
}

/** By hour, worked out backwards from the end of the horizon or, for water, of each day. */
function worthsOf(
  { situation, cleared, systems, outletShares }: Plan,
  planned: Outcome,
  probed: Outcome,
  index: number,
): Worth[] {
  const { system, market, replan } = situation;
  const isWater = index >= system.storage.length;
  const worths: Worth[] = [];
  for (let hour = systems.length - 1; hour >= 0; hour--) {
    const store = reservoirsOf(systems[hour])[index];
    const isLast =
      hour === systems.length - 1 || (isWater && ((replan?.hourOfDay ?? 0) + hour + 1) % HOURS_PER_DAY === 0);
    const curve = isLast
      ? [{ mwh: store.energyMwh, value: store.finalValue }]
      : curveBefore(market, reservoirsOf(systems[hour + 1])[index], worths[hour + 1], 1);
    const [upMw, downMw] = (['up', 'down'] as const).map((way) => heldMw(system, cleared.hours[hour], index, way));
    const floorMwh = isWater
      ? 0
      : Math.max(store.minMwh + upMw / store.dischargeEfficiency, isLast ? store.finalMwh : 0);
    const topMwh = store.energyMwh - (isWater ? 0 : downMw * store.chargeEfficiency);
    const own = planned[hour][index];
    const mostMw = Math.min(store.powerMw - upMw, own.mw + outletShares[hour] * store.powerMw);
    worths[hour] = {
      price: own.price,
      uses: usesOf(market, store, stretchesOf(store, own, probed[hour][index], mostMw), own.mw),
      after: within(situation, store, curve, floorMwh, topMwh),
    };
  }
  return worths;
}

/**
 * From a reservoir's least output to its most. Between the plan and the probe, the probe's price holds, which never flatters
 * a departure. Less than either cannot be counted on, and more, up to `mostMw`, earns the lower price.
 */
function stretchesOf({ chargeMw }: Storage, planned: Point, probed: Point, mostMw: number): Stretch[] {
  const isLess = probed.mw <= planned.mw;
  const [lower, higher] = [Math.min(planned.price, probed.price), Math.max(planned.price, probed.price)];
  const [fromMw, toMw] = isLess ? [probed.mw, planned.mw] : [planned.mw, probed.mw];
  return [
    { fromMw: Math.min(-chargeMw, fromMw), toMw: fromMw, price: Infinity },
    { fromMw, toMw, price: isLess ? higher : lower },
    { fromMw: toMw, toMw: Math.max(toMw, mostMw), price: lower },
  ];
}

/** It sees what could be turned down, but no network. */
function outletShareOf(system: System, hour: ClearedPeriod): number {
  const outletMw =
    sumOf(system.units, ({ minMw }, unit) => (hour.online[unit] ? hour.unitMw[unit] - minMw : 0)) +
    total(hour.windMw) +
    sumOf(system.renewables, ({ curtailable }, plant) => (curtailable ? hour.renewableMw[plant] : 0)) +
    sumOf(system.trades, ({ exportMw }, trade) => exportMw + hour.tradeMw[trade]) +
    total(hour.forgoneMw) +
    total(hour.shedMw);
  return outletMw / (sumOf(reservoirsOf(system), ({ powerMw }) => powerMw) || 1);
}

/** Energy below the floor is needed. Above the top it is worth nothing, since the room is. */
function within({ market }: Situation, store: Storage, curve: Curve, floorMwh: number, topMwh: number): Curve {
  const levelMwh = Math.max(floorMwh, topMwh);
  return bestFirst([
    neededStep(market, store, floorMwh),
    ...between(curve, floorMwh, levelMwh),
    ...between(curve, levelMwh, store.energyMwh).map((step) => (step.value > 0 ? { mwh: step.mwh, value: 0 } : step)),
  ]);
}

/** Of the products that real time holds too. */
function heldMw({ reserves, storage }: System, hour: ClearedPeriod, index: number, way: 'up' | 'down'): number {
  return sumOf(reserves, ({ direction, realTime }, product) => {
    if (direction !== way || !realTime) return 0;
    return index < storage.length
      ? hour.storeHeldMw[product][index]
      : hour.hydroHeldMw[product][index - storage.length];
  });
}
