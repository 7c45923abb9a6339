import type { ReserveNeed } from '../formulation/reserves/reserve.js';
import { total } from '../grid/arrays.js';
import { hourOfDay, HOURS_PER_DAY } from '../grid/calendar.js';
import { netLoadMw } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import { netLoadErrorMw, quantileOf } from '../uncertainty/forecast/bands.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';

/** The terms add up. */
export interface ReserveRule extends Omit<ReserveNeed, 'totalMw'> {
  readonly loadFraction: number;
  readonly windFraction: number;
  readonly peakNetLoadFraction: number;
  readonly largestUnit: boolean;
  /** Covers the error in net load with this probability. */
  readonly quantile?: number;
}

export const NO_RULE: ReserveRule = {
  loadFraction: 0,
  windFraction: 0,
  peakNetLoadFraction: 0,
  largestUnit: false,
  fastShare: 0,
  importGroups: [],
};

export function reserveNeedOf(rule: ReserveRule, system: System, forecast: Forecast): ReserveNeed {
  return {
    totalMw: requiredReserveMw(rule, system, forecast),
    fastShare: rule.fastShare,
    importGroups: rule.importGroups,
  };
}

/** By hour. The "3 + 5" and peak net load rules are those of Papavasiliou and Oren, section 5. */
function requiredReserveMw(rule: ReserveRule, system: System, forecast: Forecast): number[] {
  const { hours } = forecast;
  return hours.map(({ loadMw, windMw, unitAvailable }, hour) => {
    const midnight = hour - hourOfDay(forecast.firstHour + hour);
    // A day that the horizon cuts short at either end may not show its peak, so the nearest 24 hours stand in for it.
    const first = Math.max(0, Math.min(midnight, hours.length - HOURS_PER_DAY));
    const day = hours.slice(first, first + HOURS_PER_DAY);
    const largestMw = Math.max(0, ...system.units.map(({ maxMw }, unit) => (unitAvailable[unit] ? maxMw : 0)));
    return (
      rule.loadFraction * Math.max(0, total(loadMw)) +
      rule.windFraction * total(windMw) +
      rule.peakNetLoadFraction * Math.max(0, ...day.map(netLoadMw)) +
      (rule.largestUnit ? largestMw : 0) +
      (rule.quantile === undefined ? 0 : errorCoverMw(forecast, hour, rule.quantile))
    );
  });
}

function errorCoverMw(forecast: Forecast, hour: number, probability: number): number {
  const futures = forecast.futures();
  return Math.max(0, quantileOf(netLoadErrorMw(forecast, futures, hour), futures.probabilities, probability));
}
