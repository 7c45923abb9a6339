import { setImmediate as nextTurn } from 'node:timers/promises';
import { defer, type Observable } from 'rxjs';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Policy } from '../policies/policy.js';
import { createSearch } from '../solver/search.js';
import { simulateDay, type RunContext } from './day.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { Scenario } from './scenario.js';

/** Most of an interval's cost is beyond real time's choice, so the day-ahead gap would hide whole starts. */
const REAL_TIME_GAP_SHARE = 0.1;

/** The events of one run, warm-up days included. Each subscription simulates afresh; unsubscribing stops it. */
export function simulate(scenario: Scenario, policy: Policy, replication: number): Observable<SimulationEvent> {
  return defer(async function* () {
    const { solver, seed } = scenario;
    const context = {
      scenario,
      policy,
      chance: { seed, replication },
      dayAheadSearch: await createSearch(solver),
      realTimeSearch: await createSearch({ ...solver, gap: solver.gap * REAL_TIME_GAP_SHARE }),
    };
    for (const event of simulateDays(context)) {
      yield event;
      // Solves block the thread, so signals and timers get their turn here.
      await nextTurn();
    }
  });
}

function* simulateDays(context: RunContext): Generator<SimulationEvent> {
  const { system, startHour, warmupDays, days } = context.scenario;
  let state: MidnightState = { units: system.units.map(({ initial }) => initial), outages: undefined };
  for (let day = -warmupDays; day < days; day++) {
    state = yield* simulateDay(context, startHour + day * HOURS_PER_DAY, state);
  }
}
