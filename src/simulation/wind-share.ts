import { total } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { scaled, type Series } from '../grid/series.js';
import { forecastWeather } from '../uncertainty/weather.js';
import type { Scenario } from './scenario.js';

/** The weather of a long study with many farms would not fit in memory at once. */
const VALUES_AT_ONCE = 1_000_000;

/** Forecast energy over the days that count. Synthetic weather makes it differ between replications. */
export function forecastEnergy(scenario: Scenario, replication: number): { windMwh: number; loadMwh: number } {
  const { seed, startHour, days } = scenario;
  const energy = { windMwh: 0, loadMwh: 0 };
  for (let day = 0, step = daysAtOnce(scenario); day < days; day += step) {
    const [firstHour, hours] = [startHour + day * HOURS_PER_DAY, Math.min(step, days - day) * HOURS_PER_DAY];
    for (const { windMw, loadMw } of forecastWeather(scenario, { seed, replication }, firstHour, hours).hours) {
      energy.windMwh += total(windMw);
      energy.loadMwh += total(loadMw);
    }
  }
  return energy;
}

/** The scenario cut to as many days as are quick to look at. */
export function opening(scenario: Scenario): Scenario {
  return { ...scenario, days: Math.min(scenario.days, daysAtOnce(scenario)) };
}

/** A farm's hour takes the memory of some twenty loads'. */
function daysAtOnce({ system: { wind, loads, renewables } }: Scenario): number {
  return Math.ceil(VALUES_AT_ONCE / (HOURS_PER_DAY * (20 * wind.length + loads.length + renewables.length)));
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
