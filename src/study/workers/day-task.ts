import { lastValueFrom, toArray } from 'rxjs';
import type { Commitment } from '../../policies/policy.js';
import { coldStart, type Run } from '../../simulation/context.js';
import { eventsOf, type Carried } from '../../simulation/events.js';
import { runEvents } from '../../simulation/run.js';
import type { Scenario } from '../../simulation/scenario.js';
import { TrialDesign } from '../../simulation/trials/design.js';
import { scaledFor } from '../../simulation/wind-share.js';
import { drawHorizon } from '../../uncertainty/horizon.js';
import { toDayProfile, type DayProfile } from '../day-profile.js';
import { toDayRecord, type DayRecord } from '../day-record.js';
import { detailChunks } from '../detail-tables.js';
import { settlementChunk, type TableChunk } from '../tables.js';

/** Planning one day of one run, and operating the day that happens. */
export interface DayTask extends Run {
  /** A position among the study's scenarios. */
  readonly scenarioIndex: number;
  readonly policy: string;
  /** From the scenario's start. */
  readonly day: number;
  readonly isWarmup?: boolean;
  /** Undefined at the beginning of a run, or of a segment of it. */
  readonly carried: Carried | undefined;
  readonly detail: boolean;
}

export interface DayResult {
  readonly record: DayRecord;
  readonly profile: DayProfile;
  readonly tables: readonly TableChunk[];
  /** How many trials the day is to have, and the plan to be tried. */
  readonly trials?: { readonly count: number; readonly commitment: Commitment };
  readonly carried: Carried;
}

export async function runDay(scenario: Scenario, task: DayTask): Promise<DayResult> {
  const stretch = { firstDay: task.day, days: 1, carried: task.carried ?? coldStart(scenario, task, task.day) };
  const events = await lastValueFrom(runEvents(scenario, task, stretch).pipe(toArray()));
  const [[committed], [day]] = [eventsOf(events, 'units-committed'), eventsOf(events, 'day-settled')];
  const { online, reserve, extraReserveMw, windRatios, proof } = committed.commitment;
  const count = task.isWarmup ? 0 : trialCount(scenario, task, day.clockHour);
  return {
    record: toDayRecord(day),
    profile: toDayProfile(scenario.system, events),
    tables: task.detail
      ? [...detailChunks(scenario.system, eventsOf(events, 'interval-cleared')), settlementChunk(scenario.system, day)]
      : [],
    trials: count > 0 ? { count, commitment: { online, reserve, extraReserveMw, windRatios, proof } } : undefined,
    carried: { state: day.state, audit: day.audit },
  };
}

function trialCount(given: Scenario, { replication, windFactor, carried }: DayTask, midnight: number): number {
  if (given.trials !== 'auto') return given.trials;
  const scenario = scaledFor(given, replication, windFactor);
  const horizon = drawHorizon(scenario, { seed: scenario.seed, replication }, midnight, carried?.state.outages);
  return new TrialDesign(scenario, horizon).count;
}
