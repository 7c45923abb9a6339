import { Clearing } from '../market/clearing.js';
import type { Policy, Solvers } from '../policies/policy.js';
import { solveInTurn } from '../policies/stochastic/subproblem.js';
import { loadHighs } from '../solver/highs.js';
import { searchWith, type Search } from '../solver/search.js';
import type { Chance } from '../uncertainty/random.js';
import type { MidnightState } from './events.js';
import type { Scenario } from './scenario.js';

/** What stays the same through a run. */
export interface RunContext {
  readonly scenario: Scenario;
  readonly policy: Policy;
  readonly chance: Chance;
  readonly solvers: Solvers;
  /** For the markets, and for the re-plans, which prove the day-ahead gap. */
  readonly clearing: Clearing;
  readonly replanning: Clearing;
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
  const highs = await loadHighs();
  return {
    scenario,
    policy,
    chance: { seed, replication },
    solvers: { search: searchWith(highs, solver), settings: solver, solveScenarios },
    exactSearch: searchWith(highs, { ...solver, gap: 0 }),
    clearing: new Clearing(highs, { ...solver, gap: solver.gap * REAL_TIME_GAP_SHARE }),
    replanning: new Clearing(highs, solver),
  };
}

export function firstState({ system }: Scenario): MidnightState {
  return {
    units: system.units.map(({ initial }) => initial),
    storedMwh: system.storage.map(({ initialMwh }) => initialMwh),
    outages: undefined,
  };
}
