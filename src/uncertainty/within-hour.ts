import { mean, times } from '../grid/arrays.js';
import { dayNumber, HOURS_PER_DAY } from '../grid/calendar.js';
import { meanWithinHour, type Series } from '../grid/series.js';
import { randomStream, type RandomKey } from './random.js';
import type { RandomSource } from './source.js';
import type { Weather } from './weather.js';

/** The deviation of an hour's random walk, as a share of capacity, for a farm at half its capacity. */
const WANDER = 0.06;
const MINUTES = 60;

/** The weather of each real-time interval. Data that is no finer than hourly is held level through the hour. */
export function withinHours(
  source: RandomSource,
  randomKey: RandomKey,
  midnight: number,
  hourly: readonly Weather[],
  perHour: number,
): readonly Weather[] {
  if (perHour === 1) return hourly;
  const { system, series, uncertainty } = source;
  const sampled = system.wind.map(({ id, capacityMw }, farm) => {
    if (uncertainty.wind === 'replay' && series.wind[farm].forecastMw) return undefined;
    const shocks = times(Math.ceil(hourly.length / HOURS_PER_DAY), (day) =>
      randomStream(randomKey, 'wind-within-hour', id, dayNumber(midnight) + day).normals(HOURS_PER_DAY * MINUTES),
    );
    const meansMw = hourly.map(({ windMw }) => windMw[farm]);
    return meansMw.map((_, hour) => {
      const first = (hour % HOURS_PER_DAY) * MINUTES;
      const own = shocks[Math.floor(hour / HOURS_PER_DAY)].subarray(first, first + MINUTES);
      return minutesOf(meansMw, hour, uncertainty.windModel.forecastError > 0 ? capacityMw : 0, own);
    });
  });
  return times(hourly.length * perHour, (interval) => {
    const [hour, part] = [Math.floor(interval / perHour), interval % perHour];
    const replay = ({ actualMw }: { actualMw?: Series }, hourlyMw: number): number =>
      actualMw ? meanWithinHour(actualMw, midnight + hour, part, perHour) : hourlyMw;
    const { loadMw, windMw, renewableMw, productMw } = hourly[hour];
    return {
      loadMw: uncertainty.load === 'replay' ? loadMw.map((mw, load) => replay(series.loads[load], mw)) : loadMw,
      windMw: windMw.map((mw, farm) => {
        const minutes = sampled[farm]?.[hour].slice((part * MINUTES) / perHour, ((part + 1) * MINUTES) / perHour);
        return minutes ? mean(minutes) : replay(series.wind[farm], mw);
      }),
      renewableMw: renewableMw.map((mw, plant) => replay(series.renewables[plant], mw)),
      productMw,
    };
  });
}

/** The trend between the neighbouring hours plus a random walk, with the hour's mean, shrunk to fit the farm. */
function minutesOf(meansMw: readonly number[], hour: number, capacityMw: number, shocks: Float64Array): number[] {
  const meanMw = meansMw[hour];
  if (meanMw <= 0 || meanMw >= capacityMw) return times(MINUTES, () => meanMw);
  // The neighbours are those of the same day, so that the horizon's length changes nothing.
  const hourOfDay = hour % HOURS_PER_DAY;
  const [before, after] = [
    hourOfDay > 0 ? hour - 1 : hour,
    hourOfDay < HOURS_PER_DAY - 1 ? Math.min(hour + 1, meansMw.length - 1) : hour,
  ];
  const trendMw = (meansMw[after] - meansMw[before]) / Math.max(1, after - before);
  const stepMw = (2 * WANDER * Math.sqrt(meanMw * (capacityMw - meanMw))) / Math.sqrt(MINUTES);
  let walkMw = 0;
  const shape = [...shocks].map((shock, minute) => (walkMw += stepMw * shock) + (trendMw * minute) / MINUTES);
  const centreMw = mean(shape);
  const fit = Math.min(
    1,
    meanMw / (centreMw - Math.min(...shape)),
    (capacityMw - meanMw) / (Math.max(...shape) - centreMw),
  );
  return shape.map((mw) => Math.min(capacityMw, Math.max(0, meanMw + fit * (mw - centreMw))));
}
