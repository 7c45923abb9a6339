import type { Situation } from '../formulation/situation.js';
import { sumOf } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Cleared } from '../market/clearing.js';
import { clearDayAhead, dispatchCommitment, type Dispatched } from '../market/day-ahead.js';
import { reconcile, withTimeToStop } from '../market/gate.js';
import { costPlan } from '../market/operating-cost.js';
import { stepHoursOf, type Market } from '../market/rules.js';
import { repairShortages } from '../market/shortage.js';
import type { Commitment } from '../policies/policy.js';
import { recording, restingOn, type Proof } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';
import type { Horizon } from '../uncertainty/horizon.js';
import { dayAheadForecast } from '../uncertainty/outlook.js';
import type { RunContext } from './context.js';
import type { MidnightState } from './events.js';
import { Stopwatch } from './stopwatch.js';

/** All that is decided before the day. It can be operated any number of times. */
export interface DayPlan {
  readonly forecast: Forecast;
  readonly commitment: Commitment;
  readonly dayAhead: Cleared;
  readonly plannedCost: number;
  readonly repairedUnitHours: number;
  readonly commitSeconds: number;
  readonly clearSeconds: number;
}

/** The policy commits, at midnight or at the gate from what was expected then, and the day-ahead market clears. */
export async function planDay(
  context: RunContext,
  horizon: Horizon,
  forecast: Forecast,
  before: MidnightState,
): Promise<DayPlan> {
  const { policy, scenario } = context;
  const { gateClosureHours } = scenario.market;
  const situation = planningSituation(context, before);
  const searched: Proof[] = [];
  const solvers = { ...context.solvers, search: recording(context.solvers.search, searched) };
  const [committing, clearing] = [new Stopwatch(), new Stopwatch()];
  let last: { online: Commitment['online']; dispatched: Dispatched } | undefined;
  const dispatched = (own: Omit<Commitment, 'proof'>): Dispatched => {
    if (last?.online !== own.online)
      last = { online: own.online, dispatched: dispatchCommitment(situation, forecast.hours, own, context.clearing) };
    return last.dispatched;
  };
  const commitment = await committing.timeAsync(async () => {
    const atMidnight = { ...situation, forecast, ...solvers };
    if (gateClosureHours === 0) return policy.commit({ ...atMidnight, dispatch: (own) => dispatched(own).proof });
    // Perfect foresight knows the true state all along.
    const atGate = before.projected &&
      !policy.foresight && {
        ...before.projected,
        forecast: dayAheadForecast(horizon, false, { hours: gateClosureHours, outages: before.outagesAtGate }),
      };
    const made = await policy.commit({ ...atMidnight, ...atGate });
    return reconcile(situation, forecast.hours, made, recording(context.exactSearch, searched));
  });
  const first = clearing.time(() => dispatched(commitment));
  const proof = restingOn(
    searched,
    commitment.isStandIn ? { ...commitment.proof, objective: first.proof.objective } : commitment.proof,
  );
  const isSearched = !commitment.isFinal && scenario.solver.gap > 0 && !proof.hitClock;
  const online = committing.time(() =>
    isSearched
      ? repairShortages(situation, forecast.hours, commitment, first, context.clearing, scenario.solver.gap)
      : commitment.online,
  );
  const repairedUnitHours = sumOf(online, (hours, unit) =>
    sumOf(hours.slice(0, HOURS_PER_DAY), (isOnline, hour) => Number(isOnline !== commitment.online[unit][hour])),
  );
  const plan = clearPlan(
    context,
    before,
    forecast,
    { ...commitment, online, proof },
    online === commitment.online ? first : undefined,
  );
  return {
    ...plan,
    repairedUnitHours,
    commitSeconds: committing.seconds,
    clearSeconds: plan.clearSeconds + clearing.seconds,
  };
}

export function clearPlan(
  context: RunContext,
  before: MidnightState,
  forecast: Forecast,
  commitment: Commitment,
  dispatched?: Dispatched,
): DayPlan {
  const situation = planningSituation(context, before);
  const clearing = new Stopwatch();
  const dayAhead = clearing.time(() =>
    clearDayAhead(situation, forecast.hours, commitment, context.clearing, dispatched),
  );
  const plannedCost =
    commitment.plannedCost ??
    costPlan({ ...situation, state: before.units }, forecast.hours, dayAhead.hours.slice(0, HOURS_PER_DAY));
  return {
    forecast,
    commitment,
    dayAhead,
    plannedCost,
    repairedUnitHours: 0,
    commitSeconds: 0,
    clearSeconds: clearing.seconds,
  };
}

function planningSituation(
  { scenario }: RunContext,
  { units, storedMwh }: MidnightState,
): Situation & { market: Market } {
  const { system, market } = scenario;
  return { system, market, state: withTimeToStop({ system, state: units }, stepHoursOf(market)), storedMwh };
}
