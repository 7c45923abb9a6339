import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { bufferCount, catchError, concatMap, defer, forkJoin, last, map, of, range, repeat, takeWhile } from 'rxjs';
import type { Observable } from 'rxjs';
import { formatDate, HOURS_PER_DAY } from '../grid/calendar.js';
import { AuditError } from '../simulation/audited.js';
import type { Carried } from '../simulation/events.js';
import { batchCountOf } from '../simulation/trials/design.js';
import { addTallies } from '../simulation/trials/tally.js';
import { windFactorFor } from '../simulation/wind-share.js';
import type { DayRecord } from './day-record.js';
import type { RunKey } from './plan.js';
import { StorageError } from './storage/disk.js';
import type { Failure, TrialsSoFar } from './storage/checkpoint.js';
import { RunStore } from './storage/run-store.js';
import type { Study } from './study.js';
import type { DayResult, DayTask } from './workers/day-task.js';
import type { FailedAudit, ResultOf, Runner } from './workers/task.js';
import type { TrialResult } from './workers/trial-task.js';

/** A day that has been stored, with no record if it was one of the warm-up, or the end of a run that failed. */
export type RunStep = { readonly record: DayRecord | undefined } | { readonly failure: Failure };

/** So many batches of a day's trials wait for workers at once, and are stored together if more are to come. */
const BATCHES_AT_ONCE = 32;

/** Simulates and stores a run's missing days, in order. While one day's trials are operated, the next day is planned. */
export function advanceRun({ dir, scenarios, manifest }: Study, run: RunKey, runner: Runner): Observable<RunStep> {
  const { policy, replication } = run;
  const { scenario: scenarioIndex, windShare } = manifest.variants[run.variant];
  const { startHour, warmupDays } = scenarios[scenarioIndex];
  const firstPeriod = { ...scenarios[scenarioIndex], days: manifest.firstDays };
  const windFactor = windFactorFor(firstPeriod, replication, windShare ?? undefined);
  const store = new RunStore(join(dir, run.dir));
  const nextDay = (): number => store.checkpoint.daysDone - warmupDays;
  const taskOf = (day: number, carried: Carried | undefined): DayTask => {
    return { scenarioIndex, policy, replication, windFactor, detail: manifest.request.detail, day, carried };
  };

  let ahead: Promise<ResultOf<DayTask>> | undefined;
  const finishDay = (result: DayResult): Observable<RunStep> => {
    const task = taskOf(nextDay(), store.checkpoint.carried);
    ahead = task.day + 1 < manifest.days ? runner.run(taskOf(task.day + 1, result.carried)) : undefined;
    // If it fails, that is reported in its turn.
    ahead?.catch(() => undefined);
    return trialsOf(task, result, store, runner).pipe(
      map((trials) => ({ record: store.saveDay(result, trials, task.day < 0) })),
    );
  };
  return defer(() => ahead ?? runner.run(taskOf(nextDay(), store.checkpoint.carried))).pipe(
    map(passed<DayResult>),
    concatMap(finishDay),
    catchError((error: Error): Observable<RunStep> => {
      if (error instanceof StorageError) throw error;
      const failure =
        error instanceof AuditError
          ? { message: error.message, auditViolations: error.violations.length }
          : { message: `${formatDate(startHour + nextDay() * HOURS_PER_DAY)}: ${error.message}`, auditViolations: 0 };
      store.saveFailure(failure);
      return of({ failure });
    }),
    repeat(),
    takeWhile((step) => 'record' in step && nextDay() < manifest.days, true),
  );
}

function trialsOf(
  task: DayTask,
  { trials }: DayResult,
  store: RunStore,
  runner: Runner,
): Observable<TrialsSoFar | undefined> {
  if (!trials) return of(undefined);
  const { commitment, count } = trials;
  // A search that the clock cut short may have made another plan this time.
  const plan = createHash('sha256').update(JSON.stringify(commitment)).digest('hex');
  let soFar = store.checkpoint.trials?.plan === plan ? store.checkpoint.trials : undefined;
  const add = ({ tally, worst }: TrialResult): TrialsSoFar => ({
    plan,
    batches: (soFar?.batches ?? 0) + 1,
    tally: soFar ? addTallies(soFar.tally, tally) : tally,
    worst: soFar && soFar.worst.totalCost >= worst.totalCost ? soFar.worst : worst,
  });
  const [done, batches] = [soFar?.batches ?? 0, batchCountOf(count)];
  return range(done, batches - done).pipe(
    bufferCount(BATCHES_AT_ONCE),
    concatMap((group) => forkJoin(group.map((batch) => runner.run({ ...task, commitment, batch })))),
    map((results) => {
      for (const result of results) soFar = add(passed<TrialResult>(result));
      if (soFar && soFar.batches < batches) store.saveTrials(soFar);
      return soFar;
    }),
    last(),
  );
}

function passed<Result extends object>(result: Result | FailedAudit): Result {
  if ('violations' in result) throw new AuditError(result.violations);
  return result;
}
