import { startMmbtuOf } from '../../grid/costs.js';
import type { Branch, System, Unit } from '../../grid/system.js';
import type { InlineUnit } from './schema.js';

/** The system as a user would write it, with defaults spelled out and series left out or at their usual value. */
export function toInlineForm(system: System): Record<string, unknown> {
  const busId = (bus: number): string => system.buses[bus].id;
  const atBus = (item: { bus: number }): object => ({ ...item, bus: busId(item.bus), inService: undefined });
  const branch = (item: Branch): object => ({
    ...item,
    from: busId(item.from),
    to: busId(item.to),
    limitMw: unlessInfinite(item.limitMw),
  });
  return {
    baseMva: system.baseMva,
    buses: system.buses,
    lines: system.lines.map((line) => ({ ...branch(line), emergencyLimitMw: unlessInfinite(line.emergencyLimitMw) })),
    links: system.links.map(branch),
    units: system.units.map((unit) =>
      toInlineUnit(
        unit,
        busId(unit.bus),
        unit.heat ? system.fuels[unit.heat.fuel].price - (unit.heat.includedPrice ?? 0) : 0,
      ),
    ),
    wind: system.wind.map(atBus),
    renewables: system.renewables.map(atBus),
    hydro: system.hydro.map(atBus),
    storage: system.storage.map(atBus),
    reserves: system.reserves.map(({ stores, hydro, wind, renewables, shortageSteps, ...product }) => {
      let edgeMw = 0;
      return {
        ...product,
        units: [
          ...product.units.map((i) => system.units[i]),
          ...stores.map((i) => system.storage[i]),
          ...hydro.map((i) => system.hydro[i]),
          ...wind.map((i) => system.wind[i]),
          ...renewables.map((i) => system.renewables[i]),
        ].map(({ id }) => id),
        shortageCosts:
          shortageSteps.length > 0 ? shortageSteps.map(({ widthMw, cost }) => [(edgeMw += widthMw), cost]) : undefined,
      };
    }),
    loads: system.loads.map(atBus),
    fuels: system.fuels,
    trades: system.trades.map(atBus),
    interfaces: system.interfaces.map(({ branches, minMw, maxMw, ...rest }) => ({
      ...rest,
      lines: Object.fromEntries(branches.map(({ equipment, index, factor }) => [system[equipment][index].id, factor])),
      minMw: unlessInfinite(minMw),
      maxMw: unlessInfinite(maxMw),
    })),
    limits: system.limits.map(({ terms, min, max, ...rest }) => ({
      ...rest,
      of: Object.fromEntries(terms.map(({ list, index, factor }) => [system[list][index].id, factor])),
      min: unlessInfinite(min),
      max: unlessInfinite(max),
    })),
  };
}

function toInlineUnit(unit: Unit, bus: string, fuelPrice: number): InlineUnit {
  const { id, fuel, minMw, maxMw, minUpHours, minDownHours, startupMw, shutdownMw, fast, mustRun } = unit;
  const { noticeHours, forcedOutageRate, repairHours, co2TonnesPerMwh, initial, heat, stopCost } = unit;
  return {
    id,
    bus,
    fuel,
    minMw,
    maxMw,
    costCurve: unit.costCurve.map(({ mw, costPerHour }, point) => [
      mw,
      costPerHour - fuelPrice * (heat?.curve[point].costPerHour ?? 0),
    ]),
    heatCurve: heat?.curve.map(({ mw, costPerHour }) => [mw, costPerHour]),
    startFuelMmbtu: unit.startCosts.some(({ moreMmbtu }) => moreMmbtu)
      ? unit.startCosts.map((step) => [step.hoursOff, startMmbtuOf(unit, step)])
      : heat?.startMmbtu,
    includedFuelPrice: heat?.includedPrice,
    stopCost,
    startCosts: unit.startCosts.map((step) => [
      step.hoursOff,
      Math.max(0, step.cost - fuelPrice * startMmbtuOf(unit, step)),
    ]),
    rampMwPerHour: unlessInfinite(unit.rampUpMwPerHour),
    rampDownMwPerHour: unit.rampDownMwPerHour === unit.rampUpMwPerHour ? undefined : unit.rampDownMwPerHour,
    minUpHours,
    minDownHours,
    startupMw,
    shutdownMw,
    fast,
    mustRun,
    noticeHours,
    startMinutes: unit.startMinutes,
    forcedOutageRate,
    repairHours,
    co2TonnesPerMwh,
    co2TonnesPerMmbtu: heat?.co2TonnesPerMmbtu,
    initial,
  };
}

function unlessInfinite(limit: number): number | undefined {
  return Number.isFinite(limit) ? limit : undefined;
}
