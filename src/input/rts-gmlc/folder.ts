import { join } from 'node:path';
import { statIfAny } from '../files/paths.js';
import { formatPath, type Locate } from '../faults/input-error.js';
import type { InlineSystem } from '../system/schema.js';
import { readProduct, readStore } from './market.js';
import { Pointers } from './pointers.js';
import { readRows, type TableRow } from '../csv/row.js';
import { readThermalUnit } from './thermal-unit.js';
import type { Reading } from '../files/reading.js';

/** What each `Unit Type` of gen.csv becomes. */
const UNIT_TYPES = {
  units: ['CT', 'CC', 'STEAM', 'NUCLEAR'],
  wind: ['WIND'],
  renewables: ['PV', 'RTPV', 'HYDRO', 'ROR'],
  storage: ['STORAGE'],
  leftOut: ['CSP', 'SYNC_COND'],
};

/** The folder with the tables, given that folder, `RTS_Data` or the repository. */
export function findRtsGmlcTables(folder: string): string | undefined {
  return ['.', 'SourceData', 'RTS_Data/SourceData']
    .map((below) => join(folder, below))
    .find((candidate) => statIfAny(join(candidate, 'gen.csv')));
}

/** RTS-GMLC as published, in the inline form, so that it passes the same checks as any other system. */
export function readRtsGmlc(
  reading: Reading,
  folder: string,
  withProducts: boolean,
): { file: string; value: InlineSystem; locate: Locate } {
  const pointers = new Pointers(reading, folder);
  const generators = readGenerators(reading, join(folder, 'gen.csv'));
  const buses = readRows(reading, join(folder, 'bus.csv'), 'Bus ID');
  const linksFile = join(folder, 'dc_branch.csv');
  const rows = {
    ...generators,
    buses,
    loads: buses.filter((bus) => bus.number('MW Load') !== 0),
    lines: readRows(reading, join(folder, 'branch.csv'), 'UID'),
    reserves: withProducts ? readRows(reading, join(folder, 'reserves.csv'), 'Reserve Product') : [],
    links: statIfAny(linksFile) ? readRows(reading, linksFile, 'UID') : [],
  };

  const areaMw = new Map<string, number>();
  for (const bus of buses) areaMw.set(bus.text('Area'), (areaMw.get(bus.text('Area')) ?? 0) + bus.number('MW Load'));
  const ends = (row: TableRow): { id: string; from: string; to: string } => ({
    id: row.text('UID'),
    from: row.text('From Bus'),
    to: row.text('To Bus'),
  });
  const plant = (row: TableRow): { id: string; bus: string } & ReturnType<Pointers['series']> => ({
    id: row.text('GEN UID'),
    bus: row.text('Bus ID'),
    ...pointers.series(row.text('GEN UID'), 'PMax MW'),
  });
  const value: InlineSystem = {
    buses: buses.map((row) => ({ id: row.text('Bus ID'), area: row.text('Area') })),
    lines: rows.lines.map((row) => ({
      ...ends(row),
      reactancePu: row.number('X'),
      limitMw: row.number('Cont Rating'),
      emergencyLimitMw: row.optionalNumber('LTE Rating'),
      tapRatio: row.number('Tr Ratio') || 1,
      outagesPerYear: row.number('Perm OutRate'),
      repairHours: row.number('Duration') || undefined,
    })),
    links: rows.links.map((row) => ({ ...ends(row), limitMw: row.number('MW Load') })),
    units: rows.units.map(readThermalUnit),
    wind: rows.wind.map((row) => ({ ...plant(row), capacityMw: row.number('PMax MW') })),
    renewables: rows.renewables.map((row) => ({ ...plant(row), curtailable: row.text('Unit Type') === 'PV' })),
    storage: rows.storage.map((row) => readStore(folder, row)),
    reserves: rows.reserves.map((row) => readProduct(row, rows.units, pointers)),
    loads: rows.loads.map((row) => {
      const area = row.text('Area');
      const id = row.text('Bus ID');
      return { id, bus: id, ...pointers.series(area, 'MW Load', row.number('MW Load') / (areaMw.get(area) ?? NaN)) };
    }),
  };

  const locate: Locate = ([list, index, ...rest]) => {
    const row = (rows as Record<string, TableRow[] | undefined>)[list]?.[Number(index)];
    return row ? [row.place, formatPath(rest)].filter(Boolean).join(': ') : `${folder}: ${list}`;
  };
  reading.note(...describeOmissions(rows, pointers));
  return { file: pointers.file, value, locate };
}

function readGenerators(reading: Reading, file: string): Record<keyof typeof UNIT_TYPES, TableRow[]> {
  const rows = readRows(reading, file, 'GEN UID');
  const known = Object.values(UNIT_TYPES).flat();
  const stranger = rows.find((row) => !known.includes(row.text('Unit Type')));
  if (stranger)
    throw stranger.fault('Unit Type', `must be one of ${known.join(', ')}, not "${stranger.text('Unit Type')}"`);
  const ofKind = (types: string[]): TableRow[] => rows.filter((row) => types.includes(row.text('Unit Type')));
  const { units, wind, renewables, storage, leftOut } = UNIT_TYPES;
  return {
    units: ofKind(units),
    wind: ofKind(wind),
    renewables: ofKind(renewables),
    storage: ofKind(storage),
    leftOut: ofKind(leftOut),
  };
}

function describeOmissions(
  { units, leftOut, reserves }: Record<'units' | 'leftOut' | 'reserves', TableRow[]>,
  pointers: Pointers,
): string[] {
  const ids = (rows: TableRow[]): string => rows.map((row) => row.text('GEN UID')).join(', ');
  const stopping = units.filter((row) => row.optionalNumber('Non Fuel Shutdown Cost $'));
  const omitted = [
    ...(leftOut.length > 0 ? [`CSP and synchronous condensers (${ids(leftOut)})`] : []),
    ...(stopping.length > 0 ? [`shutdown costs (${ids(stopping)})`] : []),
    reserves.length > 0
      ? 'reserve from wind and solar plants, and real-time reserve requirements'
      : 'the reserve products (see market.reserveProducts)',
    'scheduled maintenance',
    'outages of hydro plants and the HVDC link',
  ];
  const missing = [...pointers.missingFiles].join(', ');
  return [
    `RTS-GMLC is read without: ${omitted.join('; ')}.`,
    ...(missing ? [`RTS-GMLC lacks ${missing}, so the day-ahead series stand in for those real-time ones.`] : []),
  ];
}
