import { sumOf } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { dispatchCommitment, type Dispatched } from '../market/day-ahead.js';
import { reconcile } from '../market/gate.js';
import { repairShortages } from '../market/shortage.js';
import type { Commitment, Rehearsal } from '../policies/policy.js';
import { recording, restingOn, type Proof } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';
import type { Horizon } from '../uncertainty/horizon.js';
import { dayAheadForecast } from '../uncertainty/outlook.js';
import type { RunContext } from './context.js';
import type { MidnightState } from './events.js';
import { Stopwatch } from './stopwatch.js';
import { clearPlan, planningSituation, type DayPlan } from './clear-plan.js';
import { rehearsalOf } from './rehearsal.js';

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
    // Perfect foresight knows the true state all along.
    const expected = policy.foresight ? undefined : before.projected;
    const gate = expected && { hours: gateClosureHours, outages: before.outagesAtGate };
    const told = expected ? { units: expected.state, storedMwh: expected.storedMwh, outages: undefined } : before;
    const rehearse = (): Rehearsal => rehearsalOf(context, horizon, told, gate, searched);
    const atMidnight = { ...situation, forecast, ...solvers, rehearse };
    if (gateClosureHours === 0) return policy.commit({ ...atMidnight, dispatch: (own) => dispatched(own).proof });
    const atGate = expected && { ...expected, forecast: dayAheadForecast(horizon, false, gate) };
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
