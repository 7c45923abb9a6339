import { addScaled, byId, clamp, dot, mean, sumOf, total } from '../../grid/arrays.js';
import { costPerHourAt } from '../../grid/costs.js';
import { findIslands } from '../../grid/islands.js';
import type { System, Unit } from '../../grid/system.js';
import { markovChain, type WindState } from '../../uncertainty/forecast/markov.js';
import type { PolicyInput } from '../policy.js';

/** `auto`, `none`, or the id of a unit by the id of a farm. */
export type Pairs = 'auto' | 'none' | Readonly<Record<string, string>>;

/** The farms at one bus, and the units whose output follows their wind. */
export interface Site {
  readonly bus: number;
  readonly farms: readonly number[];
  readonly units: readonly number[];
  /** By hour, and by each of its farms: the share of its wind that is expected of that farm. */
  readonly shares: readonly (readonly number[])[];
  /** By hour, in rising order. */
  readonly states: readonly (readonly WindState[])[];
}

export interface Weights {
  readonly low: number;
  readonly expected: number;
  readonly high: number;
}

export function sitesOf({ system, forecast }: PolicyInput, stateCount: number, pairs: Pairs): Site[] {
  const { windMw, probabilities } = forecast.futures();
  const followed = followedBuses(system, pairs);
  return [...new Set(system.wind.map(({ bus }) => bus))].map((bus) => {
    const farms = [...system.wind.keys()].filter((farm) => system.wind[farm].bus === bus);
    const togetherMw = forecast.hours.map((_, hour) => {
      const sum = new Float64Array(probabilities.length);
      for (const farm of farms) addScaled(sum, windMw[farm][hour], 1);
      return sum;
    });
    return {
      bus,
      farms,
      shares: togetherMw.map((allMw, hour) => {
        const meanMw = dot(allMw, probabilities);
        return farms.map((farm) => (meanMw > 0 ? dot(windMw[farm][hour], probabilities) / meanMw : 1 / farms.length));
      }),
      units: [...followed.keys()].filter((unit) => followed[unit] === bus),
      states: markovChain(togetherMw, probabilities, stateCount),
    };
  });
}

/** Yan and others, eq. 35 and 37, with alpha averaged over the hours. */
export function paperWeights(sites: readonly Site[], hours: number): Weights {
  const alphas = [...Array(hours).keys()].flatMap((hour) => {
    const windMw = (of: (states: readonly WindState[]) => number): number =>
      sumOf(sites, ({ states }) => of(states[hour]));
    const [lowMw, highMw] = [windMw((states) => states[0].mw), windMw((states) => states[states.length - 1].mw)];
    const expectedMw = windMw((states) => total(states.map(({ mw, probability }) => probability * mw)));
    return highMw - lowMw > 1e-9 ? [(expectedMw - lowMw) / (highMw - lowMw)] : [];
  });
  return weightsFor(alphas.length > 0 ? mean(alphas) : 0.5);
}

/** Beyond a third and two thirds a weight would turn negative, and reward cost. */
export function weightsFor(unguarded: number): Weights {
  const alpha = clamp(unguarded, 1 / 3, 2 / 3);
  return {
    low: Math.max(0, 1 / 3 - (1 - alpha) / (6 * alpha)),
    expected: 1 / (6 * alpha * (1 - alpha)),
    high: Math.max(0, 1 / 3 - alpha / (6 * (1 - alpha))),
  };
}

/** By unit: the bus whose wind it follows, if any. */
function followedBuses(system: System, pairs: Pairs): (number | undefined)[] {
  const { units, wind } = system;
  const followed = units.map(({ bus }) => (wind.some((farm) => farm.bus === bus) ? bus : undefined));
  if (pairs === 'none') return followed;
  if (pairs !== 'auto') {
    for (const { id, bus } of wind.toSorted(byId))
      if (Object.hasOwn(pairs, id)) followed[units.findIndex((unit) => unit.id === pairs[id])] = bus;
    return followed;
  }
  // The paper asks for a unit that is large enough and ramps fast. Of those that are, the cheapest is most often online.
  const islands = findIslands(system.buses.length, system.lines);
  for (const { bus, capacityMw } of wind.toSorted(
    (left, right) => right.capacityMw - left.capacityMw || byId(left, right),
  )) {
    if (followed.includes(bus)) continue;
    const island = islands.find((buses) => buses.includes(bus)) ?? [];
    const reachMw = (unit: Unit): number =>
      Math.min(capacityMw, unit.maxMw - unit.minMw, unit.rampUpMwPerHour, unit.rampDownMwPerHour);
    const costPerMwh = ({ costCurve, maxMw }: Unit): number => costPerHourAt(costCurve, maxMw) / maxMw;
    const [partner] = units
      .filter((unit, index) => followed[index] === undefined && island.includes(unit.bus) && reachMw(unit) > 0)
      .sort(
        (left, right) => reachMw(right) - reachMw(left) || costPerMwh(left) - costPerMwh(right) || byId(left, right),
      );
    if (partner) followed[units.indexOf(partner)] = bus;
  }
  return followed;
}
