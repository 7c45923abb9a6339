import { mean, times } from '../../grid/arrays.js';
import { dayNumber, HOURS_PER_DAY } from '../../grid/calendar.js';
import { randomStream, type RandomKey } from '../random.js';

/** The deviation of an hour's random walk, as a share of capacity, for a farm at half its capacity. */
const WANDER = 0.06;
export const MINUTES = 60;

/** By hour from `midnight` and minute: the output of a farm that has these hourly means. */
export function minutesOfFarm(
  id: string,
  capacityMw: number,
  randomKey: RandomKey,
  midnight: number,
  meansMw: readonly number[],
): number[][] {
  const shocks = times(Math.ceil(meansMw.length / HOURS_PER_DAY), (day) =>
    randomStream(randomKey, 'wind-within-hour', id, dayNumber(midnight) + day).normals(HOURS_PER_DAY * MINUTES),
  );
  return meansMw.map((_, hour) => {
    const first = (hour % HOURS_PER_DAY) * MINUTES;
    const own = shocks[Math.floor(hour / HOURS_PER_DAY)].subarray(first, first + MINUTES);
    return minutesOf(meansMw, hour, capacityMw, own);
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
