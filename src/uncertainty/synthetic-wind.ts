import { clamp, times } from '../grid/arrays.js';
import { dayNumber, hourOfDay, HOURS_PER_DAY } from '../grid/calendar.js';
import { normalCdf, normalQuantile } from './gaussian.js';
import { randomStream, type Chance } from './random.js';

// A farm's share of capacity is the normal distribution function of a Gaussian autoregression, so it stays between
// zero and one, and errors are largest at middling output. The figures imitate the four farms of RTS-GMLC.
const CAPACITY_FACTOR = 0.32;
const WEATHER = { purpose: 'wind-weather', spread: 1.1, persistence: 0.97, correlation: 0.65 };
const ERROR = { purpose: 'wind-error', spread: 0.6, persistence: 0.91, correlation: 0.45 };
/** The autoregression is run up from this far back, which leaves under 0.1% of its start. */
const MEMORY_DAYS = 10;

export function syntheticForecastShares(chance: Chance, farmId: string, firstHour: number, hours: number): number[] {
  const centre = normalQuantile(CAPACITY_FACTOR) * Math.hypot(1, WEATHER.spread);
  return gaussianPath(chance, WEATHER, farmId, firstHour, hours).map((z) => normalCdf(centre + z));
}

/** Actual shares of capacity whose expectation is the forecast. */
export function sampleActualShares(
  chance: Chance,
  farmId: string,
  firstHour: number,
  forecastShares: readonly number[],
): number[] {
  return gaussianPath(chance, ERROR, farmId, firstHour, forecastShares.length).map((z, hour) => {
    const centre = normalQuantile(clamp(forecastShares[hour], 1e-9, 1 - 1e-9)) * Math.hypot(1, ERROR.spread);
    return normalCdf(centre + z);
  });
}

/** Each value depends on its clock hour alone, whichever stretch is asked for. */
function gaussianPath(chance: Chance, process: typeof WEATHER, id: string, firstHour: number, hours: number): number[] {
  const { purpose, spread, persistence, correlation } = process;
  const firstDay = dayNumber(firstHour);
  const dayCount = dayNumber(firstHour + hours - 1) - firstDay + 1;
  const shocks = times(MEMORY_DAYS + dayCount, (offset) => {
    const day = firstDay - MEMORY_DAYS + offset;
    const shared = randomStream(chance, `${purpose}-shared`, '', day);
    const own = randomStream(chance, purpose, id, day);
    return times(
      HOURS_PER_DAY,
      () => Math.sqrt(correlation) * shared.normal() + Math.sqrt(1 - correlation) * own.normal(),
    );
  });
  const path = times(dayCount, (offset) => {
    let z = 0;
    const run = shocks.slice(offset, offset + MEMORY_DAYS + 1).flat();
    return run.map((shock) => (z = persistence * z + Math.sqrt(1 - persistence ** 2) * shock)).slice(-HOURS_PER_DAY);
  }).flat();
  return path.slice(hourOfDay(firstHour), hourOfDay(firstHour) + hours).map((z) => spread * z);
}
