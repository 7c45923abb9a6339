import { join } from 'node:path';
import type { InlineSystem } from '../system/schema.js';
import type { Pointers } from './pointers.js';
import { readRows, type TableRow } from '../csv/row.js';

const MWH_PER_GWH = 1000;

type Listed<Key extends 'storage' | 'reserves'> = NonNullable<InlineSystem[Key]>[number];

/** A row of gen.csv and its head reservoir in storage.csv. The round trip's loss is split evenly between its halves. */
export function readStore(folder: string, row: TableRow): Listed<'storage'> {
  const id = row.text('GEN UID');
  const head = readRows(row.table.reading, join(folder, 'storage.csv'), 'GEN UID').find(
    (other) => other.text('GEN UID') === id && other.text('position') === 'head',
  );
  if (!head) throw row.fault('GEN UID', `storage.csv has no head reservoir for "${id}"`);
  const efficiency = Math.sqrt(row.number('Storage Roundtrip Efficiency') / 100);
  return {
    id,
    bus: row.text('Bus ID'),
    powerMw: row.number('PMax MW'),
    energyMwh: MWH_PER_GWH * head.number('Max Volume GWh'),
    initialMwh: MWH_PER_GWH * head.number('Initial Volume GWh'),
    chargeEfficiency: efficiency,
    dischargeEfficiency: efficiency,
  };
}

/** A row of reserves.csv. `units` are the rows of gen.csv that burn fuel. */
export function readProduct(row: TableRow, units: readonly TableRow[], pointers: Pointers): Listed<'reserves'> {
  const id = row.text('Reserve Product');
  const listIn = (column: string): string[] =>
    row
      .text(column)
      .replace(/[()]/g, '')
      .split(',')
      .map((item) => item.trim());
  const categories = listIn('Eligible Device SubCategories');
  return {
    id,
    direction: row.text('Direction').toLowerCase() as 'up' | 'down',
    responseMinutes: row.number('Timeframe (sec)') / 60,
    requirementMw: pointers.dayAhead(id, 'Requirement') ?? row.number('Requirement (MW)'),
    areas: listIn('Eligible Regions'),
    units: units.filter((unit) => categories.includes(unit.text('Category'))).map((unit) => unit.text('GEN UID')),
  };
}
