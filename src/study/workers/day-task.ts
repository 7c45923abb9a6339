import { lastValueFrom, toArray } from 'rxjs';
import { createPolicy } from '../../policies/catalogue.js';
import type { Commitment, Policy } from '../../policies/policy.js';
import type { SolveScenarios } from '../../policies/stochastic/subproblem.js';
import { Audit, type AuditMemory } from '../../simulation/audit/audit.js';
import type { Violation } from '../../simulation/audit/checker.js';
import { eventsOf, type MidnightState } from '../../simulation/events.js';
import type { Scenario } from '../../simulation/scenario.js';
import { simulate } from '../../simulation/simulate.js';
import { TrialDesign } from '../../simulation/trials/design.js';
import { withWindFactor } from '../../simulation/wind-share.js';
import { drawHorizon } from '../../uncertainty/horizon.js';
import { toDayProfile, type DayProfile } from '../day-profile.js';
import { toDayRecord, type DayRecord } from '../day-record.js';
import { detailChunks, settlementChunk, type TableChunk } from '../tables.js';

/** What one day hands to the next. */
export interface Carried {
  readonly state: MidnightState;
  readonly audit: AuditMemory;
}

/** Planning one day of one run, and operating the day that happens. */
export interface DayTask {
  /** A position among the study's scenarios. */
  readonly scenario: number;
  readonly policy: string;
  readonly replication: number;
  readonly windFactor: number;
  /** Negative in the warm-up. */
  readonly day: number;
  readonly carried: Carried | undefined;
  readonly detail: boolean;
  /** How many threads the day may keep busy, because there are fewer runs than workers. */
  readonly threads?: number;
}

export interface DayResult {
  readonly record: DayRecord;
  readonly profile: DayProfile;
  readonly tables: readonly TableChunk[];
  /** How many trials the day is to have, and the plan to be tried. */
  readonly trials?: { readonly count: number; readonly commitment: Commitment };
  readonly carried: Carried;
  readonly violations: readonly Violation[];
}

export function setUp(given: Scenario, task: DayTask): { scenario: Scenario; policy: Policy } {
  const spec = given.policies.get(task.policy);
  if (!spec) throw new Error(`the scenario has no policy "${task.policy}"`);
  return { scenario: withWindFactor(given, task.windFactor), policy: createPolicy(spec) };
}

export async function runDay(given: Scenario, task: DayTask, solveScenarios?: SolveScenarios): Promise<DayResult> {
  const { scenario, policy } = setUp(given, task);
  const stretch = { firstDay: task.day, days: 1, state: task.carried?.state };

  const events = await lastValueFrom(
    simulate(scenario, policy, task.replication, stretch, solveScenarios).pipe(toArray()),
  );
  const audit = events.reduce(
    (checks, event) => checks.see(event),
    new Audit(scenario.system, scenario.market, task.carried?.audit),
  );
  const [[committed], [day]] = [eventsOf(events, 'units-committed'), eventsOf(events, 'day-settled')];
  const { online, reserve, extraReserveMw, windRatios, proof } = committed.commitment;
  const count = task.day < 0 ? 0 : trialCount(scenario, task, day.clockHour);
  return {
    record: toDayRecord(day),
    profile: toDayProfile(scenario.system, events),
    tables: task.detail
      ? [...detailChunks(scenario.system, eventsOf(events, 'interval-cleared')), settlementChunk(scenario.system, day)]
      : [],
    trials: count > 0 ? { count, commitment: { online, reserve, extraReserveMw, windRatios, proof } } : undefined,
    carried: { state: day.state, audit: audit.memory },
    violations: audit.violations,
  };
}

function trialCount(scenario: Scenario, { replication, carried }: DayTask, midnight: number): number {
  if (scenario.trials !== 'auto') return scenario.trials;
  const horizon = drawHorizon(scenario, { seed: scenario.seed, replication }, midnight, carried?.state.outages);
  return new TrialDesign(scenario, horizon).count;
}
