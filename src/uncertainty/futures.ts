import { addScaled, times, total } from '../grid/arrays.js';
import { dayNumber, hourOfDay } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { valueAt, type EnsembleMember } from '../grid/series.js';
import type { System } from '../grid/system.js';
import { DEFAULT_DRAWS, type Forecast, type FutureOutage, type Futures, type Risk } from './forecast/forecast.js';
import type { FreshWeather } from './fresh.js';
import { loadSites, loadWithError } from './load.js';
import { outageChain, waitingHours } from './outages.js';
import { possiblePaths } from './process.js';
import { randomStream, type RandomKey } from './random.js';
import type { Uncertainty } from './source.js';
import { SCORES, valueAtScore } from './wind/curve.js';
import type { FarmOutlook } from './wind/model.js';
import { systemAt } from '../grid/hourly.js';

/** What is known when a forecast is issued. No later actual value is among it, so none can reach a policy. */
export interface Knowledge {
  readonly system: System;
  readonly uncertainty: Uncertainty;
  readonly ensemble: readonly EnsembleMember[] | undefined;
  readonly randomKey: RandomKey;
  readonly firstHour: number;
  readonly hours: readonly Conditions[];
  /** As issued at midnight. */
  readonly farms: readonly FarmOutlook[];
  /** For a forecast that is issued during the day, whose first hour is the present. */
  readonly seen?: Pick<FreshWeather, 'windScores' | 'loadScores'> & {
    readonly forecastLoadMw: readonly (readonly number[])[];
  };
}

/** Forecasts of one day draw from streams of their own. */
function purposeOf({ seen, firstHour }: Knowledge, purpose: string): string {
  return seen ? `${purpose}-from-${hourOfDay(firstHour)}` : purpose;
}

export function issueForecast(known: Knowledge): Forecast {
  const { randomKey, firstHour, hours } = known;
  let risks: Risk[] | undefined;
  const drawn = new Map<number, Futures>();
  return {
    firstHour,
    hours,
    get risks() {
      return (risks ??= risksOf(known));
    },
    futures: (count = DEFAULT_DRAWS) => {
      const futures = drawn.get(count) ?? drawFutures(known, count);
      drawn.set(count, futures);
      return futures;
    },
    uniforms: (purpose, count) => {
      const stream = randomStream(randomKey, purposeOf(known, 'policy-choice'), purpose, dayNumber(firstHour));
      return times(count, () => stream.uniform());
    },
  };
}

/** A forecast whose only future is its central path. */
export function certainForecast(known: Knowledge): Forecast {
  const uncertainty = { ...known.uncertainty, outages: 'none' } as const;
  return issueForecast({ ...known, uncertainty, ensemble: [{ probability: 1, windMw: [] }] });
}

function risksOf({ system, uncertainty, hours }: Knowledge): Risk[] {
  return (uncertainty.outages === 'sampled' ? (['units', 'lines'] as const) : []).flatMap((equipment) =>
    system[equipment]
      .map((item, index) => ({ equipment, index, chance: 1 - (1 - outageChain(item).failureChance) ** hours.length }))
      .filter((risk) => risk.chance > 0),
  );
}

function drawFutures(known: Knowledge, wanted: number): Futures {
  const { system, ensemble, hours } = known;
  const count = ensemble?.length ?? wanted;
  const windMw = ensemble ? ensembleWind(known, ensemble) : drawWind(known, count);
  hours.forEach((central, hour) =>
    systemAt(system, central).wind.forEach(({ inService }, farm) => inService === 0 && windMw[farm][hour].fill(0)),
  );
  let load: ReturnType<typeof drawLoad> | undefined;
  const drawnLoad = (): NonNullable<typeof load> => (load ??= drawLoad(known, count));
  let outages: FutureOutage[][] | undefined;
  return {
    isEnsemble: ensemble !== undefined,
    probabilities: Float64Array.from(ensemble?.map(({ probability }) => probability) ?? times(count, () => 1 / count)),
    windMw,
    get loadMw() {
      return drawnLoad().totalMw;
    },
    outages: () => (outages ??= drawOutages(known, count)),
    weatherOf: (future) =>
      hours.map((central, hour) => ({
        ...central,
        windMw: windMw.map((farm) => farm[hour][future]),
        loadMw: drawnLoad().byLoadMw(hour, future),
      })),
  };
}

