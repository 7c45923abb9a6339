import { clamp, mean } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { Forecast } from './forecast/forecast.js';
import { certainForecast, issueForecast } from './futures.js';
import type { Horizon } from './horizon.js';
import { inService, type Outage } from './outages.js';
import type { Weather } from './weather.js';

/**
 * The forecast as issued `earlyHours` before midnight. A forced outage is unknown until it starts. From then on, the
 * hour of its repair is known too.
 */
export function dayAheadForecast(
  { source, chance, forecast, actual, outages }: Omit<Horizon, 'intervals' | 'sampledOutages'>,
  foresight: boolean,
  earlyHours = 0,
): Forecast {
  const { system, uncertainty, series } = source;
  const { firstHour, farms } = forecast;
  const known = outages.filter((outage) => foresight || outage.planned || outage.firstHour < firstHour - earlyHours);
  const hours = (foresight ? actual : forecast.hours).map((weather, hour) =>
    withOutages(system, weather, known, firstHour + hour),
  );
  const knowledge = { system, uncertainty, ensemble: series.ensemble, chance, firstHour, hours, farms };
  return foresight ? certainForecast(knowledge) : issueForecast(knowledge);
}

/** The true conditions of the first period, then those expected in the others, given the error just seen. */
export function realTimeOutlook(
  { source, forecast, actual, intervals, outages }: Horizon,
  foresight: boolean,
  minuteOfDay: number,
  periods: { readonly startHours: readonly number[]; readonly lengthHours: readonly number[] },
): Conditions[] {
  const { system, uncertainty } = source;
  const { firstHour, hours, farms } = forecast;
  const intervalAt = (aheadHours: number): number =>
    Math.round(((minuteOfDay / 60 + aheadHours) * intervals.length) / actual.length);
  const [hour, present] = [Math.floor(minuteOfDay / 60), intervals[intervalAt(0)]];
  const known = outages.filter((outage) => foresight || outage.planned || outage.firstHour <= firstHour + hour);

  const expected = (later: number): Weather => {
    const { loadMw, windMw, renewableMw, productMw } = hours[later];
    const loadShare = uncertainty.loadModel.persistence ** (later - hour);
    return {
      loadMw: loadMw.map((mw, load) => mw + loadShare * (present.loadMw[load] - hours[hour].loadMw[load])),
      windMw: windMw.map((mw, farm) => {
        const share = farms[farm].errorSite.predictors[1].weights[0] ** (later - hour);
        return clamp(mw + share * (present.windMw[farm] - hours[hour].windMw[farm]), 0, system.wind[farm].capacityMw);
      }),
      // Other plant keeps its forecast: an error in solar power says little about the hours after sunset.
      renewableMw,
      productMw,
    };
  };
  return periods.startHours.map((start, period) => {
    const later = Math.floor(minuteOfDay / 60 + start + 1e-9);
    const foreseen = (): Weather =>
      meanWeather(intervals.slice(intervalAt(start), intervalAt(start + periods.lengthHours[period])));
    const weather = foresight ? foreseen() : later === hour ? present : expected(later);
    return withOutages(system, weather, known, firstHour + later);
  });
}

function meanWeather(parts: readonly Weather[]): Weather {
  const meanOf = (kind: keyof Weather): number[] =>
    parts[0][kind].map((_, index) => mean(parts.map((part) => part[kind][index])));
  return { ...parts[0], loadMw: meanOf('loadMw'), windMw: meanOf('windMw'), renewableMw: meanOf('renewableMw') };
}

function withOutages(system: System, weather: Weather, outages: readonly Outage[], clockHour: number): Conditions {
  return {
    loadMw: weather.loadMw,
    windMw: weather.windMw,
    renewableMw: weather.renewableMw,
    productMw: weather.productMw,
    unitAvailable: inService(system, outages, 'units', clockHour),
    lineInService: inService(system, outages, 'lines', clockHour),
    linkInService: inService(system, outages, 'links', clockHour),
  };
}
