import type { Periods } from '../formulation/periods.js';
import { LAST_RESORT_SHARE, type Reservoirs } from '../formulation/energy/reservoirs.js';
import type { Situation } from '../formulation/situation.js';
import { clamp } from '../grid/arrays.js';
import { HOURS_PER_DAY, withoutDrift } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { systemAt } from '../grid/hourly.js';
import { filledMwh, keptShare, storedAfter } from '../grid/storage.js';
import type { Storage, System } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import { NOISE_MWH } from '../grid/tolerances.js';

/** One period of `Reservoirs` in a solution, and by fuel what it burns if any fuel has a limit. */
export type ReservoirMw = Readonly<
  Record<'storageMw' | 'hydroMw' | 'spareMwh' | 'roomMwh' | 'fuelMmbtu', readonly number[]>
>;

export interface ReservoirPlan {
  /** Both from midnight. */
  readonly hours: readonly ReservoirMw[];
  readonly forecast: readonly Conditions[];
  /** When it was last made, and what the stores held then. */
  readonly fromHour: number;
  readonly storedMwh: readonly number[];
}

/** One real-time problem, and the plan that it follows. */
export interface Following extends Situation {
  readonly hydroUsedMwh: readonly number[];
  readonly plan: ReservoirPlan;
  readonly atHours: number;
  readonly periods: Periods;
  /** By period. */
  readonly systems: readonly System[];
}

/** Where spilling is free, this still keeps the plan. */
const LEAST_PRICE_PER_MWH = 1e-3;

/** The energy that the plan has in a store at that time of day. */
export function plannedMwh(plan: ReservoirPlan, system: System, store: number, atHours: number): number {
  let mwh = plan.storedMwh[store];
  for (let hour = plan.fromHour; hour < Math.min(plan.hours.length, withoutDrift(atHours)); hour++)
    mwh = storedAfter(
      systemAt(system, plan.forecast[hour]).storage[store],
      mwh,
      plan.hours[hour].storageMw[store],
      Math.min(1, atHours - hour),
    );
  return mwh;
}

/** The sum of an hourly figure from this time of day to midnight. */
export function restOfDay(fromHours: number, valueIn: (hour: number) => number): number {
  let sum = 0;
  for (let hour = Math.floor(fromHours); hour < HOURS_PER_DAY; hour++)
    sum += clamp(hour + 1 - fromHours, 0, 1) * valueIn(hour);
  return sum;
}

/**
 * Real time cannot see far enough to value stored energy. So storage steers for the plan's energy and hydro keeps the
 * plan's output, and either leaves that only where load would be shed or supply spilled.
 */
