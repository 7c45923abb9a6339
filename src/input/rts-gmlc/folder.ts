import { join } from 'node:path';
import { statIfAny } from '../files/paths.js';
import { about } from '../faults/about.js';
import { Faults, type Locate } from '../faults/input-error.js';
import type { InlineSystem, Wanted } from '../system/schema.js';
import { productsHeldInRealTime, readProduct, readStore } from './market.js';
import { Pointers } from './pointers.js';
import { locateRows, readRows, type TableRow } from '../csv/row.js';
import { readFuel, readThermalUnit } from './thermal-unit.js';
import type { Reading } from '../files/reading.js';
import { readInitialStatus } from './initial-status.js';
import { readFarm, readRenewable } from './renewables.js';

/** What each `Unit Type` of gen.csv becomes. */
const UNIT_TYPES = {
  units: ['CT', 'CC', 'STEAM', 'NUCLEAR'],
  wind: ['WIND'],
  renewables: ['PV', 'RTPV', 'HYDRO', 'ROR'],
  storage: ['STORAGE'],
  leftOut: ['CSP', 'SYNC_COND'],
};
type Kind = keyof typeof UNIT_TYPES;

/** The folder with the tables, given that folder, `RTS_Data` or the repository. */
export function findRtsGmlcTables(folder: string): string | undefined {
  return ['.', 'SourceData', 'RTS_Data/SourceData']
    .map((below) => join(folder, below))
    .find((candidate) => statIfAny(join(candidate, 'gen.csv')));
}

/** A folder in RTS-GMLC's form, which is Prescient's too, in the inline form, to pass the same checks as any other. */
export function readRtsGmlc(
  reading: Reading,
  folder: string,
  wanted: Wanted,
): { file: string; value: InlineSystem; locate: Locate } {
  const faults = new Faults(() => folder);
  const table = (name: string, key?: string): TableRow[] =>
    faults.attempt(() => readRows(reading, join(folder, name), key, { faults })) ?? [];
  const ifAny = (name: string, key?: string): TableRow[] => (statIfAny(join(folder, name)) ? table(name, key) : []);
  const pointers = faults.attempt(() => new Pointers(reading, folder, faults));
  const [generators, buses] = [table('gen.csv', 'GEN UID'), table('bus.csv', 'Bus ID')];
  const products = ifAny('reserves.csv', 'Reserve Product');
  const kinds = byKind(generators);
  const isListed = (row: TableRow): boolean => wanted.fuels.includes(row.text('Fuel'));
  const fuelRows = new Map(kinds.units.map((row) => [row.text('Fuel'), row]));
  const rows = {
    ...kinds,
    buses,
    loads: buses.filter((bus) => bus.number('MW Load') !== 0),
    lines: table('branch.csv', 'UID'),
    reserves: wanted.products ? products : [],
    links: ifAny('dc_branch.csv', 'UID'),
    fuels: [...fuelRows.values()],
  };
  if (!pointers) throw faults.toError();

  const ends = (row: TableRow): { id: string; from: string; to: string } => ({
    id: row.text('UID'),
    from: row.text('From Bus'),
    to: row.text('To Bus'),
  });
  const initialOf = readInitialStatus(ifAny('initial_status.csv'), generators.map(idOf));
  const reservoirs = rows.storage.length > 0 ? table('storage.csv', 'GEN UID') : [];
  const held = productsHeldInRealTime(wanted.products ? ifAny('simulation_objects.csv', 'Simulation_Parameters') : []);
  const value: InlineSystem = {
    buses: buses.map((row) => ({ id: row.text('Bus ID'), area: row.text('Area') })),
    lines: rows.lines.map((row) => ({
      ...ends(row),
      reactancePu: row.number('X'),
      limitMw: row.number('Cont Rating') || undefined,
      emergencyLimitMw: row.optionalNumber('LTE Rating') || undefined,
      tapRatio: row.optionalNumber('Tr Ratio') || 1,
      outagesPerYear: row.optionalNumber('Perm OutRate'),
      repairHours: row.optionalNumber('Duration') || undefined,
    })),
    links: rows.links.map((row) => ({ ...ends(row), limitMw: row.number('MW Load') })),
    units: rows.units.map((row) => ({
      ...readThermalUnit(row, readFuel(fuelRows.get(row.text('Fuel')) ?? row), isListed(row)),
      availableMw: pointers.dayAhead(idOf(row), 'PMax MW'),
      initial: initialOf(idOf(row)),
    })),
    fuels: rows.fuels.map(readFuel),
    wind: rows.wind.map((row) => readFarm(row, pointers)),
    renewables: rows.renewables.map((row) => readRenewable(row, pointers)),
    storage: rows.storage.flatMap((row) => faults.attempt(() => readStore(row, reservoirs)) ?? []),
    reserves: rows.reserves.map((row) => readProduct(row, rows.units, pointers, held)),
    loads: readLoads(rows.loads, pointers),
  };
  const leftOut = new Set([...rows.leftOut.map(idOf), ...products.map((row) => row.text('Reserve Product'))]);
  const unread = pointers.unread((row) => leftOut.has(row.text('Object')) || row.text('Object').includes('_CSP_'));
  faults.throwIfAny();
  reading.note(
    ...describeOmissions(folder, rows, products, pointers),
    ...about(unread, `These series of ${pointers.file} are not read`),
    ...about(
      rows.units
        .filter(
          (row) =>
            isListed(row) &&
            row.number('Fuel Price $/MMBTU') !== value.fuels?.find(({ id }) => id === row.text('Fuel'))?.price,
        )
        .map((row) => ({ id: idOf(row) })),
      "These units have a price of their own in gen.csv, and now pay their fuel's",
    ),
  );
  return { file: pointers.file, value, locate: locateRows(folder, rows) };
}

