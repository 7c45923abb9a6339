import type { Periods } from '../formulation/periods.js';
import { LAST_RESORT_SHARE, type Reservoirs } from '../formulation/reservoirs.js';
import type { Situation } from '../formulation/situation.js';
import { clamp, sumOf } from '../grid/arrays.js';
import { HOURS_PER_DAY, withoutDrift } from '../grid/calendar.js';
import type { Storage } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { ClearedHour } from './cleared-hour.js';

export type ReservoirMw = Pick<ClearedHour, 'storageMw' | 'hydroMw'>;

export interface ReservoirPlan {
  /** From midnight. */
  readonly hours: readonly ReservoirMw[];
  /** When it was last made, and what the stores held then. */
  readonly fromHour: number;
  readonly storedMwh: readonly number[];
}

/** Where spilling is free, this still keeps the plan. */
const LEAST_PRICE_PER_MWH = 1e-3;
const NOISE_MWH = 1e-6;

export function storedAfter(store: Storage, storedMwh: number, netMw: number, hours: number): number {
  return clamp(storedMwh + hours * gainMw(store, netMw), 0, store.energyMwh);
}

/** The energy that the plan has in a store at that time of day. */
export function plannedMwh(plan: ReservoirPlan, store: Storage, index: number, atHours: number): number {
  const gainMwh = sumOf(
    plan.hours,
    ({ storageMw }, hour) => (hour < plan.fromHour ? 0 : clamp(atHours - hour, 0, 1)) * gainMw(store, storageMw[index]),
  );
  return clamp(plan.storedMwh[index] + gainMwh, 0, store.energyMwh);
}

/**
 * Real time cannot see far enough to value stored energy. So storage steers for the plan's energy and hydro keeps the
 * plan's output, and either leaves that only where load would be shed or supply spilled.
 */
export function followReservoirs(
  problem: Problem,
  { system, market, storedMwh }: Situation,
  hydroUsedMwh: readonly number[],
  plan: ReservoirPlan,
  atHours: number,
  { startHours, lengthHours }: Periods,
): Reservoirs {
  const steeredMwh = new Sum();
  const near = (period: number, wantedMw: number, leastMw: number, mostMw: number): Sum => {
    const mw = clamp(wantedMw, leastMw, mostMw);
    const addDeparture = (reachMw: number, price: number): number => {
      const hours = lengthHours[period];
      const column = problem.addColumn(0, reachMw, hours * Math.max(LEAST_PRICE_PER_MWH, LAST_RESORT_SHARE * price));
      steeredMwh.add(column, hours);
      return column;
    };
    return new Sum(mw)
      .add(addDeparture(mostMw - mw, market.valueOfLostLoad))
      .add(addDeparture(mw - leastMw, market.overGenerationCost), -1);
  };
  const planned = startHours.map((start) => plan.hours[Math.floor(withoutDrift(atHours + start))]);
  const [step] = lengthHours;

  const storageMw = system.storage.map((store, index) => {
    const { powerMw, energyMwh, chargeEfficiency, dischargeEfficiency } = store;
    const netMwToReach = (mwh: number): number => {
      const fallMw = (storedMwh[index] - mwh) / step;
      return clamp(fallMw > 0 ? fallMw * dischargeEfficiency : fallMw / chargeEfficiency, -powerMw, powerMw);
    };
    const now = near(
      0,
      netMwToReach(plannedMwh(plan, store, index, atHours + step)),
      netMwToReach(energyMwh),
      netMwToReach(0),
    );
    return planned.map((hour, period) => (period === 0 ? now : near(period, hour.storageMw[index], -powerMw, powerMw)));
  });
  const hydroMw = system.hydro.map(({ minMw, maxMw, dailyEnergyMwh }, plant) => {
    const leftMwh = dailyEnergyMwh - hydroUsedMwh[plant];
    const toComeMwh = sumOf(
      plan.hours.slice(0, HOURS_PER_DAY),
      ({ hydroMw }, hour) => clamp(hour + 1 - atHours, 0, 1) * hydroMw[plant],
    );
    // Water spent beyond the plan is saved again at once. Otherwise the day's last hours would lack it, however tight.
    let owedMwh = toComeMwh - leftMwh > NOISE_MWH ? toComeMwh - leftMwh : 0;
    const spareMwh = Math.max(0, leftMwh - minMw * (HOURS_PER_DAY - atHours));
    return planned.map((hour, period) => {
      const [hours, isToday] = [lengthHours[period], withoutDrift(atHours + startHours[period]) < HOURS_PER_DAY];
      const savedMw = isToday ? clamp(owedMwh / hours, 0, Math.max(0, hour.hydroMw[plant] - minMw)) : 0;
      owedMwh -= savedMw * hours;
      const mostMw = isToday ? Math.min(maxMw, minMw + spareMwh / hours) : maxMw;
      return near(period, hour.hydroMw[plant] - savedMw, minMw, mostMw);
    });
  });
  return { storageMw, hydroMw, steeredMwh };
}

function gainMw({ chargeEfficiency, dischargeEfficiency }: Storage, netMw: number): number {
  return netMw > 0 ? -netMw / dischargeEfficiency : -netMw * chargeEfficiency;
}
