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
    const { id, inService = 1, energyMwh, minMwh } = store;
    const withoutInflowMwh =
      beforeMwh[index] * Math.exp(hours * Math.log1p(-store.lossPerHour)) + chargedMwh - drawnMwh;
    check.within('limit', `output of store ${id}`, netMw, -inService * store.chargeMw, inService * store.powerMw);
    check.within('energy', `energy in store ${id}`, afterMwh, drawnMwh > 1e-6 ? minMwh : 0, energyMwh);
    check.within('energy', `energy in store ${id} before its inflow`, withoutInflowMwh, -Infinity, energyMwh);
    check.equal(
      'energy',
      `energy in store ${id}`,
      afterMwh,
      Math.min(energyMwh, withoutInflowMwh + hours * store.inflowMw),
    );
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
  return system.hydro.map(({ id, minMw, maxMw, dailyEnergyMwh, inService = 1 }, plant) => {
    const todayMwh = (earlierMwh[plant] ?? 0) + hours * realTime.hydroMw[plant];
    check.within('limit', `output of hydro plant ${id}`, realTime.hydroMw[plant], inService * minMw, inService * maxMw);
    check.within('energy', `today's energy of hydro plant ${id}`, todayMwh, 0, dailyEnergyMwh);
    return todayMwh;
  });
}

/** Returns what has been burnt of each fuel today, this interval included. */
export function checkFuels(
  check: Checker,
  { fuels }: System,
  earlierMmbtu: readonly number[],
  burnMmbtu: readonly number[],
  event: IntervalCleared,
): number[] {
  let excessMmbtu = 0;
  const todayMmbtu = fuels.map(({ id, dailyLimitMmbtu = Infinity }, fuel) => {
    const [before, now] = [earlierMmbtu[fuel] ?? 0, (earlierMmbtu[fuel] ?? 0) + burnMmbtu[fuel]];
    check.equal('energy', `the burn of fuel ${id}`, event.burnMmbtu[fuel], burnMmbtu[fuel]);
    // A kilowatt's rounding in each interval is some hundredths of a MMBtu.
    check.within(
      'energy',
      `today's burn of fuel ${id}`,
      now,
      0,
      dailyLimitMmbtu + event.realTime.overdraftMmbtu[fuel] + 0.01,
    );
    excessMmbtu += Math.max(0, now - dailyLimitMmbtu) - Math.max(0, before - dailyLimitMmbtu);
    return now;
  });
  check.equal('cost', 'the fuel burnt beyond its limit', event.accounts.fuelExcessMmbtu, excessMmbtu);
  return todayMmbtu;
}
