import type { Limit, System, Term } from '../../grid/system.js';
import type { Faults } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { constantOr } from './fields.js';
import { matches } from './overlay.js';
import type { SystemSpec } from './schema.js';

/** An id that several have means the first of them. */
const LISTS = ['units', 'wind', 'renewables', 'hydro', 'storage', 'trades'] as const;

type Plant = Omit<Term, 'factor'> & { readonly id: string };

/** A plant's own id goes before a pattern, and a later pattern before an earlier one. */
export function readLimits(
  specs: SystemSpec['limits'],
  system: Pick<System, Term['list']>,
  valueOfLostLoad: number,
  faults: Faults,
): Limit[] {
  const plants = LISTS.flatMap((list) => system[list].map(({ id }, index): Plant => ({ id, list, index })));
  const byId = new Map(plants.toReversed().map((plant) => [plant.id, plant]));
  return specs.map(({ id, sum, of, per, perLoad, violationCost = valueOfLostLoad, ...bounds }, limit) => {
    const factors = new Map<Plant, number>();
    const entries = Object.entries(of);
    for (const [name, factor] of [false, true].flatMap((isId) => entries.filter(([own]) => byId.has(own) === isId))) {
      const own = byId.get(name);
      const named = own ? [own] : name.includes('*') ? plants.filter((plant) => matches(name, plant.id)) : [];
      const counted = named.filter((plant) => !whyNotCounted(system, sum, plant));
      for (const plant of counted) factors.set(plant, factor);
      const fault = (cause: string): void => faults.add(['limits', limit, 'of', name], cause);
      if (named.length === 0) fault(`there is no plant "${name}"${suggestNearest(name, byId.keys())}`);
      else if (counted.length === 0 && factor !== 0) fault(`"${named[0].id}" ${whyNotCounted(system, sum, named[0])}`);
    }
    const [min, max] = [constantOr(bounds.min ?? -Infinity, -Infinity), constantOr(bounds.max ?? Infinity, Infinity)];
    if (min > max) faults.add(['limits', limit, 'min'], `${min} is above the limit's max of ${max}`);
    const terms = plants.flatMap((plant) => {
      const factor = factors.get(plant);
      return factor ? [{ list: plant.list, index: plant.index, factor }] : [];
    });
    return { id, sum, terms, min, max, per, perLoad, violationCost };
  });
}

function whyNotCounted({ units }: Pick<System, 'units'>, sum: Limit['sum'], { list, index }: Plant): string | false {
  if (sum === 'mw') return false;
  if (list !== 'units') return `is no unit, and only units count in a sum of ${sum}`;
  const unit = units[index];
  if (sum === 'fuelMmbtu') return !unit.heat && 'has no heatRate or heatCurve, and so burns nothing';
  const isKnown = (unit.co2TonnesPerMwh ?? unit.heat?.co2TonnesPerMmbtu) !== undefined;
  return sum === 'co2Tonnes' && !isKnown && 'has neither co2TonnesPerMwh nor a fuel with co2TonnesPerMmbtu';
}
