import { sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { netLoadMw, type Conditions } from '../../grid/conditions.js';
import { costPerHourAt } from '../../grid/costs.js';
import type { System } from '../../grid/system.js';

export interface RoughHour {
  readonly unitMw: readonly number[];
  readonly productionCost: number;
  /** That of the dearest unit used. */
  readonly pricePerMwh: number;
  /** What the units, the stores, all water, imports and loads with a bid could give beyond net load. Below zero, no operator can avoid shedding. */
  readonly spareMw: number;
}

/** A dispatch that no policy has a part in: units in the order of their cost at full output, without any other limit. */
export function meritOrder(system: System): (conditions: Conditions) => RoughHour {
  const { units, hydro, storage } = system;
  const [order, hydroMw] = [meritList(system), steadyHydroMw(system)];
  const reservoirMw =
    sumOf(hydro, ({ maxMw }) => maxMw) +
    sumOf(storage, ({ powerMw }) => powerMw) +
    sumOf(system.trades, ({ importMw }) => importMw);
  return (conditions) => {
    const unitMw = units.map(() => 0);
    const netMw = netLoadMw(conditions);
    let [neededMw, spareMw, productionCost, pricePerMwh] = [netMw - hydroMw, reservoirMw - netMw, 0, 0];
    spareMw += sumOf(system.loads, ({ bidPrice }, load) =>
      bidPrice === undefined ? 0 : Math.max(0, conditions.loadMw[load]),
    );
    for (const { unit, maxMw, perMwh } of order) {
      if (!conditions.unitAvailable[unit]) continue;
      spareMw += maxMw;
      if (neededMw <= 0) continue;
      unitMw[unit] = Math.min(maxMw, neededMw);
      productionCost += unitMw[unit] * perMwh;
      pricePerMwh = perMwh;
      neededMw -= maxMw;
    }
    return { unitMw, productionCost, pricePerMwh, spareMw };
  };
}

export function meritList({ units }: System): { unit: number; maxMw: number; perMwh: number }[] {
  return units
    .map(({ costCurve, maxMw }, unit) => ({ unit, maxMw, perMwh: costPerHourAt(costCurve, maxMw) / (maxMw || 1) }))
    .sort((left, right) => left.perMwh - right.perMwh);
}

export function steadyHydroMw({ hydro }: System): number {
  return sumOf(hydro, ({ maxMw, dailyEnergyMwh }) => Math.min(maxMw, dailyEnergyMwh / HOURS_PER_DAY));
}
