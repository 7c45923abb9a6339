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
import { randomStream, type Chance } from './random.js';
import type { Uncertainty } from './source.js';
import { SCORES, valueAtScore } from './wind/curve.js';
import type { FarmOutlook } from './wind/model.js';
import { systemAt } from '../grid/hourly.js';

/** What is known when a forecast is issued. No later actual value is among it, so none can reach a policy. */
export interface Knowledge {
  readonly system: System;
  readonly uncertainty: Uncertainty;
  readonly ensemble: readonly EnsembleMember[] | undefined;
  readonly chance: Chance;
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
  const { chance, firstHour, hours } = known;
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
      const stream = randomStream(chance, purposeOf(known, 'policy-choice'), purpose, dayNumber(firstHour));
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
  const { system, uncertainty, ensemble, chance, firstHour, hours, seen } = known;
  const count = ensemble?.length ?? wanted;
  const windMw = ensemble ? ensembleWind(known, ensemble) : drawWind(known, count);
  hours.forEach((central, hour) =>
    systemAt(system, central).wind.forEach(({ inService }, farm) => inService === 0 && windMw[farm][hour].fill(0)),
  );
  const { sites, siteOf } = loadSites(system, uncertainty.loadModel);
  // One draw of load for each of a few members would be noise, and no distribution.
  const loadScores =
    uncertainty.load === 'sampled' &&
    !ensemble &&
    possiblePaths(sites, chance, purposeOf(known, 'load-future'), firstHour, hours.length, count, seen?.loadScores);
  // Scores are errors of the day-ahead forecast, whenever they are drawn.
  const baseMw = seen?.forecastLoadMw ?? hours.map(({ loadMw }) => loadMw);
  const loadMw = hours.map((central, hour) => {
    if (!loadScores) return new Float64Array(count).fill(total(central.loadMw));
    const sum = new Float64Array(count);
    const factors = loadScores.map((scores) =>
      scores[hour].map((score) => loadWithError(uncertainty.loadModel, 1, score)),
    );
    baseMw[hour].forEach((mw, load) => addScaled(sum, factors[siteOf[load]], mw));
    return sum;
  });
  let outages: FutureOutage[][] | undefined;
  return {
    isEnsemble: ensemble !== undefined,
    probabilities: Float64Array.from(ensemble?.map(({ probability }) => probability) ?? times(count, () => 1 / count)),
    windMw,
    loadMw,
    outages: () => (outages ??= drawOutages(known, count)),
    weatherOf: (future) =>
      hours.map((central, hour) => ({
        ...central,
        windMw: windMw.map((farm) => farm[hour][future]),
        loadMw: central.loadMw.map((mw, load) =>
          loadScores
            ? loadWithError(uncertainty.loadModel, baseMw[hour][load], loadScores[siteOf[load]][hour][future])
            : mw,
        ),
      })),
  };
}

function drawWind(known: Knowledge, count: number): Float64Array[][] {
  const { system, farms, chance, firstHour, hours, seen } = known;
  const scores = possiblePaths(
    farms.map(({ errorSite }) => errorSite),
    chance,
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
  const { system, chance, firstHour, hours, seen } = known;
  const outages = times(count, (): FutureOutage[] => []);
  for (const { equipment, index } of risksOf(known)) {
    const item = system[equipment][index];
    const { failureChance, repairChance } = outageChain(item);
    const stream = randomStream(chance, purposeOf(known, `${equipment}-future`), item.id, dayNumber(firstHour));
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
