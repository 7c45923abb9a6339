import { sumOf, total } from '../grid/arrays.js';
import { formatTime, HOURS_PER_DAY } from '../grid/calendar.js';
import { systemAt } from '../grid/hourly.js';
import type { System } from '../grid/system.js';
import type { IntervalCleared } from '../simulation/events.js';
import { chunkOf, type Cell, type TableChunk } from './tables.js';

interface DetailTable {
  readonly columns: readonly string[];
  /** By default, every system has the file. */
  isWanted?(system: System): boolean;
  /** `system` is that of the interval's hour, and `day` has all intervals of its day. */
  rows(system: System, interval: IntervalCleared, day: readonly IntervalCleared[]): Cell[][];
}

const DETAIL_TABLES: Readonly<Record<string, DetailTable>> = {
  'units.csv': {
    columns: ['unit', 'available', 'online', 'mw', 'dayAheadOnline', 'dayAheadMw', 'reserveUpMw', 'reserveDownMw'],
    rows: ({ units, reserves }, { actual, realTime, dayAhead }) =>
      units.map(({ id }, unit) => [
        ...[id, actual.unitAvailable[unit], realTime.online[unit], realTime.unitMw[unit]],
        ...[dayAhead.online[unit], dayAhead.unitMw[unit]],
        ...heldEachWay(reserves, realTime.heldMw, unit),
      ]),
  },
  'renewables.csv': {
    columns: ['id', 'forecastMw', 'availableMw', 'mw', 'commitmentRatio', 'reserveUpMw', 'reserveDownMw'],
    rows: ({ wind, renewables, hydro, reserves }, { forecast, actual, dayAhead, realTime, windRatios }) => [
      ...wind.map(({ id }, i) => [
        ...[id, forecast.windMw[i], actual.windMw[i], realTime.windMw[i], windRatios[i]],
        ...heldEachWay(reserves, realTime.windHeldMw, i),
      ]),
      ...renewables.map(({ id }, i) => [
        ...[id, forecast.renewableMw[i], actual.renewableMw[i], realTime.renewableMw[i], 1],
        ...heldEachWay(reserves, realTime.renewableHeldMw, i),
      ]),
      ...hydro.map(({ id, maxMw }, i) => [
        ...[id, dayAhead.hydroMw[i], maxMw, realTime.hydroMw[i], 1],
        ...heldEachWay(reserves, realTime.hydroHeldMw, i),
      ]),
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
    rows: ({ reserves }, { actual, realTime, dayAhead }) => {
      const rows = reserves.map(({ id }, i) => [
        id,
        actual.productMw[i],
        ...[realTime, dayAhead].flatMap((of) => [of.productShortfallMw[i], of.productPrice[i]]),
      ]);
      const { reserveMw, reserveShortfallMw, reservePrice } = dayAhead;
      const name = reserves.some(({ id }) => id === 'policy') ? "policy's own" : 'policy';
      return reserveMw > 0 ? [...rows, [name, reserveMw, 0, 0, reserveShortfallMw, reservePrice]] : rows;
    },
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
    columns: [
      ...['line', 'inService', 'mw', 'limitMw', 'shadowPrice'],
      ...['emergencyLimitMw', 'emergencyShadowPrice', 'dayAheadMw', 'dayAheadShadowPrice'],
    ],
    rows: ({ lines, links }, { actual, realTime, dayAhead }) => [
      ...lines.map(({ id, limitMw, emergencyLimitMw }, i) => {
        const [price, dayAheadPrice] = [realTime, dayAhead].map((of) => of.linePrice[i] + of.emergencyPrice[i]);
        return [
          ...[id, actual.lineInService[i], realTime.lineMw[i], ifFinite(limitMw), price],
          ...[ifFinite(emergencyLimitMw), realTime.emergencyPrice[i], dayAhead.lineMw[i], dayAheadPrice],
        ];
      }),
      ...links.map(({ id, limitMw }, i) => [
        ...[id, actual.linkInService[i], realTime.linkMw[i], ifFinite(limitMw), realTime.linkPrice[i]],
        ...[null, 0, dayAhead.linkMw[i], dayAhead.linkPrice[i]],
      ]),
    ],
  },
  'interfaces.csv': {
    columns: ['id', 'mw', 'minMw', 'maxMw', 'violationMw', 'dayAheadMw'],
    isWanted: ({ interfaces }) => interfaces.length > 0,
    rows: ({ interfaces }, { realTime, dayAhead }) =>
      interfaces.map(({ id, branches, minMw, maxMw }, i) => {
        const [mw, dayAheadMw] = [realTime, dayAhead].map(({ lineMw, linkMw }) =>
          sumOf(branches, ({ equipment, index, factor }) => factor * (equipment === 'lines' ? lineMw : linkMw)[index]),
        );
        return [id, mw, ...[minMw, maxMw].map(ifFinite), realTime.violationMw[i], dayAheadMw];
      }),
  },
  'limits.csv': {
    columns: ['id', 'value', 'violation', 'shadowPrice', 'min', 'max', 'dayAheadValue', 'dayAheadShadowPrice'],
    isWanted: ({ limits }) => limits.length > 0,
    rows: ({ limits }, interval, day) =>
      limits.map(({ id, min, max, per, perLoad }, i) => {
        const counted = per === 'day' ? day.slice(0, day.indexOf(interval) + 1) : [interval];
        const hours = per === 'day' ? HOURS_PER_DAY / day.length : 1;
        const loadMwh = hours * sumOf(counted, ({ actual }) => total(actual.loadMw));
        return [
          id,
          sumOf(counted, ({ realTime }) => realTime.limitValue[i]),
          interval.realTime.limitViolation[i],
          interval.realTime.limitPrice[i],
          ...[min, max].map((bound) => (Number.isFinite(bound) ? bound * (perLoad ? loadMwh : 1) : null)),
          hours * sumOf(counted, ({ dayAhead }) => dayAhead.limitValue[i]),
          interval.dayAhead.limitPrice[i],
        ];
      }),
  },
  'trades.csv': {
    columns: ['id', 'price', 'mw', 'dayAheadMw'],
    isWanted: ({ trades }) => trades.length > 0,
    rows: ({ trades }, { realTime, dayAhead }) =>
      trades.map(({ id, price }, i) => [id, price, realTime.tradeMw[i], dayAhead.tradeMw[i]]),
  },
  'bids.csv': {
    columns: ['id', 'bidPrice', 'wantedMw', 'forgoneMw', 'dayAheadForgoneMw'],
    isWanted: ({ loads }) => loads.some(({ bidPrice }) => bidPrice !== undefined),
    rows: ({ loads }, { actual, realTime, dayAhead }) =>
      loads.flatMap(({ id, bidPrice }, i) =>
        bidPrice === undefined ? [] : [[id, bidPrice, actual.loadMw[i], realTime.forgoneMw[i], dayAhead.forgoneMw[i]]],
      ),
  },
  'fuels.csv': {
    columns: ['id', 'price', 'burnMmbtu'],
    isWanted: ({ fuels }) => fuels.length > 0,
    rows: ({ fuels }, { burnMmbtu }) => fuels.map(({ id, price }, i) => [id, price, burnMmbtu[i]]),
  },
  'reservoirs.csv': {
    columns: ['id', 'kind', 'inflowMw', 'spilledMw', 'reserveUpMw', 'reserveDownMw'],
    isWanted: ({ storage, reserves, hourly }) =>
      storage.some(({ inflowMw }) => inflowMw > 0) ||
      hourly.some(({ key }) => key === 'inflowMw') ||
      reserves.some(({ stores, hydro }) => stores.length + hydro.length > 0),
    rows: ({ storage, hydro, reserves }, { realTime, spilledMw }) => [
      ...storage.map(({ id, inflowMw }, i) => [
        id,
        'storage',
        inflowMw,
        spilledMw[i],
        ...heldEachWay(reserves, realTime.storeHeldMw, i),
      ]),
      ...hydro.map(({ id }, i) => [id, 'hydro', null, null, ...heldEachWay(reserves, realTime.hydroHeldMw, i)]),
    ],
  },
};

function ifFinite(limitMw: number): number | null {
  return Number.isFinite(limitMw) ? limitMw : null;
}

function heldEachWay(reserves: System['reserves'], heldMw: readonly (readonly number[])[], plant: number): number[] {
  return ['up', 'down'].map((way) =>
    sumOf(reserves, ({ direction }, i) => (direction === way ? (heldMw[i].at(plant) ?? 0) : 0)),
  );
}

export function detailChunks(
  system: System,
  intervals: readonly IntervalCleared[],
  replication?: number,
): TableChunk[] {
  const tables = Object.entries(DETAIL_TABLES).filter(([, table]) => table.isWanted?.(system) ?? true);
  return tables.map(([file, table]) => {
    const rows = intervals.flatMap((interval) => {
      const time = formatTime(interval.clockHour);
      return table.rows(systemAt(system, interval.actual), interval, intervals).map((row) => [time, ...row]);
    });
    return chunkOf(file, ['time', ...table.columns], rows, replication);
  });
}
