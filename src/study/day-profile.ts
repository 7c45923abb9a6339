import { mean, sumOf, times, total } from '../grid/arrays.js';
import { formatDate, hourOfDay, HOURS_PER_DAY } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import type { ClearedPeriod } from '../market/cleared-period.js';
import { eventsOf, type IntervalCleared, type SimulationEvent } from '../simulation/events.js';
import { totalWindBands } from '../uncertainty/forecast/bands.js';
import { systemAt } from '../grid/hourly.js';

/** A unit's hour: off, online as scheduled, started in real time, added by a re-plan, stopped in real time, or out of service. */
export type UnitHour = '.' | '#' | '+' | '*' | '-' | 'x';

/** A day in outline, by hour, small enough to keep for every day. The report's explorer draws it. */
export interface DayProfile extends OperationProfile {
  readonly date: string;
  readonly wind: OperationProfile['wind'] & Readonly<Record<'lowMw' | 'highMw', readonly number[]>>;
  readonly meanBusPrices: readonly number[];
  readonly fullLines: readonly (readonly [line: number, hours: number])[];
  readonly worstTrial?: TrialProfile;
}

export interface TrialProfile extends OperationProfile {
  readonly number: number;
  /** The share of the day's outcomes that it stands for. */
  readonly chance: number;
  readonly totalCost: number;
}

export interface OperationProfile {
  readonly supplyMw: readonly (readonly [source: string, mw: readonly number[]])[];
  readonly loadMw: readonly number[];
  readonly shedMw: readonly number[];
  readonly wind: Readonly<Record<'forecastMw' | 'availableMw' | 'usedMw', readonly number[]>>;
  /** Weighted by load. */
  readonly price: readonly number[];
  readonly dayAheadPrice: readonly number[];
  /** The hours at which the operator planned again. The days of format 1 lack it. */
  readonly replanHours?: readonly number[];
  /** By unit, a `UnitHour` for each hour. */
  readonly units: readonly string[];
  /** The same for the lines that were out, with `#` for in service. */
  readonly lineOutages: readonly (readonly [line: number, hours: string])[];
}

const PROFILE_COVERAGE = 0.9;
const PROFILE_DRAWS = 200;

export function toDayProfile(system: System, events: readonly SimulationEvent[]): DayProfile {
  const [{ issued: forecast, clockHour }] = eventsOf(events, 'forecast-issued');
  const intervals = eventsOf(events, 'interval-cleared');
  const perHour = intervals.length / HOURS_PER_DAY;
  const operation = toOperationProfile(system, events);
  const bands = totalWindBands(forecast.futures(PROFILE_DRAWS), PROFILE_COVERAGE, HOURS_PER_DAY);
  return {
    date: formatDate(clockHour),
    ...operation,
    wind: {
      ...operation.wind,
      lowMw: bands.map(({ lowMw }) => rounded(lowMw)),
      highMw: bands.map(({ highMw }) => rounded(highMw)),
    },
    meanBusPrices: system.buses.map((_, bus) => rounded(mean(intervals.map(({ realTime }) => realTime.price[bus])))),
    fullLines: system.lines
      .map(
        (_, line) =>
          [
            line,
            intervals.filter(
              ({ actual, realTime }) =>
                Math.abs(realTime.lineMw[line]) > systemAt(system, actual).lines[line].limitMw - 1e-3,
            ).length / perHour,
          ] as const,
      )
      .filter(([, count]) => count > 0),
  };
}

export function toOperationProfile(system: System, events: readonly SimulationEvent[]): OperationProfile {
  const [intervals, replans] = [eventsOf(events, 'interval-cleared'), eventsOf(events, 'replanned')];
  const perHour = intervals.length / HOURS_PER_DAY;
  const hours = times(HOURS_PER_DAY, (hour) => intervals.slice(hour * perHour, (hour + 1) * perHour));
  const hourly = (value: (interval: IntervalCleared) => number): number[] =>
    hours.map((parts) => rounded(mean(parts.map(value))));
  const fuelOf = system.units.map(({ fuel }) => fuel ?? 'thermal');
  const sources: [string, (cleared: ClearedPeriod) => number][] = [
    ...[...new Set(fuelOf)].map((fuel): (typeof sources)[number] => [
      fuel,
      ({ unitMw }) => sumOf(unitMw, (mw, unit) => (fuelOf[unit] === fuel ? mw : 0)),
    ]),
    ['hydro', ({ hydroMw }) => total(hydroMw)],
    ['other renewables', ({ renewableMw }) => total(renewableMw)],
    ['wind', ({ windMw }) => total(windMw)],
    ['storage', ({ storageMw }) => total(storageMw)],
    ['trade', ({ tradeMw }) => total(tradeMw)],
    ['forgone', ({ forgoneMw }) => total(forgoneMw)],
  ];
  const unitHour = (parts: readonly IntervalCleared[], unit: number): UnitHour => {
    const [isOnline, isScheduled] = [
      parts.some(({ realTime }) => realTime.online[unit]),
      parts[0].dayAhead.online[unit],
    ];
    const added = system.units[unit].fast || replans.length === 0 ? '+' : '*';
    return !parts[0].actual.unitAvailable[unit]
      ? 'x'
      : isOnline
        ? isScheduled
          ? '#'
          : added
        : isScheduled
          ? '-'
          : '.';
  };
  return {
    supplyMw: sources
      .map(([name, mw]) => [name, hourly(({ realTime }) => mw(realTime))] as const)
      .filter(([, mws]) => mws.some(Boolean)),
    loadMw: hourly(({ actual }) => total(actual.loadMw)),
    shedMw: hourly(({ realTime }) => total(realTime.shedMw)),
    wind: {
      forecastMw: hourly((interval) => total(interval.forecast.windMw)),
      availableMw: hourly(({ actual }) => total(actual.windMw)),
      usedMw: hourly(({ realTime }) => total(realTime.windMw)),
    },
    price: hourly(({ realTime }) => meanPrice(realTime)),
    dayAheadPrice: hourly(({ dayAhead }) => meanPrice(dayAhead)),
    replanHours: replans.map(({ clockHour }) => hourOfDay(clockHour)),
    units: system.units.map((_, unit) => hours.map((parts) => unitHour(parts, unit)).join('')),
    lineOutages: system.lines
      .map((_, line) => [line, hours.map(([{ actual }]) => (actual.lineInService[line] ? '#' : 'x')).join('')] as const)
      .filter(([, marks]) => marks.includes('x')),
  };
}

function meanPrice({ price, loadMw }: ClearedPeriod): number {
  const weights = loadMw.map((mw) => Math.max(0, mw));
  return total(weights) > 0 ? sumOf(price, (each, bus) => each * weights[bus]) / total(weights) : mean(price);
}

function rounded(value: number): number {
  return Math.round(10 * value) / 10;
}
