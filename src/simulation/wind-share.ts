import { sumOf, total } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { scaled, type Series } from '../grid/series.js';
import { forecastWeather } from '../uncertainty/weather.js';
import type { Scenario } from './scenario.js';

/** Forecast energy over the days that count. Synthetic weather makes it differ between replications. */
export function forecastEnergy(scenario: Scenario, replication: number): { windMwh: number; loadMwh: number } {
  const { seed, startHour, days } = scenario;
  const forecast = forecastWeather(scenario, { seed, replication }, startHour, days * HOURS_PER_DAY).hours;
  return {
    windMwh: sumOf(forecast, ({ windMw }) => total(windMw)),
    loadMwh: sumOf(forecast, ({ loadMw }) => total(loadMw)),
  };
}

/** The factor on every farm that makes forecast wind `windShare` of forecast load. */
export function windFactorFor(scenario: Scenario, replication: number, windShare: number | undefined): number {
  if (windShare === undefined) return 1;
  const { windMwh, loadMwh } = forecastEnergy(scenario, replication);
  return windShare === 0 ? 0 : (windShare * loadMwh) / windMwh;
}

export function scaledFor(
  scenario: Scenario,
  replication: number,
  factor = windFactorFor(scenario, replication, scenario.windShare),
): Scenario {
  const { system, series } = scenario;
  const scale = (given: Series | undefined): Series | undefined => given && scaled(given, factor);
  const wind = series.wind.map((farm) => ({
    ...farm,
    forecastMw: scale(farm.forecastMw),
    actualMw: scale(farm.actualMw),
  }));
  const ensemble = series.ensemble?.map((member) => ({ ...member, windMw: member.windMw.map(scale) }));
  return {
    ...scenario,
    system: { ...system, wind: system.wind.map((farm) => ({ ...farm, capacityMw: farm.capacityMw * factor })) },
    series: { ...series, wind, ensemble },
  };
}
