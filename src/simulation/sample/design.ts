import { times } from '../../grid/arrays.js';
import type { Scenario } from '../scenario.js';
import { Population, type DrawnDay } from './population.js';
import { Refinement } from './refinement.js';

/** Where a day joined the sample: in one part of a stratum that was cut, whose earlier day keeps the other part. */
export interface Place {
  /** That of its own part. */
  readonly path: string;
  /** The days of the period in its part, and in the other. */
  readonly days: number;
  readonly otherDays: number;
}

export interface SampledDay extends DrawnDay {
  readonly place: Place;
}

export interface SampleDesign {
  readonly days: readonly SampledDay[];
  /** By component: those at which the days' outages were drawn. */
  readonly unavailabilities: Readonly<Record<string, number>>;
}

/** A day's part in an estimate. */
export interface Weighing {
  /** The days of the period that it stands for. */
  readonly weight: number;
  /** Names the stratum that it shares with a day of the other half. In the order of these, alike strata are neighbours. */
  readonly pair: string;
}

/** Days go by turns to two halves, which have the same strata and are drawn apart, so that their difference shows the error. */
export const HALVES = 2;

/** The first days of a larger sample are the smaller one, so a sample can grow, and be judged before it is finished. */
export function designSample(scenario: Scenario, size: number): SampleDesign {
  const population = new Population(scenario);
  const refinement = new Refinement(population.cells);
  const days: SampledDay[] = [];
  const cellsByPath = times(HALVES, () => new Map<string, number>());
  const add = (among: Int32Array, place: Place): void => {
    const { cell, ...drawn } = population.draw(days.length, among);
    cellsByPath[days.length % HALVES].set(place.path, cell);
    days.push({ ...drawn, place });
  };
  while (days.length < Math.min(size, HALVES))
    add(refinement.whole.cells, { path: '', days: scenario.days, otherDays: 0 });
  while (days.length < size) {
    const parts = refinement.next();
    for (const cellAt of cellsByPath.slice(0, size - days.length)) {
      const earlier = cellAt.get(parts[0].path.slice(0, -1)) ?? NaN;
      const [kept, empty] = parts[0].cells.includes(earlier) ? parts : parts.toReversed();
      cellAt.set(kept.path, earlier);
      add(empty.cells, { path: empty.path, days: empty.days, otherDays: kept.days });
    }
  }
  return { days, unavailabilities: population.unavailabilities };
}

/** For the first days of a sample, however many. The weights add up to the period. */
export function weigh(places: readonly Place[]): Weighing[] {
  const held: { path: string; days: number }[] = [];
  const holders = times(HALVES, () => new Map<string, number>());
  places.forEach(({ path, days, otherDays }, position) => {
    const holderOf = holders[position % HALVES];
    const earlier = holderOf.get(path.slice(0, -1));
    if (earlier !== undefined) {
      held[earlier] = { path: path.slice(0, -1) + (path.endsWith('0') ? '1' : '0'), days: otherDays };
      holderOf.set(held[earlier].path, earlier);
    }
    held.push({ path, days });
    holderOf.set(path, position);
  });
  // With an odd number, the first half has had one cut that the second has not.
  const uncut = holders[HALVES - 1];
  return held.map(({ path, days }) => ({
    weight: days / Math.min(HALVES, places.length),
    pair: uncut.has(path) ? path : path.slice(0, -1),
  }));
}
