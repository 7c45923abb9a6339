import { sumOf, times } from '../grid/arrays.js';
import { hourOfDay } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { valueAt, type Series } from '../grid/series.js';
import { loadSites, loadWithError } from './load.js';
import { truePaths, type Site } from './process.js';
import type { RandomKey } from './random.js';
import { windModelAt, type RandomSource } from './source.js';
import { windOutlook, type FarmOutlook } from './wind/model.js';

export type Weather = Pick<Conditions, 'loadMw' | 'windMw' | 'renewableMw' | 'productMw'>;

export interface WeatherForecast {
  readonly firstHour: number;
  readonly hours: readonly Weather[];
  readonly farms: readonly FarmOutlook[];
}

export function forecastWeather(
  source: RandomSource,
  randomKey: RandomKey,
  firstHour: number,
  hours: number,
): WeatherForecast {
  const farms = windOutlook(windModelAt(source, firstHour), randomKey, firstHour, hours);
  const { loads, renewables, reserves } = source.series;
  const hourAt = (hour: number): Weather => ({
    loadMw: loads.map(({ forecastMw }) => valueAt(forecastMw, firstHour + hour)),
    windMw: farms.map((farm) => farm.hours[hour].forecastMw),
    renewableMw: renewables.map(({ forecastMw }) => valueAt(forecastMw, firstHour + hour)),
    productMw: reserves.map((requirementMw) => valueAt(requirementMw, firstHour + hour)),
  });
  return { firstHour, hours: times(hours, hourAt), farms };
}

/** How the hours of a forecast turn out, for normal scores of the errors that the scenario samples. */
export interface WeatherErrors {
  /** Of the wind, and of the load. A farm that is replayed has no site, and nor has load that is. */
  readonly processes: readonly { readonly purpose: string; readonly sites: readonly Site[] }[];
  /** `scores` are by process, site and hour. */
  weatherAt(scores: readonly (readonly (readonly number[])[])[]): Weather[];
  /** One site's part of net load. */
  netLoadMwAt(process: number, site: number, hour: number, score: number): number;
}

export function weatherErrors(source: RandomSource, { firstHour, hours, farms }: WeatherForecast): WeatherErrors {
  const { system, series, uncertainty } = source;
  const sampled = [...farms.keys()].filter((farm) => uncertainty.wind !== 'replay' || !series.wind[farm].forecastMw);
  // The forecast that binds an hour is that of its own midnight.
  const curves = sampled.map((farm) => farms[farm].hours.map((own, hour) => own.curveAt(hourOfDay(firstHour + hour))));
  const windMwAt = (site: number, hour: number, score: number): number =>
    system.wind[sampled[site]].capacityMw * curves[site][hour](score);
  const { sites, siteOf } = loadSites(system, uncertainty.loadModel);
  const isLoadSampled = uncertainty.load === 'sampled';
  const replayed = hours.map((forecast, hour): Weather => {
    const replay = (pairs: readonly { actualMw?: Series }[], forecastMw: readonly number[]): number[] =>
      pairs.map(({ actualMw }, index) => (actualMw ? valueAt(actualMw, firstHour + hour) : forecastMw[index]));
    return {
      productMw: forecast.productMw,
      loadMw: isLoadSampled ? forecast.loadMw : replay(series.loads, forecast.loadMw),
      windMw:
        uncertainty.wind === 'replay'
          ? replay(
              series.wind.map((own) => (own.forecastMw ? own : {})),
              forecast.windMw,
            )
          : forecast.windMw,
      renewableMw: replay(series.renewables, forecast.renewableMw),
    };
  });
  return {
    processes: [
      { purpose: 'wind-error', sites: sampled.map((farm) => farms[farm].errorSite) },
      { purpose: 'load-error', sites: isLoadSampled ? sites : [] },
    ],
    weatherAt: ([windScores, loadScores]) =>
      replayed.map(({ productMw, loadMw, windMw, renewableMw }, hour) => {
        const drawnMw = windMw.slice();
        sampled.forEach((farm, site) => (drawnMw[farm] = windMwAt(site, hour, windScores[site][hour])));
        return {
          productMw,
          loadMw: isLoadSampled
            ? loadMw.map((mw, load) => loadWithError(uncertainty.loadModel, mw, loadScores[siteOf[load]][hour]))
            : loadMw,
          windMw: drawnMw,
          renewableMw,
        };
      }),
    netLoadMwAt: (process, site, hour, score) =>
      process === 0
        ? -windMwAt(site, hour, score)
        : sumOf(hours[hour].loadMw, (mw, load) =>
            siteOf[load] === site ? loadWithError(uncertainty.loadModel, mw, score) : 0,
          ),
  };
}

/** What comes true in the hours of a forecast. */
export function actualWeather(source: RandomSource, randomKey: RandomKey, forecast: WeatherForecast): Weather[] {
  const errors = weatherErrors(source, forecast);
  return errors.weatherAt(
    errors.processes.map(({ purpose, sites }) =>
      truePaths(sites, randomKey, purpose, forecast.firstHour, forecast.hours.length),
    ),
  );
}
