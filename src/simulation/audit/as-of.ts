import type { Conditions } from '../../grid/conditions.js';
import type { System } from '../../grid/system.js';

/** The system with an hour's values written in, and nothing worked out from them. */
export function asOf(system: System, { hourly = [] }: Conditions): System {
  const lists = { ...system } as unknown as Record<string, object[]>;
  system.hourly.forEach(({ list, index, key }, field) => {
    if (lists[list] === system[list]) lists[list] = [...lists[list]];
    lists[list][index] = { ...lists[list][index], [key]: hourly[field] };
  });
  return lists as unknown as System;
}
