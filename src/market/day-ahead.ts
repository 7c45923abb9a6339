import { buildScheduleModel } from '../formulation/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import type { Conditions } from '../grid/conditions.js';
import type { Commitment } from '../policies/policy.js';
import type { Proof, Search } from '../solver/search.js';
import { timed } from '../solver/timing.js';
import { readClearedHour, type ClearedHour } from './cleared-hour.js';
import { relaxedPrices, windRatiosAt } from './clearing.js';
import type { Market } from './rules.js';

export interface DayAhead {
  /** Of the whole horizon. The first 24 bind. */
  readonly hours: readonly ClearedHour[];
  readonly storageShortfallMwh: number;
  readonly proof: Proof;
}

/** Under every policy, the market clears at the central forecast with the commitment fixed. */
export function clearDayAhead(
  situation: Situation & { readonly market: Market },
  forecast: readonly Conditions[],
  commitment: Commitment,
  search: Search,
): DayAhead {
  const spec = {
    hours: forecast,
    reserve: commitment.reserve,
    windRatios: windRatiosAt(commitment, [...forecast.keys()]),
  };
  const model = buildScheduleModel(situation, {
    ...spec,
    decided: commitment.online.map((fixedOnline) => ({ fixedOnline })),
  });
  const { solution, proof } = timed('market', () => search(model.problem));
  const prices = situation.market.pricing === 'relaxed' ? relaxedPrices(situation, spec, search, forecast.length) : [];
  return {
    hours: forecast.map((_, hour) => ({ ...readClearedHour(model, solution, hour), ...prices[hour] })),
    storageShortfallMwh: model.path.spec.reservoirs.shortfallMwh.valueAt(solution.values),
    proof,
  };
}
