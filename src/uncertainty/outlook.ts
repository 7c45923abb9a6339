import { clamp, times } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { Forecast } from './forecast.js';
import { inService, type Outage } from './outages.js';
import type { Weather } from './weather.js';

/** One horizon, both as forecast and as it will be. Only the day loop holds it; others get the views below. */
export interface Horizon {
  readonly system: System;
  readonly firstHour: number;
  readonly forecast: readonly Weather[];
  readonly actual: readonly Weather[];
  readonly outages: readonly Outage[];
}

/** The share of a forecast error that is left an hour later. RTS-GMLC's wind has 0.90. */
const ERROR_PERSISTENCE = 0.9;

/** An outage is unknown until it starts. From then on, so is the hour of its repair. */
export function dayAheadForecast(horizon: Horizon, foresight: boolean): Forecast {
  const { system, firstHour } = horizon;
  const known = horizon.outages.filter((outage) => foresight || outage.firstHour < firstHour);
  const weather = foresight ? horizon.actual : horizon.forecast;
  return { firstHour, hours: weather.map((hourly, hour) => withOutages(system, hourly, known, firstHour + hour)) };
}

/** The true conditions of `hour`, then those expected in the hours after it, given the error just seen. */
export function realTimeOutlook(
  horizon: Horizon,
  foresight: boolean,
  hour: number,
  lookAheadHours: number,
): Conditions[] {
  const { system, firstHour, forecast, actual } = horizon;
  const known = horizon.outages.filter((outage) => foresight || outage.firstHour <= firstHour + hour);
  const corrected = (kind: 'loadMw' | 'windMw', ahead: number): number[] =>
    forecast[hour + ahead][kind].map(
      (mw, index) => mw + ERROR_PERSISTENCE ** ahead * (actual[hour][kind][index] - forecast[hour][kind][index]),
    );
  const expected = (ahead: number): Weather => ({
    loadMw: corrected('loadMw', ahead),
    windMw: corrected('windMw', ahead).map((mw, farm) => clamp(mw, 0, system.wind[farm].capacityMw)),
    // An error in solar power says little about the hours after sunset.
    renewableMw: forecast[hour + ahead].renewableMw,
  });
  return times(Math.min(1 + lookAheadHours, forecast.length - hour), (ahead) => {
    const weather = foresight || ahead === 0 ? actual[hour + ahead] : expected(ahead);
    return withOutages(system, weather, known, firstHour + hour + ahead);
  });
}

function withOutages(system: System, weather: Weather, outages: readonly Outage[], clockHour: number): Conditions {
  return {
    ...weather,
    unitAvailable: inService(system, outages, 'units', clockHour),
    lineInService: inService(system, outages, 'lines', clockHour),
    linkInService: inService(system, outages, 'links', clockHour),
  };
}
