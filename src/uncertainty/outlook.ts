import { clamp, times } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { Forecast } from './forecast/forecast.js';
import { certainForecast, issueForecast } from './futures.js';
import { inService, type Outage } from './outages.js';
import type { Chance } from './random.js';
import type { ChanceSource } from './source.js';
import type { Weather, WeatherForecast } from './weather.js';

/** One horizon, both as forecast and as it will be. Only the day loop holds it; others get the views below. */
export interface Horizon {
  readonly source: ChanceSource;
  readonly chance: Chance;
  readonly forecast: WeatherForecast;
  readonly actual: readonly Weather[];
  readonly outages: readonly Outage[];
}

/** A forced outage is unknown until it starts. From then on, the hour of its repair is known too. */
export function dayAheadForecast({ source, chance, forecast, actual, outages }: Horizon, foresight: boolean): Forecast {
  const { system, uncertainty, series } = source;
  const { firstHour, farms } = forecast;
  const known = outages.filter((outage) => foresight || outage.planned || outage.firstHour < firstHour);
  const hours = (foresight ? actual : forecast.hours).map((weather, hour) =>
    withOutages(system, weather, known, firstHour + hour),
  );
  const knowledge = { system, uncertainty, ensemble: series.ensemble, chance, firstHour, hours, farms };
  return foresight ? certainForecast(knowledge) : issueForecast(knowledge);
}

/** The true conditions of `hour`, then those expected in the hours after it, given the error just seen. */
export function realTimeOutlook(
  horizon: Horizon,
  foresight: boolean,
  hour: number,
  lookAheadHours: number,
): Conditions[] {
  const { system, uncertainty } = horizon.source;
  const { actual } = horizon;
  const { firstHour, hours: forecast, farms } = horizon.forecast;
  const known = horizon.outages.filter((outage) => foresight || outage.planned || outage.firstHour <= firstHour + hour);
  const corrected = (kind: 'loadMw' | 'windMw', ahead: number, persistence: (index: number) => number): number[] =>
    forecast[hour + ahead][kind].map(
      (mw, index) => mw + persistence(index) ** ahead * (actual[hour][kind][index] - forecast[hour][kind][index]),
    );
  const expected = (ahead: number): Weather => ({
    loadMw: corrected('loadMw', ahead, () => uncertainty.loadModel.persistence),
    windMw: corrected('windMw', ahead, (farm) => farms[farm].errorSite.predictors[1].weights[0]).map((mw, farm) =>
      clamp(mw, 0, system.wind[farm].capacityMw),
    ),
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
