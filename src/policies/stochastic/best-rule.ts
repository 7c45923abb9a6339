import type { ReserveNeed } from '../../formulation/reserves/reserve.js';
import { dot, sumOf } from '../../grid/arrays.js';
import type { Futures } from '../../uncertainty/forecast/forecast.js';
import { cheapestSchedule, withGap } from '../central-schedule.js';
import { meritOrderCosts } from '../rough-costs.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { NO_RULE, reserveNeedOf } from '../reserve-rule.js';

/** The paper's rules hold 10 to 50% of peak net load, of which fast units may hold half while offline. */
const [FEWEST_TENTHS, FIRST_TENTHS, MOST_TENTHS, FAST_SHARE] = [1, 2, 5, 0.5];

/** These schedules only rank the draws, and a large reserve is slow to prove. An exact study must not hang on a rough one. */
const ROUGH_GAP = 0.1;

interface Priced {
  readonly online: Commitment['online'];
  /** By future. */
  readonly costs: readonly number[];
  readonly meanCost: number;
}

/**
 * The commitment of the best deterministic rule, under which Papavasiliou and Oren price their draws (section 6.2, step
 * b). The search goes from rule to rule while the draws get cheaper. No rule holds less than the policy's own reserve.
 */
export function bestRuleSchedule(input: PolicyInput, own: ReserveNeed, futures: Futures): Priced {
  const priced = (tenths: number): Priced => {
    const rule = { ...NO_RULE, peakNetLoadFraction: tenths / 10 };
    const totalMw = reserveNeedOf(rule, input.system, input.forecast).totalMw.map((mw, hour) =>
      Math.max(mw, own.totalMw[hour]),
    );
    const { online } = cheapestSchedule(withGap(input, input.settings.gap && Math.max(ROUGH_GAP, input.settings.gap)), {
      ...own,
      totalMw,
      fastShare: FAST_SHARE,
    });
    const costs = meritOrderCosts(input, online, futures);
    return { online, costs, meanCost: dot(costs, futures.probabilities) + startCostOf(input, online) };
  };
  const first = priced(FIRST_TENTHS);
  let best = first;
  for (const step of [1, -1]) {
    for (let tenths = FIRST_TENTHS + step; tenths >= FEWEST_TENTHS && tenths <= MOST_TENTHS; tenths += step) {
      const next = priced(tenths);
      if (next.meanCost >= best.meanCost) break;
      best = next;
    }
    if (best !== first) break;
  }
  return best;
}

/** Of the slow units, each start at its hottest. */
function startCostOf({ system, state }: PolicyInput, online: Commitment['online']): number {
  return sumOf(system.units, ({ fast, startCosts }, unit) => {
    const starts = online[unit].filter((now, hour) => now && !(online[unit][hour - 1] ?? state[unit]?.online ?? true));
    return fast ? 0 : starts.length * (startCosts[0]?.cost ?? 0);
  });
}
