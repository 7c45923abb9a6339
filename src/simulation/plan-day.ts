import type { Situation } from '../formulation/situation.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Cleared } from '../market/clearing.js';
import { clearDayAhead } from '../market/day-ahead.js';
import { reconcile, withTimeToStop } from '../market/gate.js';
import { costPlan } from '../market/operating-cost.js';
import { stepHoursOf, type Market } from '../market/rules.js';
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
  const committing = new Stopwatch();
  const commitment = await committing.timeAsync(async () => {
    const atMidnight = { ...situation, forecast, ...solvers };
    if (gateClosureHours === 0) return policy.commit(atMidnight);
    // Perfect foresight knows the true state all along.
    const atGate = before.projected &&
      !policy.foresight && { ...before.projected, forecast: dayAheadForecast(horizon, false, gateClosureHours) };
    const made = await policy.commit({ ...atMidnight, ...atGate });
    return reconcile(situation, forecast.hours, made, recording(context.exactSearch, searched));
  });
  const proof = restingOn(searched, commitment.proof);
  return { ...clearPlan(context, before, forecast, { ...commitment, proof }), commitSeconds: committing.seconds };
}

export function clearPlan(
  context: RunContext,
  before: MidnightState,
  forecast: Forecast,
  commitment: Commitment,
): DayPlan {
  const situation = planningSituation(context, before);
  const clearing = new Stopwatch();
  const dayAhead = clearing.time(() => clearDayAhead(situation, forecast.hours, commitment, context.clearing));
  const plannedCost =
    commitment.plannedCost ??
    costPlan({ ...situation, state: before.units }, forecast.hours, dayAhead.hours.slice(0, HOURS_PER_DAY));
  return { forecast, commitment, dayAhead, plannedCost, commitSeconds: 0, clearSeconds: clearing.seconds };
}

function planningSituation(
  { scenario }: RunContext,
  { units, storedMwh }: MidnightState,
): Situation & { market: Market } {
  const { system, market } = scenario;
  return { system, market, state: withTimeToStop({ system, state: units }, stepHoursOf(market)), storedMwh };
}
