import type { ScheduleSpec } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { decidedHours } from '../formulation/units/commitment.js';
import { windowsOf } from '../formulation/units/fleet.js';
import { unitIn } from '../formulation/units/unit-window.js';
import type { Cleared } from './clearing.js';

/**
 * A commitment is fitted to the policy's reserve, so it leaves the dispatch to find the last MW in ever dearer ways, up to
 * the cost of one more unit as a whole. The price of that last MW would be in every MWh. So for prices, reserve costs no
 * more than a MW of another unit would. This is that change to the problem, if the reserve is any dearer.
 */
export function reserveCap(
  situation: Situation,
  spec: ScheduleSpec,
  { hours, online }: Cleared,
): Partial<ScheduleSpec> | undefined {
  const { reserve } = spec;
  if (!reserve || hours.every(({ reservePrice }) => reservePrice === 0)) return undefined;
  const shortfallCosts = hours.map(() => situation.market.reserveShortfallCost);
  windowsOf(situation, spec.hours).forEach((window, index) =>
    decidedHours(window, online[index]).forEach((decided, hour) => {
      const { costCurve, startCosts, minUpHours, maxMw } = unitIn(window, hour);
      if (decided !== undefined || maxMw === 0) return;
      const perHour = costCurve[0].costPerHour + (startCosts.at(-1)?.cost ?? 0) / Math.max(1, minUpHours);
      shortfallCosts[hour] = Math.min(shortfallCosts[hour], Math.max(0, perHour / maxMw));
    }),
  );
  const isDearer = hours.some(
    ({ reservePrice }, hour) => reservePrice > (1 - reserve.fastShare) * shortfallCosts[hour],
  );
  return isDearer ? { reserve: { ...reserve, shortfallCosts } } : undefined;
}
