import type { ReserveProduct } from '../../grid/system.js';
import type { Faults } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { matches } from './overlay.js';
import type { SystemSpec } from './schema.js';

/** A unit may hold a product if it is among its `units` and in one of its `areas`, where those are given. Other plant must be named. */
export function readProducts(
  { reserves, units, storage, hydro, wind, renewables, buses = [] }: SystemSpec,
  usualShortageCost: number,
  faults: Faults,
): ReserveProduct[] {
  const known = {
    areas: new Set(buses.flatMap(({ area }) => area ?? [])),
    units: new Set([...units, ...storage, ...hydro, ...wind, ...renewables].map(({ id }) => id)),
  };
  const idsOf = (name: string): string[] =>
    known.units.has(name) ? [name] : name.includes('*') ? [...known.units].filter((id) => matches(name, id)) : [];
  const able = new Set(
    [...units, ...storage, ...hydro, ...wind, ...renewables.filter((own) => own.curtailable)].map(({ id }) => id),
  );
  const areaOf = new Map(buses.map(({ id, area }) => [id, area]));
  return reserves.map((product, index) => {
    for (const key of ['areas', 'units'] as const) {
      product[key]?.forEach((name, position) => {
        if (key === 'units' && known.units.has(name) && !able.has(name))
          faults.add(['reserves', index, key, position], `"${name}" is not curtailable, so it can hold no reserve`);
        if (key === 'units' ? idsOf(name).length > 0 : known.areas.has(name)) return;
        faults.add(
          ['reserves', index, key, position],
          `there is no ${key.slice(0, -1)} "${name}"${suggestNearest(name, known[key])}`,
        );
      });
    }
    const { id, direction, responseMinutes, offline, realTime } = product;
    const fault = (key: string, cause: string): void => faults.add(['reserves', index, key], cause);
    if (offline && direction === 'down') fault('offline', 'a unit that is off cannot turn down');
    const [named, areas] = [product.units?.flatMap(idsOf), product.areas].map((names) => names && new Set(names));
    const eligible = (plants: readonly { id: string; bus?: string }[], byDefault: boolean): number[] =>
      [...plants.keys()].filter((position) => {
        const { id, bus = buses.at(0)?.id ?? '' } = plants[position];
        return (named?.has(id) ?? byDefault) && (areas?.has(areaOf.get(bus) ?? '') ?? true);
      });
    // An id that a unit shares with other plant means the unit, and one that a store shares with a farm the store.
    const others = (plants: readonly { id: string; bus?: string }[], first: readonly { id: string }[]): number[] =>
      eligible(plants, false).filter((position) => !first.some(({ id }) => id === plants[position].id));
    return {
      id,
      direction,
      responseMinutes,
      offline,
      realTime,
      ...readShortage(product, usualShortageCost, fault),
      units: eligible(units, true),
      stores: others(storage, units),
      hydro: others(hydro, units),
      wind: others(wind, [...units, ...storage]),
      renewables: others(renewables, [...units, ...storage]).filter((plant) => renewables[plant].curtailable),
    };
  });
}

/** A step's MW say where it ends or, in a list that begins at 0, where it begins. The last price holds on, unless `shortageCost` does. */
function readShortage(
  { shortageCost, shortageCosts = [] }: SystemSpec['reserves'][number],
  usualCost: number,
  fault: (key: string, cause: string) => void,
): Pick<ReserveProduct, 'shortageCost' | 'shortageSteps'> {
  const costs = [...shortageCosts.map(([, cost]) => cost), ...(shortageCost === undefined ? [] : [shortageCost])];
  const edgesMw = shortageCosts.map(([mw]) => mw);
  if (edgesMw.some((mw, step) => step > 0 && mw <= edgesMw[step - 1]))
    fault('shortageCosts', 'the MW must rise from step to step');
  if (costs.some((cost, step) => step > 0 && cost < costs[step - 1]))
    fault('shortageCosts', 'a larger shortage cannot cost less');
  if (edgesMw[0] === 0 && shortageCost !== undefined)
    fault('shortageCost', 'the last of shortageCosts has no end, so leave this out');
  if (edgesMw[0] !== 0) edgesMw.unshift(0);
  const shortageSteps = costs.slice(0, -1).map((cost, step) => ({ widthMw: edgesMw[step + 1] - edgesMw[step], cost }));
  return { shortageCost: costs.at(-1) ?? usualCost, shortageSteps };
}
