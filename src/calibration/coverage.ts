import { sumOf } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Scenario } from '../simulation/scenario.js';
import { totalWindMw } from '../uncertainty/forecast/bands.js';
import { dayAheadForecast } from '../uncertainty/outlook.js';
import { monthOf } from '../uncertainty/source.js';
import { forecastWeather } from '../uncertainty/weather.js';
import { fitWind } from '../uncertainty/wind/fit.js';
import { hiddenFor, historyOf, monthsWithin, type Span } from '../uncertainty/wind/history.js';
import type { WindRecord } from './statistics.js';

/** How often the real wind lay within a band. */
export interface Coverage {
  readonly band: number;
  readonly inTotal: number;
  readonly byFarm: readonly number[];
}

const BANDS = [0.5, 0.8, 0.9, 0.98];
const DRAWS = 500;

/**
 * Issues each day's forecast as a replay would, from a fit without that day's month, and counts the hours. Empty if
 * no month can be spared.
 */
export function bandCoverage(scenario: Scenario, span: Span, history: WindRecord): Coverage[] {
  const { system, series } = scenario;
  const randomKey = { seed: scenario.seed, replication: 1 };
  const ranks = { inTotal: [] as number[], byFarm: system.wind.map((): number[] => []) };
  for (const month of monthsWithin(span)) {
    const leftOut = hiddenFor(month, scenario.market.horizonHours);
    const others = system.wind.map((farm, index) => historyOf(farm, series.wind[index], leftOut));
    if (!others.every((other) => typeof other !== 'string')) continue;
    const windFits = new Map([[monthOf(month.firstHour), fitWind(others, false)]]);
    const source = { ...scenario, windFits, uncertainty: { ...scenario.uncertainty, wind: 'replay' as const } };

    for (
      let midnight = month.firstHour;
      midnight + HOURS_PER_DAY <= Math.min(month.endHour, span.endHour);
      midnight += HOURS_PER_DAY
    ) {
      if (midnight < span.firstHour) continue;
      const forecast = forecastWeather(source, randomKey, midnight, HOURS_PER_DAY);
      const futures = dayAheadForecast({ source, randomKey, forecast, actual: [], outages: [] }, false).futures(DRAWS);
      for (let hour = 0; hour < HOURS_PER_DAY; hour++) {
        const actualMw = history.actualMw.map((hours) => hours[midnight - span.firstHour + hour]);
        if (actualMw.some(Number.isNaN)) continue;
        ranks.inTotal.push(
          rankOf(
            sumOf(actualMw, (mw) => mw),
            totalWindMw(futures, hour),
          ),
        );
        actualMw.forEach((mw, farm) => ranks.byFarm[farm].push(rankOf(mw, futures.windMw[farm][hour])));
      }
    }
  }
  if (ranks.inTotal.length === 0) return [];
  return BANDS.map((band) => {
    const within = (shares: readonly number[]): number =>
      shares.filter((share) => Math.abs(share - 0.5) <= band / 2).length / shares.length;
    return { band, inTotal: within(ranks.inTotal), byFarm: ranks.byFarm.map(within) };
  });
}

/** The share of draws below the value. Among equal draws it is the one nearest the middle, as bands include their ends. */
function rankOf(value: number, draws: Float64Array): number {
  let [below, above] = [0, 0];
  for (const draw of draws) {
    if (draw < value - 1e-9) below += 1;
    else if (draw > value + 1e-9) above += 1;
  }
  return Math.min(1 - above / draws.length, Math.max(below / draws.length, 0.5));
}
