import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { Line, Link, System, Unit } from '../../grid/system.js';
import { SingularNetworkError, topologyOf } from '../../grid/topology.js';
import type { Market } from '../../market/rules.js';
import { outageChain } from '../../uncertainty/outages.js';
import type { Faults, KeyPath } from '../faults/input-error.js';
import { readProducts } from './products.js';
import { suggestNearest } from '../faults/suggest.js';
import type { SystemSpec } from './schema.js';
import { readUnit, withCarbonPrice } from './units.js';

/** Lists that share a result file must not share an id. */
const ID_GROUPS = [
  ['buses'],
  ['lines', 'links'],
  ['units'],
  ['wind', 'renewables', 'hydro'],
  ['storage'],
  ['loads'],
  ['reserves'],
] as const;

/** The system that the inline form describes, with what one entry alone cannot show checked. */
export function readInlineSystem(
  spec: SystemSpec,
  market: Pick<Market, 'carbonPrice' | 'reserveShortfallCost'>,
  faults: Faults,
): System {
  checkIds(spec, faults);
  const buses = spec.buses ?? [{ id: 'system' }];
  const positions = new Map(buses.map(({ id }, position) => [id, position]));
  const findBus = (id: string | undefined, path: KeyPath): number => {
    const position = id === undefined ? (buses.length === 1 ? 0 : undefined) : positions.get(id);
    if (position !== undefined) return position;
    const unknown = (name: string): string => `there is no bus "${name}"${suggestNearest(name, positions.keys())}`;
    faults.add(path, id === undefined ? 'this key is required in a system with several buses' : unknown(id));
    return -1;
  };
  const readBranch = ({ id, from, to, limitMw }: SystemSpec['lines' | 'links'][number], path: KeyPath): Link => {
    if (from === to) faults.add([...path, 'to'], `both ends are at bus "${to}"`);
    return {
      id,
      from: findBus(from, [...path, 'from']),
      to: findBus(to, [...path, 'to']),
      limitMw: limitMw ?? Infinity,
    };
  };

  const system: System = {
    baseMva: spec.baseMva,
    buses,
    lines: spec.lines.map((line, i) => ({
      ...line,
      ...readBranch(line, ['lines', i]),
      emergencyLimitMw: line.emergencyLimitMw ?? line.limitMw ?? Infinity,
    })),
    links: spec.links.map((link, i) => readBranch(link, ['links', i])),
    units: spec.units
      .map((unit, i) =>
        readUnit(unit, findBus(unit.bus, ['units', i, 'bus']), (key, cause) => faults.add(['units', i, key], cause)),
      )
      .map((unit) => withCarbonPrice(unit, market.carbonPrice)),
    wind: spec.wind.map(({ id, bus, capacityMw }, i) => ({ id, bus: findBus(bus, ['wind', i, 'bus']), capacityMw })),
    renewables: spec.renewables.map(({ id, bus, curtailable }, i) => ({
      id,
      bus: findBus(bus, ['renewables', i, 'bus']),
      curtailable,
    })),
    hydro: spec.hydro.map((plant, i) => ({ ...plant, bus: findBus(plant.bus, ['hydro', i, 'bus']) })),
    storage: spec.storage.map((store, i) => ({ ...store, bus: findBus(store.bus, ['storage', i, 'bus']) })),
    reserves: readProducts(spec, market.reserveShortfallCost, faults),
    loads: spec.loads.map(({ id, bus }, i) => ({ id, bus: findBus(bus, ['loads', i, 'bus']) })),
  };
  checkLimits(system, faults);
  system.units.forEach((unit, i) =>
    checkOutages(unit, unit.forcedOutageRate, ['units', i, 'forcedOutageRate'], faults),
  );
  system.lines.forEach((line, i) => checkOutages(line, line.outagesPerYear, ['lines', i, 'outagesPerYear'], faults));
  // Only negative reactances can cancel.
  const isWhole = system.lines.every(({ from, to }) => from >= 0 && to >= 0 && from !== to);
  if (isWhole && system.lines.some(({ reactancePu }) => reactancePu < 0)) checkNetwork(system, faults);
  return system;
}

function checkIds(spec: SystemSpec, faults: Faults): void {
  for (const lists of ID_GROUPS) {
    const owners = new Map<string, string>();
    for (const list of lists) {
      spec[list]?.forEach(({ id }, index) => {
        const owner = owners.get(id);
        if (owner) faults.add([list, index, 'id'], `duplicate id "${id}", which ${owner} already has`);
        else owners.set(id, `${list}[${index}]`);
      });
    }
  }
}

function checkLimits({ lines, hydro, storage }: System, faults: Faults): void {
  lines.forEach(({ limitMw, emergencyLimitMw }, i) => {
    if (limitMw < Infinity && emergencyLimitMw < limitMw)
      faults.add(['lines', i, 'emergencyLimitMw'], `${emergencyLimitMw} is below the limitMw of ${limitMw}`);
  });
  hydro.forEach(({ minMw, maxMw, dailyEnergyMwh }, i) => {
    if (minMw > maxMw) faults.add(['hydro', i, 'minMw'], `${minMw} is above the plant's maxMw of ${maxMw}`);
    if (dailyEnergyMwh < HOURS_PER_DAY * minMw)
      faults.add(['hydro', i, 'dailyEnergyMwh'], `${dailyEnergyMwh} is less than a day at minMw takes`);
  });
  storage.forEach(({ initialMwh, energyMwh }, i) => {
    if (initialMwh > energyMwh)
      faults.add(['storage', i, 'initialMwh'], `${initialMwh} is above the store's energyMwh of ${energyMwh}`);
  });
}

function checkOutages(item: Unit | Line, rate: number, path: KeyPath, faults: Faults): void {
  if (rate === 0) return;
  const { unavailability, failureChance } = outageChain(item);
  if (item.repairHours === undefined) faults.add(path, 'outages need repairHours too');
  else if (unavailability >= 1 || failureChance > 1) {
    faults.add(path, `${rate} with repairHours ${item.repairHours} leaves less than an hour between outages`);
  }
}

function checkNetwork(system: System, faults: Faults): void {
  try {
    topologyOf(
      system,
      system.lines.map(() => true),
    );
  } catch (error) {
    if (!(error instanceof SingularNetworkError)) throw error;
    faults.add(['lines'], error.message);
  }
}
