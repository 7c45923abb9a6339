import type { InlineEntry } from '../system/schema.js';
import type { Pointers } from './pointers.js';
import type { TableRow } from '../csv/row.js';

const MWH_PER_GWH = 1000;

/** A row of gen.csv and its head reservoir in storage.csv. The round trip's loss is split evenly between its halves. */
export function readStore(row: TableRow, reservoirs: readonly TableRow[]): InlineEntry<'storage'> {
  const id = row.text('GEN UID');
  const head = reservoirs.find(
    (other) => other.text('GEN UID') === id && (other.optionalText('position') ?? 'head') === 'head',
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

/** Prescient's folders say all in a product's name, such as `Spin_Up_R1`: its kind, its direction and its area. */
const PRODUCT_NAME = /^((Spin|Reg|Flex)_(Up|Down))(?:_R(.+))?$/;
const RESPONSE_MINUTES: Readonly<Record<string, number>> = { Reg: 5, Spin: 10, Flex: 20 };

/** A row of reserves.csv. `units` are the rows of gen.csv that burn fuel, and `held` the kinds that real time holds. */
export function readProduct(
  row: TableRow,
  units: readonly TableRow[],
  pointers: Pointers,
  held: readonly string[] | undefined,
): InlineEntry<'reserves'> {
  const id = row.text('Reserve Product');
  const [, kind = id, service, direction, area] = PRODUCT_NAME.exec(id) ?? [];
  const isNameEnough = (column: string): boolean => service !== undefined && !row.optionalText(column);
  const categories = listIn(row, 'Eligible Device SubCategories');
  return {
    id,
    direction: (isNameEnough('Direction') ? direction : row.text('Direction')).toLowerCase() as 'up' | 'down',
    responseMinutes: isNameEnough('Timeframe (sec)') ? RESPONSE_MINUTES[service] : row.number('Timeframe (sec)') / 60,
    requirementMw: pointers.dayAhead(id, 'Requirement') ?? row.number('Requirement (MW)'),
    areas: listIn(row, 'Eligible Regions') ?? (area ? [area] : undefined),
    units:
      categories &&
      units.filter((unit) => categories.includes(unit.text('Category'))).map((unit) => unit.text('GEN UID')),
    realTime: held && !held.includes(kind) && !held.includes(id) ? false : undefined,
  };
}

/** From the rows of simulation_objects.csv. Undefined if they do not say. */
export function productsHeldInRealTime(rows: readonly TableRow[]): string[] | undefined {
  const row = rows.find((each) => each.text('Simulation_Parameters') === 'Reserve_Products');
  return row && (listIn(row, 'REAL_TIME') ?? []);
}

function listIn(row: TableRow, column: string): string[] | undefined {
  return row
    .optionalText(column)
    ?.replace(/[()]/g, '')
    .split(',')
    .map((item) => item.trim());
}
