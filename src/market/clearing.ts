import { buildScheduleModel, type ScheduleSpec } from '../formulation/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { times } from '../grid/arrays.js';
import type { Commitment } from '../policies/policy.js';
import type { Search } from '../solver/search.js';
import { readPrices, type Prices } from './cleared-hour.js';

/**
 * Approximate convex hull prices, for the first `count` periods: those of the same problem with the commitments that
 * it could choose relaxed, so that start and no-load costs can show in them.
 */
export function relaxedPrices(situation: Situation, spec: ScheduleSpec, search: Search, count: number): Prices[] {
  const decided = situation.system.units.map((_, unit) => ({ ...spec.decided?.[unit], relaxed: true }));
  const model = buildScheduleModel(situation, { ...spec, decided });
  const { solution } = search(model.problem);
  return times(count, (period) => readPrices(model, solution, period));
}

/** By hour and farm, for the hours wanted. */
export function windRatiosAt({ windRatios }: Commitment, hours: readonly number[]): ScheduleSpec['windRatios'] {
  return windRatios && hours.map((hour) => windRatios.map((ratios) => ratios[hour]));
}