function drawLoad(
  known: Knowledge,
  count: number,
): { totalMw: Float64Array[]; byLoadMw(hour: number, future: number): readonly number[] } {
  const { system, uncertainty, ensemble, randomKey, firstHour, hours, seen } = known;
  // One draw of load for each of a few members would be noise, and no distribution.
  if (uncertainty.load !== 'sampled' || ensemble) {
    const totalMw = hours.map(({ loadMw }) => new Float64Array(count).fill(total(loadMw)));
    return { totalMw, byLoadMw: (hour) => hours[hour].loadMw };
  }
  const { sites, siteOf } = loadSites(system, uncertainty.loadModel);
  const purpose = purposeOf(known, 'load-future');
  const scores = possiblePaths(sites, randomKey, purpose, firstHour, hours.length, count, seen?.loadScores);
  // Scores are errors of the day-ahead forecast, whenever they are drawn.
  const baseMw = seen?.forecastLoadMw ?? hours.map(({ loadMw }) => loadMw);
  return {
    totalMw: hours.map((_, hour) => {
      const sum = new Float64Array(count);
      const factors = scores.map((path) => path[hour].map((score) => loadWithError(uncertainty.loadModel, 1, score)));
      baseMw[hour].forEach((mw, load) => addScaled(sum, factors[siteOf[load]], mw));
      return sum;
    }),
    byLoadMw: (hour, future) =>
      baseMw[hour].map((mw, load) => loadWithError(uncertainty.loadModel, mw, scores[siteOf[load]][hour][future])),
  };
}

function drawWind(known: Knowledge, count: number): Float64Array[][] {
  const { system, farms, randomKey, firstHour, hours, seen } = known;
  const scores = possiblePaths(
    farms.map(({ errorSite }) => errorSite),
    randomKey,
    purposeOf(known, 'wind-future'),
    firstHour,
    hours.length,
    count,
    seen?.windScores,
  );
  return scores.map((path, farm) =>
    path.map((values, hour) => {
      if (seen && hour === 0) return values.fill(hours[0].windMw[farm]);
      const lead = hourOfDay(firstHour) + hour;
      const curve = farms[farm].hours[lead].curveAt(lead);
      const quantilesMw = Float64Array.from(SCORES, (score) => system.wind[farm].capacityMw * curve(score));
      for (let future = 0; future < count; future++) values[future] = valueAtScore(quantilesMw, values[future]);
      return values;
    }),
  );
}

function ensembleWind({ system, firstHour, hours }: Knowledge, ensemble: readonly EnsembleMember[]): Float64Array[][] {
  return system.wind.map((_, farm) =>
    hours.map((central, hour) =>
      Float64Array.from(ensemble, ({ windMw }) => {
        const series = windMw[farm];
        return series ? valueAt(series, firstHour + hour) : central.windMw[farm];
      }),
    ),
  );
}

/** The chain of `sampleOutages`, drawn by waiting times, which takes one number for most futures. */
function drawOutages(known: Knowledge, count: number): FutureOutage[][] {
  const { system, randomKey, firstHour, hours, seen } = known;
  const outages = times(count, (): FutureOutage[] => []);
  for (const { equipment, index } of risksOf(known)) {
    const item = system[equipment][index];
    const { failureChance, repairChance } = outageChain(item);
    const stream = randomStream(randomKey, purposeOf(known, `${equipment}-future`), item.id, dayNumber(firstHour));
    const wait = (hourlyChance: number): number => waitingHours(stream, hourlyChance);
    for (const future of outages) {
      for (let start = (seen ? 1 : 0) + wait(failureChance); start < hours.length;) {
        const endHour = start + 1 + wait(repairChance);
        future.push({ equipment, index, firstHour: start, endHour });
        start = endHour + 1 + wait(failureChance);
      }
    }
  }
  return outages;
}
