import { join } from 'node:path';
import { locateRows } from '../csv/row.js';
import type { Locate } from '../faults/input-error.js';
import { statIfAny } from '../files/paths.js';
import type { Reading } from '../files/reading.js';
import { addBranches } from './branches.js';
import { addGenerator } from './generators.js';
import { Network } from './network.js';
import { addStorageUnit, addStore } from './storage.js';

const ELECTRIC = /^(ac|dc|elec(tricity)?|power|(low|medium|high) voltage)$/i;

export function isPypsaFolder(folder: string): boolean {
  const has = (name: string): boolean => statIfAny(join(folder, `${name}.csv`)) !== undefined;
  return has('buses') && !has('units') && ['network', 'snapshots', 'generators'].some(has);
}

/** A folder from `export_to_csv_folder`, in the inline form. */
export function readPypsa(reading: Reading, folder: string): { file: string; value: unknown; locate: Locate } {
  const network = new Network(reading, folder);
  const buses = network.components('buses');
  for (const bus of buses) {
    const carrier = bus.row.optionalText('carrier') ?? 'AC';
    if (!ELECTRIC.test(carrier))
      bus.row.refuse(
        'carrier',
        `bus "${bus.id}" carries ${carrier}, and other carriers than electricity are not modelled`,
      );
    bus.add('buses', { id: bus.id, area: bus.row.optionalText('country') });
  }
  for (const [name, cause] of [
    ['investment_periods', 'investment periods are not modelled; export one period'],
    ['scenarios', 'a network with scenarios is not read; export one scenario'],
  ])
    for (const { place } of network.table(name).slice(0, 1)) network.faults.within(() => place).add([], cause);
  for (const constraint of network.components('global_constraints')) constraint.warn('are not modelled');

  addBranches(network, buses);
  network.components('generators').forEach(addGenerator);
  const storageUnits = network.components('storage_units');
  storageUnits.forEach(addStorageUnit);
  for (const store of network.components('stores'))
    addStore(
      store,
      storageUnits.map(({ id }) => id),
    );
  for (const load of network.components('loads')) {
    const forecastMw = load.series('p_set', 0, -load.number('sign', -1));
    load.add('loads', { id: load.id, bus: load.row.text('bus'), forecastMw });
  }
  network.faults.throwIfAny();
  reading.note(
    `${folder} has no outage rates. Unless an overlay gives them, those of its units are assumed by carrier and size, and ` +
      'lines never fail. "windlass convert" shows the figures.',
    ...network.notes(),
  );
  return { file: join(folder, 'network.csv'), value: network.entries, locate: locateRows(folder, network.origins) };
}
