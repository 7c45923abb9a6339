import { decidedHours } from '../formulation/units/commitment.js';
import { windowsOf } from '../formulation/units/fleet.js';
import type { Situation } from '../formulation/situation.js';
import { sumOf, total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { Commitment } from '../policies/policy.js';
import { limitViolationCostOf } from './cleared-limits.js';
import type { ClearedPeriod } from './cleared-period.js';
import type { Clearing } from './clearing.js';
import type { Dispatched } from './day-ahead.js';

// A search stops inside its gap, and may leave a fraction of a MW short that a cheaper schedule would cover. That costs
// little, but its penalty would set the price of every MW.

const NOISE_DOLLARS = 0.01;

/** What an hour's shortages cost a search. */
export function shortageCostOf({ system, market }: Situation, hour: ClearedPeriod): number {
  const cost =
    market.valueOfLostLoad * total(hour.shedMw) +
    limitViolationCostOf(system, hour, 1) +
    market.reserveShortfallCost * hour.reserveShortfallMw +
    sumOf(system.reserves, ({ shortageCost }, product) => shortageCost * hour.productShortfallMw[product]);
  return cost > NOISE_DOLLARS ? cost : 0;
}

/**
 * Adds hours online around the shortages, if that lessens them and saves money, but no more than `gap` allows a search to
 * leave. A larger saving would be the policy's own choice.
 */
export function repairShortages(
  situation: Situation,
  forecast: readonly Conditions[],
  commitment: Commitment,
  before: Dispatched,
  clearing: Clearing,
  gap: number,
): Commitment['online'] {
  const costs = before.hours.map((hour) => shortageCostOf(situation, hour));
  if (total(costs) === 0) return commitment.online;
  const decided = windowsOf(situation, forecast).map((window, unit) => {
    const reach = window.unit.fast ? window.unit.minUpHours : 1;
    const isNear = (hour: number): boolean => costs.some((cost, other) => cost > 0 && Math.abs(other - hour) <= reach);
    const online = commitment.online[unit];
    return { fixedOnline: decidedHours(window, online).map((own, hour) => (isNear(hour) ? own : online[hour])) };
  });
  const spec = { ...before.spec, decided, addsOnlyWhatPays: true };
  const after = clearing.searchOn(situation, spec, forecast.length, total(costs) / Math.abs(before.proof.objective));
  const saving = before.proof.objective - (after?.proof.objective ?? Infinity);
  const isLess = after && sumOf(after.hours, (hour) => shortageCostOf(situation, hour)) < total(costs) - NOISE_DOLLARS;
  return isLess && saving > 0 && saving <= gap * Math.abs(before.proof.objective) ? after.online : commitment.online;
}
