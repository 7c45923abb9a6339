import type { Link, System, Unit } from '../../grid/system.js';
import type { InlineUnit } from './schema.js';

/** The system as a user would write it, with defaults spelled out and series left out. */
export function toInlineForm(system: System): Record<string, unknown> {
  const busId = (bus: number): string => system.buses[bus].id;
  const atBus = (item: { bus: number }): object => ({ ...item, bus: busId(item.bus) });
  const branch = (item: Link): object => ({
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
    units: system.units.map((unit) => toInlineUnit(unit, busId(unit.bus))),
    wind: system.wind.map(atBus),
    renewables: system.renewables.map(atBus),
    hydro: system.hydro.map(atBus),
    storage: system.storage.map(atBus),
    reserves: system.reserves.map((product) => ({
      ...product,
      units: product.units.map((unit) => system.units[unit].id),
    })),
    loads: system.loads.map(atBus),
  };
}

function toInlineUnit(unit: Unit, bus: string): InlineUnit {
  const { id, fuel, minMw, maxMw, minUpHours, minDownHours, startupMw, shutdownMw, fast, mustRun } = unit;
  const { noticeHours, forcedOutageRate, repairHours, co2TonnesPerMwh, initial } = unit;
  return {
    id,
    bus,
    fuel,
    minMw,
    maxMw,
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => [mw, costPerHour]),
    startCosts: unit.startCosts.map(({ hoursOff, cost }) => [hoursOff, cost]),
    rampMwPerHour: unlessInfinite(unit.rampUpMwPerHour),
    minUpHours,
    minDownHours,
    startupMw,
    shutdownMw,
    fast,
    mustRun,
    noticeHours,
    forcedOutageRate,
    repairHours,
    co2TonnesPerMwh,
    initial,
  };
}

function unlessInfinite(limit: number): number | undefined {
  return Number.isFinite(limit) ? limit : undefined;
}
