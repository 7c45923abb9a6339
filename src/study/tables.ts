import { stringify } from 'csv-stringify/sync';
import { sumOf } from '../grid/arrays.js';
import { formatDate, formatTime } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import { ACCOUNT_NAMES, LATER_ACCOUNT_NAMES } from '../market/accounts.js';
import { suppliersOf } from '../market/settlement.js';
import type { DaySettled, IntervalCleared } from '../simulation/events.js';
import type { DayRecord } from './day-record.js';
import { trialTotalsOf } from './statistics/expected.js';

type Cell = string | number | boolean | null | undefined;

/** One day's part of a CSV file. */
export interface TableChunk {
  readonly file: string;
  readonly header: string;
  readonly rows: string;
}

const DAILY_COLUMNS = new Set([
  ...(['date', 'totalCost', 'dayAheadCost', 'dayAheadBound', 'shedMwh', 'windAvailableMwh'] as const),
  ...(['windCurtailedMwh', 'commitSeconds', ...ACCOUNT_NAMES.slice(0, -LATER_ACCOUNT_NAMES.length)] as const),
  ...(['gap', 'realTimeGap', 'missedGaps', 'timeLimitsHit', 'dispatchSeconds'] as const),
]);

interface DetailTable {
  readonly columns: readonly string[];
  rows(system: System, interval: IntervalCleared): Cell[][];
}

const DETAIL_TABLES: Readonly<Record<string, DetailTable>> = {
  'units.csv': {
    columns: ['unit', 'available', 'online', 'mw', 'dayAheadOnline', 'dayAheadMw', 'reserveUpMw', 'reserveDownMw'],
    rows: ({ units, reserves }, { actual, realTime, dayAhead }) =>
      units.map(({ id }, unit) => [
        ...[id, actual.unitAvailable[unit], realTime.online[unit], realTime.unitMw[unit]],
        ...[dayAhead.online[unit], dayAhead.unitMw[unit]],
        ...['up', 'down'].map((way) =>
          sumOf(reserves, ({ direction }, i) => (direction === way ? realTime.heldMw[i][unit] : 0)),
        ),
      ]),
  },
  'renewables.csv': {
    columns: ['id', 'forecastMw', 'availableMw', 'mw', 'commitmentRatio'],
    rows: ({ wind, renewables, hydro }, { forecast, actual, dayAhead, realTime, windRatios }) => [
      ...wind.map(({ id }, i) => [id, forecast.windMw[i], actual.windMw[i], realTime.windMw[i], windRatios[i]]),
      ...renewables.map(({ id }, i) => [
        id,
        forecast.renewableMw[i],
        actual.renewableMw[i],
        realTime.renewableMw[i],
        1,
      ]),
      ...hydro.map(({ id, maxMw }, i) => [id, dayAhead.hydroMw[i], maxMw, realTime.hydroMw[i], 1]),
    ],
  },
  'storage.csv': {
    columns: ['id', 'chargeMw', 'dischargeMw', 'energyMwh', 'dayAheadMw'],
    rows: ({ storage }, { realTime: { storageMw }, dayAhead, storedMwh }) =>
      storage.map(({ id }, i) => [
        id,
        Math.max(0, -storageMw[i]),
        Math.max(0, storageMw[i]),
        storedMwh[i],
        dayAhead.storageMw[i],
      ]),
  },
  'reserves.csv': {
    columns: ['product', 'requiredMw', 'shortfallMw', 'price', 'dayAheadShortfallMw', 'dayAheadPrice'],
    rows: ({ reserves }, { actual, realTime, dayAhead }) =>
      reserves.map(({ id }, i) => [
        id,
        actual.productMw[i],
        ...[realTime, dayAhead].flatMap((of) => [of.productShortfallMw[i], of.productPrice[i]]),
      ]),
  },
  'buses.csv': {
    columns: [
      'bus',
      'loadMw',
      'shedMw',
      'overGenerationMw',
      'price',
      'dayAheadPrice',
      'energyPrice',
      'congestionPrice',
      'dayAheadEnergyPrice',
      'dayAheadCongestionPrice',
      'dayAheadLoadMw',
    ],
    rows: ({ buses }, { realTime, dayAhead }) =>
      buses.map(({ id }, bus) => [
        ...[id, realTime.loadMw[bus], realTime.shedMw[bus], realTime.overGenerationMw[bus]],
        ...[realTime.price[bus], dayAhead.price[bus]],
        ...[realTime, dayAhead].flatMap(({ price, energyPrice }) => [energyPrice[bus], price[bus] - energyPrice[bus]]),
        dayAhead.loadMw[bus],
      ]),
  },
  'lines.csv': {
    columns: ['line', 'inService', 'mw'],
    rows: ({ lines, links }, { actual, realTime }) => [
      ...lines.map(({ id }, line) => [id, actual.lineInService[line], realTime.lineMw[line]]),
      ...links.map(({ id }, link) => [id, actual.linkInService[link], realTime.linkMw[link]]),
    ],
  },
};

export const DAILY_FILE = 'daily.csv';

export function dailyRow(record: DayRecord): Record<string, string | number | null> {
  const cells = [
    ...[...DAILY_COLUMNS].map((column) => [column, record[column]] as const),
    ...Object.entries(record.notes),
    ...Object.entries(trialTotalsOf([record])),
    ...LATER_ACCOUNT_NAMES.map((column) => [column, record[column]] as const),
  ];
  const taken = cells.find(([name], index) => cells.findIndex(([other]) => other === name) < index);
  if (taken) throw new Error(`the policy's column "${taken[0]}" has the name of one of ${DAILY_FILE}'s own`);
  return Object.fromEntries(cells);
}

/** A file keeps the `columns` that it began with, whichever version began it. */
export function dailyChunk(record: DayRecord, columns?: readonly string[]): TableChunk {
  const row = dailyRow(record);
  const header = columns ?? Object.keys(row);
  const added = Object.keys(record.notes).find((name) => !header.includes(name));
  if (added !== undefined)
    throw new Error(`the policy's column "${added}" is new, and ${DAILY_FILE} has begun without it`);
  return { file: DAILY_FILE, header: toCsv([header]), rows: toCsv([header.map((name) => row[name])]) };
}

export function detailChunks(system: System, intervals: readonly IntervalCleared[]): TableChunk[] {
  return Object.entries(DETAIL_TABLES).map(([file, table]) => {
    const rows = intervals.flatMap((interval) => {
      const time = formatTime(interval.clockHour);
      return table.rows(system, interval).map((row) => [time, ...row]);
    });
    return { file, header: toCsv([['time', ...table.columns]]), rows: toCsv(rows) };
  });
}

export function settlementChunk(system: System, { clockHour, statements }: DaySettled): TableChunk {
  const columns = ['energyMwh', 'energyRevenue', 'reserveRevenue', 'uplift', 'cost', 'co2Tonnes'] as const;
  const rows = suppliersOf(system).map(({ id, kind }, supplier) => {
    const { energyRevenue, reserveRevenue, uplift, cost } = statements[supplier];
    return [
      formatDate(clockHour),
      id,
      kind,
      ...columns.map((name) => statements[supplier][name]),
      energyRevenue + reserveRevenue + uplift - cost,
    ];
  });
  return { file: 'settlement.csv', header: toCsv([['date', 'id', 'kind', ...columns, 'profit']]), rows: toCsv(rows) };
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return stringify([...rows], {
    escape_formulas: true,
    quoted_match: /\r/,
    cast: { boolean: (flag) => (flag ? '1' : '0'), number: (value) => String(Math.round(value * 1e6) / 1e6) },
  });
}
