import type { System } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

export function checkStorage(
  check: Checker,
  system: System,
  beforeMwh: readonly number[],
  event: IntervalCleared,
  hours: number,
): void {
  system.storage.forEach((store, index) => {
    const [netMw, afterMwh] = [event.realTime.storageMw[index], event.storedMwh[index]];
    const chargedMwh = hours * Math.max(0, -netMw) * store.chargeEfficiency;
    const drawnMwh = (hours * Math.max(0, netMw)) / store.dischargeEfficiency;
    check.within('limit', `output of store ${store.id}`, netMw, -store.powerMw, store.powerMw);
    check.within('energy', `energy in store ${store.id}`, afterMwh, 0, store.energyMwh);
    check.equal('energy', `energy in store ${store.id}`, afterMwh, beforeMwh[index] + chargedMwh - drawnMwh);
  });
}

/** Returns what each plant has made today, this interval included. */
export function checkHydro(
  check: Checker,
  system: System,
  earlierMwh: readonly number[],
  { realTime }: IntervalCleared,
  hours: number,
): number[] {
  return system.hydro.map(({ id, minMw, maxMw, dailyEnergyMwh }, plant) => {
    const todayMwh = (earlierMwh[plant] ?? 0) + hours * realTime.hydroMw[plant];
    check.within('limit', `output of hydro plant ${id}`, realTime.hydroMw[plant], minMw, maxMw);
    check.within('energy', `today's energy of hydro plant ${id}`, todayMwh, 0, dailyEnergyMwh);
    return todayMwh;
  });
}
