import { decidedHours } from '../formulation/units/commitment.js';
import { windowsOf } from '../formulation/units/fleet.js';
import type { ReserveNeed } from '../formulation/reserves/reserve.js';
import { largest, total } from '../grid/arrays.js';
import { netLoadMw } from '../grid/conditions.js';
import { costPerHourAt } from '../grid/costs.js';
import { hoursLocked, nextUnitState } from '../grid/unit-state.js';
import { byDeadline, isHurried, OutOfTimeError, secondsToStop } from '../solver/deadline.js';
import { NoSolutionYetError } from '../solver/search.js';
import { cheapestSchedule } from './central-schedule.js';
import type { Commitment, Policy, PolicyInput } from './policy.js';
import { NO_RULE, reserveNeedOf } from './reserve-rule.js';

/** Shares of the limit: when the policy winds up, when it is cut off, and when its stand-in is, with some seconds more. */
const [HURRY, STOP, LAST, LAST_SECONDS] = [0.7, 1, 1.15, 0.6];
/** A policy that hedges in its model has no rule for a stand-in to keep, which then holds the "3 + 5" rule. */
const USUAL_RULE = { ...NO_RULE, loadFraction: 0.03, windFraction: 0.05 };

/** The same policy, which makes each commitment within the time. Where it has none by then, a simpler one stands in. */
export function withDayLimit(policy: Policy, limitSeconds: number): Policy {
  const commit = async (input: PolicyInput): Promise<Commitment> => {
    const startMs = Date.now();
    const attempt = (
      hurrySeconds: number,
      stopSeconds: number,
      make: () => Commitment | Promise<Commitment>,
    ): Promise<Commitment | undefined> =>
      byDeadline({ hurryMs: startMs + 1000 * hurrySeconds, stopMs: startMs + 1000 * stopSeconds }, async () => {
        try {
          const made = await make();
          return isHurried() ? { ...made, proof: { ...made.proof, hitClock: true } } : made;
        } catch (error) {
          // One that comes from a thread or through a user's policy has lost its class.
          const isLate =
            error instanceof OutOfTimeError || (error instanceof NoSolutionYetError && error.limit === 'time');
          if (isLate || secondsToStop() <= 0) return undefined;
          throw error;
        }
      });
    const own = await attempt(HURRY * limitSeconds, STOP * limitSeconds, () => policy.commit(input));
    if (own) return own;

    const rule = policy.reserveFor(input.system, input.forecast);
    const usualMw = reserveNeedOf(USUAL_RULE, input.system, input.forecast).totalMw;
    const reserve = total(rule.totalMw) > 0 || policy.foresight ? rule : { ...rule, totalMw: usualMw };
    const lastSeconds = LAST * limitSeconds + LAST_SECONDS;
    const central = await attempt(lastSeconds - LAST_SECONDS / 2, lastSeconds, () => cheapestSchedule(input, reserve));
    return {
      online: central?.online ?? byPriority(input, reserve),
      reserve: rule,
      proof: { objective: NaN, bound: NaN, gap: 1, limit: 'time', hitClock: true },
      isStandIn: true,
    };
  };
  return { ...policy, commit };
}

/** With no solver at all: the cheapest units that cover the peak are online whenever they may be. */
function byPriority(input: PolicyInput, reserve: ReserveNeed): boolean[][] {
  const { hours } = input.forecast;
  const windows = windowsOf(input, hours);
  const priceOf = ({ unit }: (typeof windows)[number]): number =>
    costPerHourAt(unit.costCurve, unit.maxMw) / (unit.maxMw || 1);
  let lackingMw = largest(hours.map((conditions, hour) => netLoadMw(conditions) + reserve.totalMw[hour]));
  const wanted = new Set<(typeof windows)[number]>();
  for (const window of windows.toSorted((left, right) => priceOf(left) - priceOf(right))) {
    if (lackingMw <= 0) break;
    wanted.add(window);
    if (!decidedHours(window).includes(false)) lackingMw -= window.unit.maxMw;
  }
  return windows.map((window) => {
    let state = window.prior;
    return decidedHours(window).map((decided, hour) => {
      const isHeld =
        hoursLocked(window.unit, state) > 0 || (state?.online === false && window.mayStart?.[hour] === false);
      const online = decided ?? (isHeld ? state?.online === true : wanted.has(window));
      state = nextUnitState(state, online, 0);
      return online;
    });
  });
}
