import { LOAD } from './load.js';
import type { Quantity, QuantityKey } from './quantity.js';
import { RENEWABLES } from './renewables.js';
import { WIND } from './wind.js';

/**
 * The list of what is uncertain. Whatever makes weather goes through it, so none can leave a quantity out. Sums follow
 * its order, so a new entry belongs at the end.
 */
export function byQuantity<Value>(make: (quantity: Quantity, key: QuantityKey) => Value): Record<QuantityKey, Value> {
  return {
    windMw: make(WIND, 'windMw'),
    loadMw: make(LOAD, 'loadMw'),
    renewableMw: make(RENEWABLES, 'renewableMw'),
  };
}

export const QUANTITIES: readonly Quantity[] = Object.values(byQuantity((quantity) => quantity));
