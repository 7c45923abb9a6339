import type { TableRow } from '../csv/row.js';
import { suggestNearest } from '../faults/suggest.js';
import type { InlineUnit } from '../system/schema.js';

/** Prescient's initial_status.csv has a column for each unit: hours online (negative: offline), and below that MW. */
export function readInitialStatus(
  rows: readonly TableRow[],
  generators: readonly string[],
): (id: string) => InlineUnit['initial'] {
  const [status, output] = [rows.at(0), rows.at(1)];
  for (const name of status?.table.names ?? [])
    if (!generators.includes(name)) status?.refuse(name, `gen.csv has no such unit${suggestNearest(name, generators)}`);
  return (id) => {
    const hours = status?.optionalNumber(id);
    if (hours === 0) status?.refuse(id, 'must be the hours online, or minus the hours offline, and so not 0');
    return hours === undefined
      ? undefined
      : { online: hours > 0, hours: Math.abs(hours), mw: output?.optionalNumber(id) };
  };
}
