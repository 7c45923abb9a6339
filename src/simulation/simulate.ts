import { setImmediate as nextTurn } from 'node:timers/promises';
import { defer, type Observable } from 'rxjs';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Policy, Solvers } from '../policies/policy.js';
import { solveInTurn } from '../policies/stochastic/subproblem.js';
import { createSearch } from '../solver/search.js';
import { simulateDay, type RunContext } from './day.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { Scenario } from './scenario.js';

/** Most of an interval's cost is beyond real time's choice, so the day-ahead gap would hide whole starts. */
const REAL_TIME_GAP_SHARE = 0.1;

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
  solveScenarios: Solvers['solveScenarios'] = solveInTurn,
): Observable<SimulationEvent> {
  return defer(async function* () {
    const { solver, seed } = scenario;
    const context = {
      scenario,
      policy,
      chance: { seed, replication },
      solvers: { search: await createSearch(solver), settings: solver, solveScenarios },
      exactSearch: await createSearch({ ...solver, gap: 0 }),
      realTimeSearch: await createSearch({ ...solver, gap: solver.gap * REAL_TIME_GAP_SHARE }),
    };
    for await (const event of simulateDays(context, stretch)) {
      yield event;
      // Solves block the thread, so signals and timers get their turn here.
      await nextTurn();
    }
  });
}

async function* simulateDays(context: RunContext, stretch: Stretch): AsyncGenerator<SimulationEvent> {
  const { system, startHour } = context.scenario;
  let state = stretch.state ?? {
    units: system.units.map(({ initial }) => initial),
    storedMwh: system.storage.map(({ initialMwh }) => initialMwh),
    outages: undefined,
  };
  for (let day = stretch.firstDay; day < stretch.firstDay + stretch.days; day++) {
    state = yield* simulateDay(context, startHour + day * HOURS_PER_DAY, state);
  }
}
