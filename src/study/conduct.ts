import { join } from 'node:path';
import { concat, defer, EMPTY, from, mergeMap, type Observable } from 'rxjs';
import { sumOf } from '../grid/arrays.js';
import { advanceRun, type RunEvent } from './advance-run.js';
import type { RunKey } from './plan.js';
import { replicationsWanted } from './statistics/precision.js';
import { writeManifest } from './storage/manifest.js';
import { RunStore } from './storage/run-store.js';
import { withReplications, type Study } from './study.js';
import { summarise } from './summary.js';
import type { Runner } from './workers/task.js';

export type StudyEvent =
  | { readonly type: 'round-started'; readonly daysDone: number; readonly daysInAll: number }
  | { readonly type: 'run-restarted'; readonly run: RunKey; readonly damagedFile: string }
  | RunEvent;

/** Each of this many runs has its next day waiting for a worker, so they advance side by side. */
const RUNS_AT_ONCE = 512;

/** Simulates and stores the days that the study lacks. Unsubscribing stops it after the last whole day. */
export function conduct(study: Study, runner: Runner): Observable<StudyEvent> {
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

function conductRound(study: Study, runner: Runner): Observable<StudyEvent> {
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
