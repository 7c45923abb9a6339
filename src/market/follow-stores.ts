import type { Reservoirs } from '../formulation/energy/reservoirs.js';
import { clamp } from '../grid/arrays.js';
import { withoutDrift } from '../grid/calendar.js';
import { systemAt } from '../grid/hourly.js';
import { filledMwh, keptShare, storedAfter } from '../grid/storage.js';
import type { Storage, System } from '../grid/system.js';
import { NOISE_MWH } from '../grid/tolerances.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { ReservoirPlan } from './day-schedule.js';
import type { Following } from './following.js';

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

/** Real time cannot see far enough to value stored energy, so a store steers for the energy that the plan has in it. */
export function followStores(following: Following): Pick<Reservoirs, 'storageMw' | 'spareMwh' | 'roomMwh'> {
  const { problem, planned, atHours, systems } = following;
  const { system, storedMwh } = following.now;
  const plan = following.schedule.reservoirs;
  const [step] = following.periods.lengthHours;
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
    const netMw = following.near(0, wantedMw, leastMw, Math.max(0, netMwToLose(idleMwh - minMwh)));
    const holdsReserve = system.reserves.some(({ stores }) => stores.includes(index));
    const [spareMwh, roomMwh] = holdsReserve
      ? addMargins(problem, store, idleMwh, netMw, step)
      : [new Sum(), new Sum()];
    const after = (now: Sum, kind: 'spareMwh' | 'roomMwh'): Sum[] =>
      planned.map((hour, period) => (period === 0 ? now : new Sum(Math.max(0, hour[kind][index]))));
    return {
      netMw: planned.map((hour, period) => {
        const later = systems[period].storage[index];
        return period === 0 ? netMw : following.near(period, hour.storageMw[index], -later.chargeMw, later.powerMw);
      }),
      spareMwh: after(spareMwh, 'spareMwh'),
      roomMwh: after(roomMwh, 'roomMwh'),
    };
  });
  const [storageMw, spareMwh, roomMwh] = (['netMw', 'spareMwh', 'roomMwh'] as const).map((kind) =>
    stores.map((own) => own[kind]),
  );
  return { storageMw, spareMwh, roomMwh };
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
