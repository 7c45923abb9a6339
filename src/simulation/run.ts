import { setImmediate as nextTurn } from 'node:timers/promises';
import { defer, type Observable } from 'rxjs';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { drawHorizon } from '../uncertainty/horizon.js';
import { dayAheadForecast } from '../uncertainty/outlook.js';
import { audited } from './audited.js';
import { createContext, firstState, type Run, type RunContext } from './context.js';
import type { Carried, MidnightState, SimulationEvent } from './events.js';
import { operateDay } from './operate-day.js';
import { planDay } from './plan-day.js';
import type { Scenario } from './scenario.js';
import { planTomorrow } from './tomorrow.js';

/** Some days of a run. Day 0 is the scenario's start, so warm-up days are negative. */
export interface Stretch {
  readonly firstDay: number;
  readonly days: number;
  /** Undefined at the run's beginning. */
  readonly carried?: Carried;
}

/**
 * The events of a run, or of a stretch of it, with its wind scaled. Each subscription simulates afresh, and unsubscribing
 * stops it. A failed audit ends the stream with an `AuditError`.
 */
export function runEvents(
  scenario: Scenario,
  run: Run,
  stretch: Stretch = { firstDay: -scenario.warmupDays, days: scenario.warmupDays + scenario.days },
): Observable<SimulationEvent> {
  return defer(async function* () {
    const context = await createContext(scenario, run);
    for await (const event of audited(context.scenario, stretch.carried?.audit, simulateDays(context, stretch))) {
      yield event;
      // Solves block the thread, so signals and timers get their turn here.
      await nextTurn();
    }
  });
}

async function* simulateDays(context: RunContext, stretch: Stretch): AsyncGenerator<SimulationEvent> {
  const { scenario } = context;
  let state = stretch.carried?.state ?? firstState(scenario);
  for (let day = stretch.firstDay; day < stretch.firstDay + stretch.days; day++) {
    state = yield* simulateDay(context, scenario.startHour + day * HOURS_PER_DAY, state);
  }
}

/** Forecast and commit. `operateDay` then realises, dispatches and settles, as it does for each trial. */
async function* simulateDay(
  context: RunContext,
  midnight: number,
  before: MidnightState,
): AsyncGenerator<SimulationEvent, MidnightState> {
  const horizon = drawHorizon(context.scenario, context.randomKey, midnight, before.outages);
  const forecast = dayAheadForecast(horizon, context.policy.foresight);
  yield { type: 'forecast-issued', clockHour: midnight, forecast: forecast.hours, issued: forecast };
  const plan = await planDay(context, horizon, forecast, before);
  return yield* operateDay(context, horizon, plan, before, (atGate) => planTomorrow(context, horizon, atGate));
}
