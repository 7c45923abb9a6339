import { total } from '../dist/grid/arrays.js';
import { readScenario } from '../dist/input/scenario/read.js';
import { totalWindBands } from '../dist/uncertainty/forecast/bands.js';
import { drawHorizon } from '../dist/uncertainty/horizon.js';
import { dayAheadForecast, freshForecast } from '../dist/uncertainty/outlook.js';
import { RTS_GMLC, show } from './support.js';

const BANDS = [0.5, 0.8, 0.9, 0.98];
const ISSUE_HOURS = [4, 8, 12, 16, 20];

/** How often a year of RTS-GMLC's real wind lies within the bands of forecasts that were fitted without its month. */
export function fresh() {
  const written = { system: RTS_GMLC, start: '2020-01-01', days: 365, policies: ['interval'] };
  const scenario = readScenario({ scenarioFile: 'fresh', scenarioValue: written });
  const counts = new Map();
  const count = (name, forecast, actual, leads) => {
    const own = counts.get(name) ?? { hours: 0, squares: 0, within: BANDS.map(() => 0) };
    const futures = forecast.futures(500);
    const bands = BANDS.map((band) => totalWindBands(futures, band));
    for (const lead of leads) {
      const mw = total(actual[lead].windMw);
      own.hours += 1;
      own.squares += (mw - total(forecast.hours[lead].windMw)) ** 2;
      bands.forEach(({ [lead]: { lowMw, highMw } }, band) => (own.within[band] += Number(lowMw <= mw && mw <= highMw)));
    }
    counts.set(name, own);
  };
  const hours = [...Array(24).keys()];
  for (let day = 0; day < scenario.days; day++) {
    const horizon = drawHorizon(scenario, { seed: 1, replication: 1 }, scenario.startHour + 24 * day, []);
    count('Day-ahead', dayAheadForecast(horizon, false), horizon.actual, hours);
    for (const hour of ISSUE_HOURS) {
      const [forecast, actual] = [freshForecast(horizon, false, hour), horizon.actual.slice(hour)];
      count('Fresh, 1 to 3 hours ahead', forecast, actual, hours.slice(1, 4));
      count('Fresh, 4 to 12 hours ahead', forecast, actual, hours.slice(4, 13));
    }
  }
  const rows = [...counts].map(([name, own]) => [
    name,
    Math.sqrt(own.squares / own.hours).toFixed(0),
    ...own.within.map((within) => `${((100 * within) / own.hours).toFixed(1)}%`),
  ]);
  show([['Forecast', 'RMSE, MW', ...BANDS.map((band) => `${100 * band}%`)], ...rows]);
}
