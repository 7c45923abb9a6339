import { sumOf, total } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { scaled } from '../grid/series.js';
import { weatherOver } from '../uncertainty/weather.js';
import type { Scenario } from './scenario.js';

/** Forecast energy over the days that count. Synthetic weather makes it differ between replications. */
export function forecastEnergy(scenario: Scenario, replication: number): { windMwh: number; loadMwh: number } {
  const { system, series, uncertainty, seed, startHour, days } = scenario;
  const source = { system, series, wind: uncertainty.wind };
  const { forecast } = weatherOver(source, { seed, replication }, startHour, days * HOURS_PER_DAY);
  return {
    windMwh: sumOf(forecast, ({ windMw }) => total(windMw)),
    loadMwh: sumOf(forecast, ({ loadMw }) => total(loadMw)),
  };
}

/** The factor on every farm that makes forecast wind `windShare` of forecast load. */
export function windFactorFor(scenario: Scenario, replication: number, windShare: number): number {
  const { windMwh, loadMwh } = forecastEnergy(scenario, replication);
  return windShare === 0 ? 0 : (windShare * loadMwh) / windMwh;
}

export function withWindFactor(scenario: Scenario, factor: number): Scenario {
  const { system, series } = scenario;
  const wind = series.wind.map(
    (pair) =>
      pair && { forecastMw: scaled(pair.forecastMw, factor), actualMw: pair.actualMw && scaled(pair.actualMw, factor) },
  );
  return {
    ...scenario,
    system: { ...system, wind: system.wind.map((farm) => ({ ...farm, capacityMw: farm.capacityMw * factor })) },
    series: { ...series, wind },
  };
}
