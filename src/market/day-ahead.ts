import type { ReserveNeed } from '../formulation/reserves/reserve.js';
import type { ScheduleSpec } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { Commitment } from '../policies/policy.js';
import type { ClearedPeriod } from './cleared-period.js';
import { windRatiosAt, type Cleared, type Clearing } from './clearing.js';
import { priced } from './pricing.js';
import { reserveCap } from './reserve-cap.js';
import type { Market } from './rules.js';
import { appraised } from './value/appraisal.js';
import { NOISE_MW } from '../grid/tolerances.js';

export type Dispatched = Cleared & { spec: ScheduleSpec };

/** The first `count` hours of a commitment's dispatch at a forecast, with the policy's reserve. */
export function dispatchCommitment(
  situation: Situation,
  forecast: readonly Conditions[],
  commitment: Omit<Commitment, 'proof'>,
  clearing: Clearing,
  count = forecast.length,
): Dispatched {
  const spec = {
    hours: forecast,
    reserve: commitment.reserve,
    decided: commitment.online.map((fixedOnline) => ({ fixedOnline })),
    windRatios: windRatiosAt(commitment, [...forecast.keys()]),
  };
  return { ...clearing.clear(situation, spec, count), spec };
}

/**
 * Under every policy, the market clears at the central forecast with the commitment fixed. Where the policy's own rule
 * cannot be kept, the shortfall is reported and the market clears without it, so that its penalty sets no price.
 */
export function clearDayAhead(
  situation: Situation & { readonly market: Market },
  forecast: readonly Conditions[],
  commitment: Commitment,
  clearing: Clearing,
  first = dispatchCommitment(situation, forecast, commitment, clearing),
): Cleared {
  const reserve = keptPart(commitment.reserve, first.hours);
  const last = reserve ? dispatchCommitment(situation, forecast, { ...commitment, reserve }, clearing) : first;
  const unchosen = { ...last.spec, decided: undefined };
  const marketHours = priced(situation, last.spec, last, clearing, unchosen, reserveCap(situation, last.spec, last));
  const hours = marketHours.map((hour, index) => {
    const { reserveMw, reserveShortfallMw, importExcessMw } = first.hours[index];
    return { ...hour, reserveMw, reserveShortfallMw, importExcessMw };
  });
  const { online, allowances, steeredMwh, proof } = last;
  const reservoirMw = appraised(situation, last.spec, last, clearing);
  return { hours, online, reservoirMw, allowances, steeredMwh, proof };
}

/** Undefined if that is all of it. A reserve that is kept at the expense of a product counts as not kept. */
function keptPart(reserve: ReserveNeed, hours: readonly ClearedPeriod[]): ReserveNeed | undefined {
  const totalMw = hours.map(({ reserveShortfallMw, productShortfallMw }, hour) =>
    reserveShortfallMw + total(productShortfallMw) > NOISE_MW ? 0 : reserve.totalMw[hour],
  );
  const importsFail = hours.some(({ importExcessMw }) => importExcessMw > NOISE_MW);
  if (!importsFail && totalMw.every((mw, hour) => mw === reserve.totalMw[hour])) return undefined;
  return { ...reserve, totalMw, importGroups: importsFail ? [] : reserve.importGroups };
}
