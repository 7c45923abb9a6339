import { setImmediate as nextTurn } from 'node:timers/promises';
import { defer, type Observable } from 'rxjs';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Policy, Solvers } from '../policies/policy.js';
import { drawHorizon } from '../uncertainty/horizon.js';
import { dayAheadForecast } from '../uncertainty/outlook.js';
import { createContext, firstState, type RunContext } from './context.js';
import type { MidnightState, SimulationEvent } from './events.js';
import { operateDay } from './operate-day.js';
import { planDay } from './plan-day.js';
import type { Scenario } from './scenario.js';

/** Some days of a run. Day 0 is the scenario's start, so warm-up days are negative. */
export interface Stretch {
  readonly firstDay: number;
  readonly days: number;
  /** Undefined at the run's beginning. */
  readonly state?: MidnightState;
}

/** The events of a run, or of a stretch of it. Each subscription simulates afresh; unsubscribing stops it. */
export function simulate(
  scenario: Scenario,
  policy: Policy,
  replication: number,
  stretch: Stretch = { firstDay: -scenario.warmupDays, days: scenario.warmupDays + scenario.days },
  solveScenarios?: Solvers['solveScenarios'],
): Observable<SimulationEvent> {
  return defer(async function* () {
    const context = await createContext(scenario, policy, replication, solveScenarios);
    for await (const event of simulateDays(context, stretch)) {
      yield event;
      // Solves block the thread, so signals and timers get their turn here.
      await nextTurn();
    }
  });
}

async function* simulateDays(context: RunContext, stretch: Stretch): AsyncGenerator<SimulationEvent> {
  const { scenario } = context;
  let state = stretch.state ?? firstState(scenario);
  for (let day = stretch.firstDay; day < stretch.firstDay + stretch.days; day++) {
    state = yield* simulateDay(context, scenario.startHour + day * HOURS_PER_DAY, state);
  }
}

/** Forecast and commit; then realise, dispatch and settle. Returns the next midnight's state. */
async function* simulateDay(
  context: RunContext,
  midnight: number,
  before: MidnightState,
): AsyncGenerator<SimulationEvent, MidnightState> {
  const horizon = drawHorizon(context.scenario, context.chance, midnight, before.outages);
  const forecast = dayAheadForecast(horizon, context.policy.foresight);
  yield { type: 'forecast-issued', clockHour: midnight, forecast };
  const plan = await planDay(context, horizon, forecast, before);
  yield { type: 'units-committed', clockHour: midnight, commitment: plan.commitment, dayAhead: plan.dayAhead.hours };
  return yield* operateDay(context, horizon, plan, before);
}
