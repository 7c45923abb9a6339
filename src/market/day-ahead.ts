import type { Situation } from '../formulation/situation.js';
import type { Conditions } from '../grid/conditions.js';
import type { Commitment } from '../policies/policy.js';
import { windRatiosAt, type Cleared, type Clearing } from './clearing.js';
import type { Market } from './rules.js';

/** Under every policy, the market clears at the central forecast with the commitment fixed. */
export function clearDayAhead(
  situation: Situation & { readonly market: Market },
  forecast: readonly Conditions[],
  commitment: Commitment,
  clearing: Clearing,
): Cleared {
  const spec = {
    hours: forecast,
    reserve: commitment.reserve,
    windRatios: windRatiosAt(commitment, [...forecast.keys()]),
  };
  const decided = commitment.online.map((fixedOnline) => ({ fixedOnline }));
  const cleared = clearing.clear(situation, { ...spec, decided }, forecast.length);
  if (situation.market.pricing === 'fixed') return cleared;
  const prices = clearing.relaxedPrices(situation, spec, forecast.length);
  return { ...cleared, hours: cleared.hours.map((hour, index) => ({ ...hour, ...prices[index] })) };
}
