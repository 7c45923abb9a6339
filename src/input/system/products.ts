import type { ReserveProduct } from '../../grid/system.js';
import type { Faults } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import type { SystemSpec } from './schema.js';

/** A unit may hold a product if it is among its `units` and in one of its `areas`, where those are given. */
export function readProducts(
  { reserves, units, buses = [] }: SystemSpec,
  usualShortageCost: number,
  faults: Faults,
): ReserveProduct[] {
  const known = { areas: new Set(buses.flatMap(({ area }) => area ?? [])), units: new Set(units.map(({ id }) => id)) };
  const areaOf = new Map(buses.map(({ id, area }) => [id, area]));
  return reserves.map((product, index) => {
    for (const key of ['areas', 'units'] as const) {
      product[key]?.forEach((name, position) => {
        if (known[key].has(name)) return;
        faults.add(
          ['reserves', index, key, position],
          `there is no ${key.slice(0, -1)} "${name}"${suggestNearest(name, known[key])}`,
        );
      });
    }
    const { id, direction, responseMinutes, shortageCost = usualShortageCost } = product;
    const [named, areas] = [product.units, product.areas].map((names) => names && new Set(names));
    const isEligible = (unit: SystemSpec['units'][number]): boolean =>
      (named?.has(unit.id) ?? true) && (areas?.has(areaOf.get(unit.bus ?? buses.at(0)?.id ?? '') ?? '') ?? true);
    return {
      id,
      direction,
      responseMinutes,
      shortageCost,
      units: [...units.keys()].filter((unit) => isEligible(units[unit])),
    };
  });
}
