import { Clearing } from '../market/clearing.js';
import { createPolicy } from '../policies/catalogue.js';
import type { Policy, PolicyInput } from '../policies/policy.js';
import { loadHighs } from '../solver/highs.js';
import { searchWith, type Search } from '../solver/search.js';
import type { Chance } from '../uncertainty/random.js';
import type { MidnightState } from './events.js';
import type { Scenario } from './scenario.js';
import { scaledFor } from './wind-share.js';

/** One policy through one replication of a scenario. */
export interface Run {
  /** One of the scenario's by name, or any other. */
  readonly policy: string | Policy;
  /** Counted from 1. */
  readonly replication: number;
  /** On every wind farm. By default, the one that gives the scenario's `windShare`. */
  readonly windFactor?: number;
}

/** What stays the same through a run. */
export interface RunContext {
  readonly scenario: Scenario;
  readonly policy: Policy;
  readonly chance: Chance;
  readonly solvers: Pick<PolicyInput, 'search' | 'settings'>;
  /** For the markets, and for the re-plans, which prove the day-ahead gap. */
  readonly clearing: Clearing;
  readonly replanning: Clearing;
  readonly exactSearch: Search;
}

/** Most of an interval's cost is beyond real time's choice, so the day-ahead gap would hide whole starts. */
const REAL_TIME_GAP_SHARE = 0.1;

export async function createContext(given: Scenario, { policy, replication, windFactor }: Run): Promise<RunContext> {
  const scenario = scaledFor(given, replication, windFactor);
  const { solver, seed } = scenario;
  const highs = await loadHighs();
  return {
    scenario,
    policy: typeof policy === 'string' ? policyNamed(scenario, policy) : policy,
    chance: { seed, replication },
    solvers: { search: searchWith(highs, solver), settings: solver },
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

function policyNamed({ policies }: Scenario, name: string): Policy {
  const spec = policies.get(name);
  if (!spec) throw new Error(`the scenario has no policy "${name}"`);
  return createPolicy(spec);
}
