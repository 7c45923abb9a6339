import { createHash } from 'node:crypto';
import { BehaviorSubject, bufferCount, catchError, concat, concatMap, defer, EMPTY, expand, first } from 'rxjs';
import { forkJoin, last, map, merge, of, range, tap, type Observable } from 'rxjs';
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
import type { FailedAudit, Runner } from './workers/task.js';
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

/** A day's plan and what happened to it, or why there is none. */
type Planned = { readonly task: DayTask } & ({ readonly result: DayResult } | { readonly error: unknown });

/** Two streams: plans, each from the midnight that the last left, and then their trials. Plans run one day ahead. */
function advanceSegment(
  segment: Segment,
  common: Omit<DayTask, 'day' | 'carried'>,
  startHour: number,
  runner: Runner,
): Observable<RunStep> {
  const { store, firstDay, endDay } = segment;
  const dayInTurn = new BehaviorSubject(nextDayOf(segment));
  const plan = (day: number, carried: Carried | undefined): Observable<Planned> => {
    const task = { ...common, day, carried, isWarmup: day < firstDay };
    return defer(() => runner.run(task)).pipe(
      map((result) => ({ task, result: passed<DayResult>(result) })),
      // An error must not end the stream before the day ahead of it is stored.
      catchError((error: unknown) => of({ task, error })),
    );
  };
  const planNext = (planned: Planned): Observable<Planned> => {
    const { day } = planned.task;
    if ('error' in planned || day + 1 === endDay) return EMPTY;
    return dayInTurn.pipe(
      first((inTurn) => inTurn >= day),
      concatMap(() => plan(day + 1, planned.result.carried)),
    );
  };
  const finish = (planned: Planned): Observable<RunStep> => {
    if ('error' in planned) throw planned.error;
    const { task, result } = planned;
    return trialsOf(task, result, store, runner).pipe(
      map((trials) => [store.saveDay(result, trials, task.day < firstDay) ?? []].flat()),
      tap(() => dayInTurn.next(task.day + 1)),
      map((records) => ({ isSimulated: true, records })),
    );
  };
  return plan(dayInTurn.value, store.checkpoint.carried).pipe(
    expand(planNext),
    concatMap(finish),
    catchError((error: Error) => of({ failure: failureOf(error, startHour + dayInTurn.value * HOURS_PER_DAY) })),
  );
}

/** A fault of the disk is no run's failure, and ends the study. */
function failureOf(error: Error, midnight: number): Failure {
  if (error instanceof StorageError) throw error;
  if (error instanceof AuditError) return { message: error.message, auditViolations: error.violations.length };
  return { message: `${formatDate(midnight)}: ${error.message}`, auditViolations: 0 };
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
