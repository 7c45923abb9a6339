import { createHash } from 'node:crypto';
import {
  bufferCount,
  catchError,
  concat,
  concatMap,
  defer,
  forkJoin,
  last,
  map,
  merge,
  of,
  range,
  repeat,
  takeWhile,
  tap,
} from 'rxjs';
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
import type { RunStore } from './storage/run-store.js';
import type { Study } from './study.js';
import type { DayResult, DayTask } from './workers/day-task.js';
import type { FailedAudit, ResultOf, Runner } from './workers/task.js';
import type { TrialResult } from './workers/trial-task.js';
import { discard, nextDayOf, type Segment } from './segments.js';

/** A day that has been simulated, days that have joined the run's own files, or the end of a segment that failed. */
export type RunStep =
  { readonly isSimulated: boolean; readonly records: readonly DayRecord[] } | { readonly failure: Failure };

/** So many batches of a day's trials wait for workers at once, and are stored together if more are to come. */
const BATCHES_AT_ONCE = 32;

/** Simulates and stores a run's missing days, with its segments side by side. */
export function advanceRun(
  { scenarios, manifest }: Study,
  run: RunKey,
  segments: readonly Segment[],
  runner: Runner,
): Observable<RunStep> {
  const { policy, replication } = run;
  const { scenario: scenarioIndex, windShare } = manifest.variants[run.variant];
  const firstPeriod = { ...scenarios[scenarioIndex], days: manifest.firstDays };
  const windFactor = windFactorFor(firstPeriod, replication, windShare ?? undefined);
  const common = { scenarioIndex, policy, replication, windFactor, detail: manifest.request.detail };
  const [own, ...later] = segments;
  const joinFinished = (): DayRecord[] => {
    const next = later.at(0);
    if (!next || nextDayOf(own) < next.firstDay || nextDayOf(next) < next.endDay) return [];
    const records = own.store.absorb(next.store);
    discard(next.store);
    later.shift();
    return [...records, ...joinFinished()];
  };
  const advance = (segment: Segment): Observable<RunStep> =>
    advanceSegment(segment, common, firstPeriod.startHour, runner).pipe(
      map((step) =>
        'failure' in step ? step : { ...step, records: [...(segment === own ? step.records : []), ...joinFinished()] },
      ),
    );
  const failures: Failure[] = [];
  return concat(
    defer(() => of({ isSimulated: false, records: joinFinished() })),
    defer(() => merge(...[own, ...later].filter((segment) => nextDayOf(segment) < segment.endDay).map(advance))).pipe(
      tap((step) => {
        if ('failure' in step) failures.push(step.failure);
        // Any day that is stored clears it.
        if (failures.length > 0) own.store.saveFailure(failures[0]);
      }),
    ),
  );
}

/** In order. While one day's trials are operated, the next day is planned. */
function advanceSegment(
  segment: Segment,
  common: Omit<DayTask, 'day' | 'carried'>,
  startHour: number,
  runner: Runner,
): Observable<RunStep> {
  const { store, firstDay, endDay } = segment;
  const nextDay = (): number => nextDayOf(segment);
  const taskOf = (day: number, carried: Carried | undefined): DayTask => ({
    ...common,
    day,
    carried,
    isWarmup: day < firstDay,
  });

  let ahead: Promise<ResultOf<DayTask>> | undefined;
  const finishDay = (result: DayResult): Observable<RunStep> => {
    const task = taskOf(nextDay(), store.checkpoint.carried);
    ahead = task.day + 1 < endDay ? runner.run(taskOf(task.day + 1, result.carried)) : undefined;
    // If it fails, that is reported in its turn.
    ahead?.catch(() => undefined);
    return trialsOf(task, result, store, runner).pipe(
      map((trials) => ({
        isSimulated: true,
        records: [store.saveDay(result, trials, task.day < firstDay) ?? []].flat(),
      })),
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
      return of({ failure });
    }),
    repeat(),
    takeWhile((step) => 'records' in step && nextDay() < endDay, true),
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
