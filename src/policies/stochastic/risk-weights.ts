import { dot, largest, sumOf, total } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { netLoadErrorMw } from '../../uncertainty/forecast/bands.js';
import type { FutureOutage, Futures } from '../../uncertainty/forecast/forecast.js';
import type { PolicyInput } from '../policy.js';

/** What a future does to the first 24 hours of a plan. A shortfall is net load above its forecast, plus the capacity that is out. */
export interface Exposure {
  /** 1 if it loses nearly as much capacity at once as the largest unit has, and otherwise 0. */
  readonly grave: number;
  readonly lostMwh: number;
  readonly shortfallMwh: number;
  /** The part of that which lies beyond the size of a grave loss. */
  readonly deepShortfallMwh: number;
  readonly surplusMwh: number;
}

const GRAVE_SHARE = 0.85;
/** How hard each figure pulls at the weights, against their staying as they are. */
const PULLS: Exposure = { grave: 1000, lostMwh: 1, shortfallMwh: 10, deepShortfallMwh: 0.3, surplusMwh: 3 };
const SWEEPS = 300;

export function graveLossMw({ system, forecast }: PolicyInput): number {
  const sizesMw = forecast.risks.map(({ equipment, index }) =>
    equipment === 'units' && forecast.hours.some(({ unitAvailable }) => unitAvailable[index])
      ? system.units[index].maxMw
      : 0,
  );
  return GRAVE_SHARE * largest(sizesMw, 0) || Infinity;
}

/** For one future's weather, with any outages. */
export function exposureIn(
  input: PolicyInput,
  futures: Futures,
): (future: number, outages: readonly FutureOutage[]) => Exposure {
  const { system, forecast } = input;
  const hours = forecast.hours.slice(0, HOURS_PER_DAY);
  const errorsMw = hours.map((_, hour) => netLoadErrorMw(forecast, futures, hour));
  const graveMw = graveLossMw(input);
  return (future, outages) => {
    const lostMw = hours.map(({ unitAvailable }, hour) =>
      sumOf(outages, ({ equipment, index, firstHour, endHour }) =>
        equipment === 'units' && unitAvailable[index] && firstHour <= hour && hour < endHour
          ? system.units[index].maxMw
          : 0,
      ),
    );
    const missingMw = lostMw.map((mw, hour) => mw + errorsMw[hour][future]);
    return {
      grave: Number(Math.max(...lostMw) >= graveMw),
      lostMwh: total(lostMw),
      shortfallMwh: sumOf(missingMw, (mw) => Math.max(0, mw)),
      deepShortfallMwh: sumOf(missingMw, (mw) => Math.max(0, mw - graveMw)),
      surplusMwh: sumOf(missingMw, (mw) => Math.max(0, -mw)),
    };
  };
}

export function meanExposure(exposures: readonly Exposure[], probabilities: ArrayLike<number>): Exposure {
  const names = Object.keys(PULLS) as (keyof Exposure)[];
  const means = names.map((name) => [name, sumOf(exposures, (own, index) => probabilities[index] * own[name])]);
  return Object.fromEntries(means) as Record<keyof Exposure, number>;
}

/**
 * The weights nearest to the given ones, in relative entropy, with which the picks have about the wanted mean exposure.
 * This is raking (Deville and Särndal, 1992), with a penalty in place of each equation, as few picks cannot meet them all.
 */
export function rakedWeights(picks: readonly Exposure[], given: readonly number[], wanted: Exposure): number[] {
  const figures = (Object.keys(PULLS) as (keyof Exposure)[])
    .filter((name) => wanted[name] > 0)
    .map((name) => ({ pull: PULLS[name], shares: picks.map((pick) => pick[name] / wanted[name]), multiplier: 0 }));
  let weights = normalised(given);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const figure of figures) {
      const { pull, shares } = figure;
      const centre = dot(weights, shares);
      const variance = sumOf(shares, (share, pick) => weights[pick] * (share - centre) ** 2);
      const newton = (1 - centre - figure.multiplier / pull) / (variance + 1 / pull);
      const step = newton / Math.max(1, Math.abs(newton) * largest(shares));
      figure.multiplier += step;
      weights = normalised(weights.map((weight, pick) => weight * Math.exp(step * shares[pick])));
    }
  }
  return weights;
}

export function normalised(weights: readonly number[]): number[] {
  const whole = total(weights);
  return weights.map((weight) => weight / whole);
}
