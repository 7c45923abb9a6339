import { LAST_RESORT_SHARE } from '../../formulation/energy/reservoirs.js';
import type { MarketRules } from '../../formulation/situation.js';
import { clamp } from '../../grid/arrays.js';
import { gainMw, keptShare } from '../../grid/storage.js';
import type { Storage, System } from '../../grid/system.js';
import { bestFirst, between, type Curve, type Step } from './curve.js';

/** What a plan says of one reservoir in one hour. */
export interface Worth {
  /** What a MWh of its output saves. */
  readonly price: number;
  /** What it could draw in the hour beyond the least that it can, and what that would earn or save. */
  readonly uses: Curve;
  /** At the hour's end. */
  readonly after: Curve;
}

/** A stretch of a reservoir's output, and the price of each MWh in it. An infinite one says that it cannot be replaced. */
export interface Stretch {
  readonly fromMw: number;
  readonly toMw: number;
  readonly price: number;
}

/** Too small to move a price. Where leaving the plan would gain nothing, it keeps a reservoir on it. */
const LOYALTY_PER_MWH = 1e-4;

const known = new WeakMap<System, readonly Storage[]>();

/**
 * The stores, and then the hydro plants as stores of a day's water. Those must give their least flow, which is to take
 * no more than minus that. Every list that is "by reservoir" follows this one.
 */
export function reservoirsOf(system: System): readonly Storage[] {
  const reservoirs = known.get(system) ?? [
    ...system.storage,
    ...system.hydro.map(({ id, bus, minMw, maxMw, dailyEnergyMwh }) => ({
      ...{ id, bus, powerMw: maxMw, chargeMw: -minMw, energyMwh: dailyEnergyMwh, initialMwh: dailyEnergyMwh },
      ...{ chargeEfficiency: 1, dischargeEfficiency: 1, lossPerHour: 0, inflowMw: 0, dischargeCost: 0 },
      ...{ minMwh: 0, finalMwh: 0, finalValue: 0 },
    })),
  ];
  known.set(system, reservoirs);
  return reservoirs;
}

/** Energy that is given up only to avoid shedding. */
export function neededStep(market: MarketRules, store: Storage, mwh: number): Step {
  const value = (LAST_RESORT_SHARE * market.valueOfLostLoad - store.dischargeCost) * store.dischargeEfficiency;
  return { mwh, value: Math.max(0, value), steers: true };
}

/** The energy that these stretches of an hour's output draw, and its value. No stretch spans `plannedMw`. */
export function usesOf(market: MarketRules, store: Storage, stretches: readonly Stretch[], plannedMw: number): Curve {
  const { chargeEfficiency, dischargeEfficiency, dischargeCost, inflowMw } = store;
  const least = (-LAST_RESORT_SHARE * market.overGenerationCost) / chargeEfficiency;
  const stepOf = (fromMw: number, toMw: number, value: number): Step => {
    const needed = neededStep(market, store, gainMw(store, fromMw) - gainMw(store, toMw));
    if (value >= needed.value) return needed;
    if (value < least) return { mwh: needed.mwh, value: least, steers: true };
    // A surplus that is free is worth keeping.
    const loyalty = toMw <= plannedMw ? LOYALTY_PER_MWH : Math.abs(value) < LOYALTY_PER_MWH ? -value : -LOYALTY_PER_MWH;
    return { mwh: needed.mwh, value: value + loyalty };
  };
  return bestFirst([
    ...stretches.flatMap(({ fromMw, toMw, price }) => {
      const turnMw = clamp(0, fromMw, toMw);
      return [
        stepOf(fromMw, turnMw, price / chargeEfficiency),
        stepOf(turnMw, toMw, (price - dischargeCost) * dischargeEfficiency),
      ];
    }),
    { mwh: inflowMw, value: 0 },
  ]);
}

/**
 * The curve so many hours before the end of an hour. This is a step of dynamic programming, which for concave curves
 * is a merge: each MWh is either drawn in those hours or kept, whichever is worth more.
 */
export function curveBefore(market: MarketRules, store: Storage, { uses, after }: Worth, hours: number): Curve {
  const all = bestFirst([...after, ...uses.map((step) => ({ ...step, mwh: hours * step.mwh }))]);
  const [mostGainMwh, kept] = [hours * (gainMw(store, -store.chargeMw) + store.inflowMw), keptShare(store, hours)];
  const steps = mostGainMwh < 0 ? [neededStep(market, store, -mostGainMwh), ...all] : all;
  const fromMwh = Math.max(0, mostGainMwh);
  return between(steps, fromMwh, fromMwh + kept * store.energyMwh).map(({ mwh, value, steers }) => ({
    mwh: mwh / kept,
    value: steers ? value : value * kept,
    steers,
  }));
}
