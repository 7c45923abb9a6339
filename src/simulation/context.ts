import { Clearing } from '../market/clearing.js';
import type { Policy, Solvers } from '../policies/policy.js';
import { solveInTurn } from '../policies/stochastic/subproblem.js';
import { createSearch, type Search } from '../solver/search.js';
import type { Chance } from '../uncertainty/random.js';
import type { MidnightState } from './events.js';
import type { Scenario } from './scenario.js';

/** What stays the same through a run. */
export interface RunContext {
  readonly scenario: Scenario;
  readonly policy: Policy;
  readonly chance: Chance;
  readonly solvers: Solvers;
  readonly clearing: Clearing;
  readonly exactSearch: Search;
}

/** Most of an interval's cost is beyond real time's choice, so the day-ahead gap would hide whole starts. */
const REAL_TIME_GAP_SHARE = 0.1;

export async function createContext(
  scenario: Scenario,
  policy: Policy,
  replication: number,
  solveScenarios: Solvers['solveScenarios'] = solveInTurn,
): Promise<RunContext> {
  const { solver, seed } = scenario;
  return {
    scenario,
    policy,
    chance: { seed, replication },
    solvers: { search: await createSearch(solver), settings: solver, solveScenarios },
    exactSearch: await createSearch({ ...solver, gap: 0 }),
    clearing: await Clearing.create({ ...solver, gap: solver.gap * REAL_TIME_GAP_SHARE }),
  };
}

export function firstState({ system }: Scenario): MidnightState {
  return {
    units: system.units.map(({ initial }) => initial),
    storedMwh: system.storage.map(({ initialMwh }) => initialMwh),
    outages: undefined,
  };
}