function idOf(row: TableRow): string {
  return row.text('GEN UID');
}

/** As in Prescient, a type of any other name burns fuel, if it has a heat rate. */
function byKind(rows: readonly TableRow[]): Record<Kind, TableRow[]> {
  const kinds: Record<Kind, TableRow[]> = { units: [], wind: [], renewables: [], storage: [], leftOut: [] };
  for (const row of rows) {
    const type = row.text('Unit Type');
    const kind = (Object.keys(kinds) as Kind[]).find((each) => UNIT_TYPES[each].includes(type));
    if (kind ?? row.optionalNumber('HR_avg_0')) kinds[kind ?? 'units'].push(row);
    else row.refuse('Unit Type', `must be one of ${Object.values(UNIT_TYPES).flat().join(', ')}, not "${type}"`);
  }
  return kinds;
}

/** A bus takes its share of the series of its area or, if that has none, of its zone. */
function readLoads(buses: readonly TableRow[], pointers: Pointers): InlineSystem['loads'] {
  const regions = buses.map(
    (row) =>
      [row.text('Area'), row.optionalText('Zone')].find((name) => name && pointers.has(name, 'MW Load')) ??
      row.text('Area'),
  );
  const regionMw = new Map<string, number>();
  buses.forEach((row, bus) => regionMw.set(regions[bus], (regionMw.get(regions[bus]) ?? 0) + row.number('MW Load')));
  return buses.map((row, bus) => {
    const [id, share] = [row.text('Bus ID'), row.number('MW Load') / (regionMw.get(regions[bus]) ?? NaN)];
    return { id, bus: id, ...pointers.series(regions[bus], 'MW Load', share) };
  });
}

function describeOmissions(
  folder: string,
  { units, leftOut, reserves, links }: Record<'units' | 'leftOut' | 'reserves' | 'links', TableRow[]>,
  products: readonly TableRow[],
  pointers: Pointers,
): string[] {
  const hasOutages = units.some((row) => row.optionalText('FOR'));
  const omitted = [
    leftOut.length > 0 && `CSP and synchronous condensers (${leftOut.map(idOf).join(', ')})`,
    reserves.length > 0 && 'reserve from wind and solar plants, and real-time reserve requirements',
    products.length > reserves.length && 'the reserve products (see market.reserveProducts)',
    units.some((row) => row.optionalText('Scheduled Maint Weeks')) && 'scheduled maintenance',
    hasOutages && `outages of hydro plants${links.length > 0 ? ' and the HVDC link' : ''}`,
  ].filter(Boolean);
  const missing = [...pointers.missingFiles].join(', ');
  return [
    omitted.length > 0 && `${folder} is read without: ${omitted.join('; ')}.`,
    missing && `${folder} lacks ${missing}, so the day-ahead series stand in for those real-time ones.`,
    !hasOutages && `${folder} has no column FOR, so its units never fail unless an overlay gives them outage rates.`,
  ].filter((note) => typeof note === 'string' && note !== '') as string[];
}
