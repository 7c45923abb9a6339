import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { bufferCount, catchError, concatMap, defer, forkJoin, last, map, of, range, repeat, takeWhile } from 'rxjs';
import type { Observable } from 'rxjs';
import { formatDate, formatTime, HOURS_PER_DAY } from '../grid/calendar.js';
import type { Violation } from '../simulation/audit/checker.js';
import { batchCountOf } from '../simulation/trials/design.js';
import { addTallies } from '../simulation/trials/tally.js';
import { windFactorFor } from '../simulation/wind-share.js';
import type { RunKey } from './plan.js';
import { StorageError } from './storage/json-file.js';
import { RunStore, type Failure, type TrialsSoFar } from './storage/run-store.js';
import type { Study } from './study.js';
import type { Carried, DayResult, DayTask } from './workers/day-task.js';
import type { Runner } from './workers/task.js';
import type { TrialResult } from './workers/trial-task.js';

export type RunEvent =
  { readonly type: 'day-finished' } | { readonly type: 'run-failed'; readonly run: RunKey; readonly failure: Failure };

/** So many batches of a day's trials wait for workers at once, and are stored together if more are to come. */
const BATCHES_AT_ONCE = 32;

class AuditError extends Error {
  constructor(readonly violations: readonly Violation[]) {
    super(describeViolation(violations[0]));
  }
}

export function describeViolation({ clockHour, kind, message }: Violation): string {
  return `the audit failed at ${formatTime(clockHour)} (${kind}): ${message}`;
}

/** Simulates and stores a run's missing days, in order. While one day's trials are operated, the next day is planned. */
export function advanceRun({ dir, scenarios, manifest }: Study, run: RunKey, runner: Runner): Observable<RunEvent> {
  const { policy, replication } = run;
  const { scenario, windShare } = manifest.variants[run.variant];
  const { startHour, warmupDays } = scenarios[scenario];
  const firstPeriod = { ...scenarios[scenario], days: manifest.firstDays };
  const windFactor = windShare === null ? 1 : windFactorFor(firstPeriod, replication, windShare);
  const store = new RunStore(join(dir, run.dir));
  const nextDay = (): number => store.checkpoint.daysDone - warmupDays;
  const taskOf = (day: number, carried: Carried | undefined): DayTask => {
    return { scenario, policy, replication, windFactor, detail: manifest.request.detail, day, carried };
  };

  let ahead: Promise<DayResult> | undefined;
  const finishDay = (result: DayResult): Observable<RunEvent> => {
    const task = taskOf(nextDay(), store.checkpoint.carried);
    ahead = task.day + 1 < manifest.days ? runner.run(taskOf(task.day + 1, result.carried)) : undefined;
    // If it fails, that is reported in its turn.
    ahead?.catch(() => undefined);
    return trialsOf(task, result, store, runner).pipe(
      map((trials) => {
        store.saveDay(result, trials, task.day < 0);
        return { type: 'day-finished' };
      }),
    );
  };
  return defer(() => ahead ?? runner.run(taskOf(nextDay(), store.checkpoint.carried))).pipe(
    map(audited),
    concatMap(finishDay),
    catchError((error: Error): Observable<RunEvent> => {
      if (error instanceof StorageError) throw error;
      const failure =
        error instanceof AuditError
          ? { message: error.message, auditViolations: error.violations.length }
          : { message: `${formatDate(startHour + nextDay() * HOURS_PER_DAY)}: ${error.message}`, auditViolations: 0 };
      store.saveFailure(failure);
      return of({ type: 'run-failed', run, failure });
    }),
    repeat(),
    takeWhile(({ type }) => type === 'day-finished' && nextDay() < manifest.days, true),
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
      for (const result of results) soFar = add(audited(result));
      if (soFar && soFar.batches < batches) store.saveTrials(soFar);
      return soFar;
    }),
    last(),
  );
}

function audited<Result extends { readonly violations: readonly Violation[] }>(result: Result): Result {
  if (result.violations.length > 0) throw new AuditError(result.violations);
  return result;
}
