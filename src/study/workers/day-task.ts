import { connect, filter, forkJoin, lastValueFrom, last, reduce, toArray } from 'rxjs';
import { createPolicy } from '../../policies/catalogue.js';
import type { SolveScenarios } from '../../policies/stochastic/subproblem.js';
import { Audit, type AuditMemory } from '../../simulation/audit/audit.js';
import type { Violation } from '../../simulation/audit/checker.js';
import type { MidnightState } from '../../simulation/events.js';
import type { Scenario } from '../../simulation/scenario.js';
import { simulate } from '../../simulation/simulate.js';
import { withWindFactor } from '../../simulation/wind-share.js';
import { toDayProfile, type DayProfile } from '../day-profile.js';
import { toDayRecord, type DayRecord } from '../day-record.js';
import { dailyChunk, detailChunks, settlementChunk, type TableChunk } from '../tables.js';

/** What one day hands to the next. */
export interface Carried {
  readonly state: MidnightState;
  readonly audit: AuditMemory;
}

/**
 * The unit of work is one day of one run, and a worker remembers nothing between days. So it cannot matter which
 * worker takes a day, or whether the study was stopped before it.
 */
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
  readonly carried: Carried;
  readonly violations: readonly Violation[];
}

/** Threads on this machine, or a queue that other machines serve. */
export interface DayRunner {
  run(task: DayTask): Promise<DayResult>;
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}

export async function runDay(given: Scenario, task: DayTask, solveScenarios?: SolveScenarios): Promise<DayResult> {
  const scenario = withWindFactor(given, task.windFactor);
  const spec = scenario.policies.get(task.policy);
  if (!spec) throw new Error(`the scenario has no policy "${task.policy}"`);
  const stretch = { firstDay: task.day, days: 1, state: task.carried?.state };

  const { audit, issued, intervals, day } = await lastValueFrom(
    simulate(scenario, createPolicy(spec), task.replication, stretch, solveScenarios).pipe(
      connect((events) =>
        forkJoin({
          audit: events.pipe(
            reduce(
              (checks, event) => checks.see(event),
              new Audit(scenario.system, scenario.market, task.carried?.audit),
            ),
          ),
          issued: events.pipe(last((event) => event.type === 'forecast-issued')),
          intervals: events.pipe(
            filter((event) => event.type === 'interval-cleared'),
            toArray(),
          ),
          day: events.pipe(last((event) => event.type === 'day-settled')),
        }),
      ),
    ),
  );
  const record = toDayRecord(day);
  return {
    record,
    profile: toDayProfile(scenario.system, issued, intervals),
    tables: [
      dailyChunk(record),
      ...(task.detail ? [...detailChunks(scenario.system, intervals), settlementChunk(scenario.system, day)] : []),
    ],
    carried: { state: day.state, audit: audit.memory },
    violations: audit.violations,
  };
}
