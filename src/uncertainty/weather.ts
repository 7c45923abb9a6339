import { times } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { valueAt, type SeriesPair, type SystemSeries } from '../grid/series.js';
import type { System } from '../grid/system.js';
import type { Chance } from './random.js';
import { sampleActualShares, syntheticForecastShares } from './synthetic-wind.js';

export type Weather = Pick<Conditions, 'loadMw' | 'windMw' | 'renewableMw'>;

export interface WeatherSource {
  readonly system: System;
  readonly series: SystemSeries;
  readonly wind: 'replay' | 'sampled';
}

interface Paths {
  readonly forecast: number[];
  readonly actual: number[];
}

/** What is forecast for the hours from `firstHour`, and what comes true. */
export function weatherOver(
  { system, series, wind }: WeatherSource,
  chance: Chance,
  firstHour: number,
  hours: number,
): Record<keyof Paths, Weather[]> {
  const replay = ({ forecastMw, actualMw = forecastMw }: SeriesPair): Paths => ({
    forecast: times(hours, (hour) => valueAt(forecastMw, firstHour + hour)),
    actual: times(hours, (hour) => valueAt(actualMw, firstHour + hour)),
  });
  const farms = system.wind.map(({ id, capacityMw }, farm): Paths => {
    const pair = series.wind[farm];
    if (pair && wind === 'replay') return replay(pair);
    const forecast = pair
      ? times(hours, (hour) => valueAt(pair.forecastMw, firstHour + hour))
      : syntheticForecastShares(chance, id, firstHour, hours).map((share) => share * capacityMw);
    const forecastShares = forecast.map((mw) => (capacityMw > 0 ? mw / capacityMw : 0));
    const actual = sampleActualShares(chance, id, firstHour, forecastShares).map((share) => share * capacityMw);
    return { forecast, actual };
  });
  const loads = series.loads.map(replay);
  const renewables = series.renewables.map(replay);

  const byHour = (path: keyof Paths): Weather[] =>
    times(hours, (hour) => ({
      loadMw: loads.map((load) => load[path][hour]),
      windMw: farms.map((farm) => farm[path][hour]),
      renewableMw: renewables.map((plant) => plant[path][hour]),
    }));
  return { forecast: byHour('forecast'), actual: byHour('actual') };
}
