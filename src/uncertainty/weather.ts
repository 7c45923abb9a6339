import { times } from '../grid/arrays.js';
import { hourOfDay } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { valueAt, type Series } from '../grid/series.js';
import { loadSites, loadWithError } from './load.js';
import { truePaths } from './process.js';
import type { Chance } from './random.js';
import { windModelAt, type ChanceSource } from './source.js';
import { windOutlook, type FarmOutlook } from './wind/model.js';

export type Weather = Pick<Conditions, 'loadMw' | 'windMw' | 'renewableMw' | 'productMw'>;

export interface WeatherForecast {
  readonly firstHour: number;
  readonly hours: readonly Weather[];
  readonly farms: readonly FarmOutlook[];
}

export function forecastWeather(
  source: ChanceSource,
  chance: Chance,
  firstHour: number,
  hours: number,
): WeatherForecast {
  const farms = windOutlook(windModelAt(source, firstHour), chance, firstHour, hours);
  const { loads, renewables, reserves } = source.series;
  const hourAt = (hour: number): Weather => ({
    loadMw: loads.map(({ forecastMw }) => valueAt(forecastMw, firstHour + hour)),
    windMw: farms.map((farm) => farm.hours[hour].forecastMw),
    renewableMw: renewables.map(({ forecastMw }) => valueAt(forecastMw, firstHour + hour)),
    productMw: reserves.map((requirementMw) => valueAt(requirementMw, firstHour + hour)),
  });
  return { firstHour, hours: times(hours, hourAt), farms };
}

/** What comes true in the hours of a forecast. */
export function actualWeather(
  source: ChanceSource,
  chance: Chance,
  { firstHour, hours, farms }: WeatherForecast,
): Weather[] {
  const { system, series, uncertainty } = source;
  const windScores = truePaths(
    farms.map(({ errorSite }) => errorSite),
    chance,
    'wind-error',
    firstHour,
    hours.length,
  );
  const { sites, siteOf } = loadSites(system, uncertainty.loadModel);
  const loadScores = uncertainty.load === 'sampled' && truePaths(sites, chance, 'load-error', firstHour, hours.length);

  return hours.map((forecast, hour) => {
    const replay = ({ actualMw }: { actualMw?: Series }, forecastMw: number): number =>
      actualMw ? valueAt(actualMw, firstHour + hour) : forecastMw;
    return {
      productMw: forecast.productMw,
      loadMw: forecast.loadMw.map((mw, load) =>
        loadScores
          ? loadWithError(uncertainty.loadModel, mw, loadScores[siteOf[load]][hour])
          : replay(series.loads[load], mw),
      ),
      windMw: forecast.windMw.map((mw, farm) => {
        if (uncertainty.wind === 'replay' && series.wind[farm].forecastMw) return replay(series.wind[farm], mw);
        // The forecast that binds an hour is that of its own midnight.
        const curve = farms[farm].hours[hour].curveAt(hourOfDay(firstHour + hour));
        return system.wind[farm].capacityMw * curve(windScores[farm][hour]);
      }),
      renewableMw: forecast.renewableMw.map((mw, plant) => replay(series.renewables[plant], mw)),
    };
  });
}