export function followReservoirs(problem: Problem, following: Following): Reservoirs {
  const { system, market, storedMwh, hydroUsedMwh, plan, atHours, systems } = following;
  const { startHours, lengthHours } = following.periods;
  const steeredMwh = new Sum();
  const near = (period: number, wantedMw: number, leastMw: number, mostMw: number): Sum => {
    const mw = clamp(wantedMw, leastMw, mostMw);
    const addDeparture = (reachMw: number, price: number): Column => {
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

  const stores = systems[0].storage.map((store, index) => {
    const { powerMw, chargeMw, energyMwh, minMwh, chargeEfficiency, dischargeEfficiency } = store;
    const netMwToLose = (mwh: number): number =>
      clamp((mwh > 0 ? mwh * dischargeEfficiency : mwh / chargeEfficiency) / step, -chargeMw, powerMw);
    const [idleMwh, targetMwh] = [
      filledMwh(store, storedMwh[index], 0, step),
      plannedMwh(plan, system, index, atHours + step),
    ];
    // A store that is planned to be full may be spilling its inflow, and need not use it.
    const wantedMw = Math.min(
      netMwToLose(idleMwh - targetMwh),
      targetMwh > energyMwh - NOISE_MWH && store.inflowMw > 0 ? planned[0].storageMw[index] : Infinity,
    );
    const leastMw = netMwToLose(storedMwh[index] * keptShare(store, step) - energyMwh);
    const netMw = near(0, wantedMw, leastMw, Math.max(0, netMwToLose(idleMwh - minMwh)));
    const holdsReserve = system.reserves.some(({ stores }) => stores.includes(index));
    const [spareMwh, roomMwh] = holdsReserve
      ? addMargins(problem, store, idleMwh, netMw, step)
      : [new Sum(), new Sum()];
    const after = (now: Sum, kind: 'spareMwh' | 'roomMwh'): Sum[] =>
      planned.map((hour, period) => (period === 0 ? now : new Sum(Math.max(0, hour[kind][index]))));
    return {
      netMw: planned.map((hour, period) => {
        const later = systems[period].storage[index];
        return period === 0 ? netMw : near(period, hour.storageMw[index], -later.chargeMw, later.powerMw);
      }),
      spareMwh: after(spareMwh, 'spareMwh'),
      roomMwh: after(roomMwh, 'roomMwh'),
    };
  });
  const hydroMw = systems[0].hydro.map(({ dailyEnergyMwh }, plant) => {
    const leftMwh = dailyEnergyMwh - hydroUsedMwh[plant];
    const toComeMwh = restOfDay(atHours, (hour) => plan.hours[hour].hydroMw[plant]);
    // Water spent beyond the plan is saved again at once. Otherwise the day's last hours would lack it, however tight.
    let owedMwh = toComeMwh - leftMwh > NOISE_MWH ? toComeMwh - leftMwh : 0;
    // An outage may end sooner than was thought, so the least flow is that of a plant in service.
    const leastMwh = restOfDay(atHours, (hour) => leastFlowMw(system, plan.forecast[hour], plant));
    return planned.map((hour, period) => {
      const { minMw, maxMw } = systems[period].hydro[plant];
      const [hours, isToday] = [lengthHours[period], withoutDrift(atHours + startHours[period]) < HOURS_PER_DAY];
      const savedMw = isToday ? clamp(owedMwh / hours, 0, Math.max(0, hour.hydroMw[plant] - minMw)) : 0;
      owedMwh -= savedMw * hours;
      const mostMw = isToday ? Math.min(maxMw, minMw + Math.max(0, leftMwh - leastMwh) / hours) : maxMw;
      return near(period, hour.hydroMw[plant] - savedMw, minMw, mostMw);
    });
  });
  const [storageMw, spareMwh, roomMwh] = (['netMw', 'spareMwh', 'roomMwh'] as const).map((kind) =>
    stores.map((own) => own[kind]),
  );
  return { storageMw, hydroMw, spareMwh, roomMwh, fuelBudgets: [], steeredMwh };
}

function leastFlowMw(system: System, { hourly }: Conditions, plant: number): number {
  const field = system.hourly.findIndex(
    ({ list, index, key }) => list === 'hydro' && index === plant && key === 'minMw',
  );
  return hourly?.[field] ?? system.hydro[plant].minMw;
}

/** No more than a store can give up, and take in, at the interval's end. */
function addMargins(
  problem: Problem,
  store: Storage,
  idleMwh: number,
  netMw: Sum,
  hours: number,
): [spare: Sum, room: Sum] {
  const { energyMwh, minMwh, inflowMw, chargeEfficiency, dischargeEfficiency } = store;
  const spare = problem.addColumn(0, idleMwh < minMwh ? 0 : energyMwh - minMwh);
  for (const drawnPerMwh of [1 / dischargeEfficiency, chargeEfficiency])
    problem.atMost(Sum.of(spare).addSum(netMw, hours * drawnPerMwh), Math.max(0, idleMwh - minMwh));
  // Inflow can be spilled to make room.
  return [Sum.of(spare), new Sum(energyMwh - idleMwh + hours * inflowMw).addSum(netMw, hours * chargeEfficiency)];
}
