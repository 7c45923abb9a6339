import { join } from 'node:path';
import { catchError, concat, defer, EMPTY, from, map, mergeMap, of, repeat, takeWhile, type Observable } from 'rxjs';
import { sumOf } from '../grid/arrays.js';
import { formatDate, formatTime, HOURS_PER_DAY } from '../grid/calendar.js';
import type { Violation } from '../simulation/audit/checker.js';
import { windFactorFor } from '../simulation/wind-share.js';
import type { RunKey } from './plan.js';
import { replicationsWanted } from './statistics/precision.js';
import { StorageError } from './storage/json-file.js';
import { writeManifest } from './storage/manifest.js';
import { RunStore, type Failure } from './storage/run-store.js';
import { withReplications, type Study } from './study.js';
import { summarise } from './summary.js';
import type { DayResult, DayRunner } from './workers/day-task.js';

export type StudyEvent =
  | { readonly type: 'round-started'; readonly daysDone: number; readonly daysInAll: number }
  | { readonly type: 'day-finished' }
  | { readonly type: 'run-restarted'; readonly run: RunKey; readonly damagedFile: string }
  | { readonly type: 'run-failed'; readonly run: RunKey; readonly failure: Failure };

/** Each of this many runs has its next day waiting for a worker, so they advance side by side. */
const RUNS_AT_ONCE = 512;

/** Simulates and stores the days that the study lacks. Unsubscribing stops it after the last whole day. */
export function conduct(study: Study, runner: DayRunner): Observable<StudyEvent> {
  const moreIfImprecise = defer(() => {
    if (!study.manifest.request.precision) return EMPTY;
    const wanted = replicationsWanted(study.manifest, summarise(study.dir, study.manifest));
    if (wanted === study.manifest.replications) return EMPTY;
    study.manifest = withReplications(study.manifest, wanted);
    writeManifest(study.dir, study.manifest);
    return conduct(study, runner);
  });
  return concat(
    defer(() => conductRound(study, runner)),
    moreIfImprecise,
  );
}

export function describeViolation({ clockHour, kind, message }: Violation): string {
  return `the audit failed at ${formatTime(clockHour)} (${kind}): ${message}`;
}

function conductRound(study: Study, runner: DayRunner): Observable<StudyEvent> {
  const { dir, scenarios, manifest } = study;
  const daysOf = (run: RunKey): number => scenarios[manifest.variants[run.variant].scenario].warmupDays + manifest.days;
  const events: StudyEvent[] = [];
  let daysDone = 0;
  const unfinished = manifest.runs.filter((run) => {
    const store = new RunStore(join(dir, run.dir));
    // A finished run may have had its CSV files tidied away, which harms nothing.
    const needsFiles = store.checkpoint.daysDone < daysOf(run) || !store.hasAllRecords();
    const damagedFile = needsFiles ? store.shortenedFile() : undefined;
    if (damagedFile) {
      store.startOver();
      events.push({ type: 'run-restarted', run, damagedFile });
    }
    daysDone += store.checkpoint.daysDone;
    return store.checkpoint.daysDone < daysOf(run);
  });
  events.push({ type: 'round-started', daysDone, daysInAll: sumOf(manifest.runs, daysOf) });
  return concat(events, from(unfinished).pipe(mergeMap((run) => advanceRun(study, run, runner), RUNS_AT_ONCE)));
}

function advanceRun({ dir, scenarios, manifest }: Study, run: RunKey, runner: DayRunner): Observable<StudyEvent> {
  const { policy, replication } = run;
  const { scenario, windShare } = manifest.variants[run.variant];
  const { startHour, warmupDays } = scenarios[scenario];
  const firstPeriod = { ...scenarios[scenario], days: manifest.firstDays };
  const windFactor = windShare === null ? 1 : windFactorFor(firstPeriod, replication, windShare);
  const store = new RunStore(join(dir, run.dir));
  const nextDay = (): number => store.checkpoint.daysDone - warmupDays;

  const fail = (failure: Failure): StudyEvent => {
    store.saveFailure(failure);
    return { type: 'run-failed', run, failure };
  };
  const accept = (result: DayResult): StudyEvent => {
    const [first] = result.violations;
    if (first) return fail({ message: describeViolation(first), auditViolations: result.violations.length });
    store.saveDay(result, nextDay() < 0);
    return { type: 'day-finished' };
  };
  const task = { scenario, policy, replication, windFactor, detail: manifest.request.detail };
  return defer(() => runner.run({ ...task, day: nextDay(), carried: store.checkpoint.carried })).pipe(
    map(accept),
    catchError((error: Error) => {
      if (error instanceof StorageError) throw error;
      return of(
        fail({ message: `${formatDate(startHour + nextDay() * HOURS_PER_DAY)}: ${error.message}`, auditViolations: 0 }),
      );
    }),
    repeat(),
    takeWhile(({ type }) => type === 'day-finished' && nextDay() < manifest.days, true),
  );
}
