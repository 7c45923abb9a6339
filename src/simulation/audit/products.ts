import type { ReserveProduct, System, UnitState } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

export function checkProducts(
  check: Checker,
  { reserves, units, storage, hydro, wind, renewables }: System,
  before: readonly (UnitState | undefined)[],
  { actual, realTime, storedMwh }: IntervalCleared,
  hours: number,
): void {
  reserves.forEach((product, index) => {
    const isUp = product.direction === 'up';
    const heldBy = (plants: readonly number[], table: readonly (readonly number[])[]): number =>
      plants.reduce((sum, plant) => sum + table[index][plant], 0);
    const heldMw =
      heldBy(product.units, realTime.heldMw) +
      heldBy(product.stores, realTime.storeHeldMw) +
      heldBy(product.hydro, realTime.hydroHeldMw) +
      heldBy(product.wind, realTime.windHeldMw) +
      heldBy(product.renewables, realTime.renewableHeldMw);
    const metMw = heldMw + realTime.productShortfallMw[index];
    check.equal('reserve', `${product.id} held by those that may, or reported short,`, metMw, actual.productMw[index]);
    const heldThisWay = (
      table: readonly (readonly number[])[],
      plant: number,
      counts?: (other: ReserveProduct) => boolean,
    ): number =>
      reserves.reduce(
        (sum, other, i) =>
          sum + (other.direction === product.direction && (counts?.(other) ?? true) ? (table[i].at(plant) ?? 0) : 0),
        0,
      );

    for (const unit of product.units) {
      const { id, fast, minMw, maxMw, startupMw, minDownHours, rampUpMwPerHour, rampDownMwPerHour } = units[unit];
      const [what, mw, past] = [`${product.direction} reserve of unit ${id}`, realTime.unitMw[unit], before[unit]];
      if (realTime.online[unit]) {
        const quickMw = heldThisWay(realTime.heldMw, unit, (other) => other.responseMinutes <= product.responseMinutes);
        check.within('reserve', what, heldThisWay(realTime.heldMw, unit), 0, isUp ? maxMw - mw : mw - minMw);
        check.within(
          'reserve',
          `quick ${what}`,
          quickMw,
          0,
          ((isUp ? rampUpMwPerHour : rampDownMwPerHour) * product.responseMinutes) / 60,
        );
        if (hours === 1 && past) {
          const upToMw = past.online ? past.mw + rampUpMwPerHour : startupMw;
          const leftMw = isUp ? upToMw - mw : mw - (past.mw - rampDownMwPerHour);
          check.within(
            'reserve',
            `${what}, beside its ramp,`,
            heldThisWay(realTime.heldMw, unit),
            0,
            Math.max(0, leftMw),
          );
        }
      } else {
        const couldStart =
          fast && actual.unitAvailable[unit] && !(past?.online === false && past.hours < minDownHours - 1e-6);
        const isInTime = (units[unit].startMinutes ?? 0) <= product.responseMinutes;
        const mostMw = couldStart && product.offline && isInTime ? Math.min(startupMw, maxMw) : 0;
        check.within(
          'reserve',
          what,
          product.offline && isInTime ? heldThisWay(realTime.heldMw, unit) : realTime.heldMw[index][unit],
          0,
          mostMw,
        );
      }
    }
    for (const store of product.stores) {
      const {
        id,
        inService = 1,
        powerMw,
        chargeMw,
        minMwh,
        energyMwh,
        inflowMw,
        chargeEfficiency,
        dischargeEfficiency,
      } = storage[store];
      const [netMw, mwh] = [realTime.storageMw[store], storedMwh[store]];
      const mostMw = isUp
        ? Math.min(inService * powerMw - netMw, Math.max(0, mwh - minMwh) * dischargeEfficiency)
        : Math.min(inService * chargeMw + netMw, (energyMwh - mwh + inflowMw) / chargeEfficiency);
      check.within(
        'reserve',
        `${product.direction} reserve of store ${id}`,
        heldThisWay(realTime.storeHeldMw, store),
        0,
        mostMw,
      );
    }
    for (const [plants, holders, key, table] of [
      [wind, product.wind, 'windMw', realTime.windHeldMw],
      [renewables, product.renewables, 'renewableMw', realTime.renewableHeldMw],
    ] as const) {
      for (const plant of holders) {
        const [{ id, inService = 1 }, mw] = [plants[plant], realTime[key][plant]];
        const mostMw = isUp ? inService * actual[key][plant] - mw : mw;
        check.within('reserve', `${product.direction} reserve of plant ${id}`, heldThisWay(table, plant), 0, mostMw);
      }
    }
    for (const plant of product.hydro) {
      const [{ id, inService = 1, minMw, maxMw }, mw] = [hydro[plant], realTime.hydroMw[plant]];
      const mostMw = inService * (isUp ? maxMw - mw : mw - minMw);
      check.within(
        'reserve',
        `${product.direction} reserve of hydro plant ${id}`,
        heldThisWay(realTime.hydroHeldMw, plant),
        0,
        mostMw,
      );
    }
  });
}
