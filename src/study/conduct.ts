import { join } from 'node:path';
import { concat, defer, EMPTY, from, mergeMap, type Observable } from 'rxjs';
import { sumOf } from '../grid/arrays.js';
import { advanceRun, type RunStep } from './advance-run.js';
import { labelOf, type ConductEvent } from './events.js';
import type { RunKey } from './plan.js';
import { replicationsWanted } from './statistics/precision.js';
import { RunStore } from './storage/run-store.js';
import { withReplications, type Study } from './study.js';
import { summarise } from './summary.js';
import { dailyRow } from './tables.js';
import type { Runner } from './workers/task.js';
import { repair } from './storage/repair.js';
import { nextDayOf, segmentsOf } from './segments.js';

/** Each of this many runs has its next day waiting for a worker, so they advance side by side. */
const RUNS_AT_ONCE = 512;

/** Simulates and stores the days that the study lacks. Unsubscribing stops it after the last whole day. */
export function conduct(study: Study, runner: Runner): Observable<ConductEvent> {
  const moreIfImprecise = defer(() => {
    if (!study.manifest.request.precision) return EMPTY;
    const wanted = replicationsWanted(study.manifest, summarise(study.dir, study.manifest));
    if (wanted === study.manifest.replications) return EMPTY;
    study.save(withReplications(study.manifest, wanted));
    return conduct(study, runner);
  });
  return concat(
    defer(() => conductRound(study, runner)),
    moreIfImprecise,
  );
}

function conductRound(study: Study, runner: Runner): Observable<ConductEvent> {
  const { dir, manifest } = study;
  const events: ConductEvent[] = [];
  const mend = (run: RunKey, store: RunStore): RunStore => {
    for (const { file, keptAs, daysLost } of repair(store)) {
      const label = labelOf(manifest, run);
      events.push({ type: 'file-repaired', run: label, file, keptAs, daysLost });
      if (daysLost > 0 && store.checkpoint.daysDone === 0)
        events.push({ type: 'run-restarted', run: label, damagedFile: file });
    }
    return store;
  };
  let [daysDone, daysInAll] = [0, 0];
  const unfinished = manifest.runs.filter((run) => {
    const segments = segmentsOf(study, run, mend(run, new RunStore(join(dir, run.dir))));
    for (const { store } of segments.slice(1)) mend(run, store);
    daysDone += sumOf(segments, ({ store }) => store.checkpoint.daysDone);
    daysInAll += sumOf(segments, ({ warmupDay, endDay }) => endDay - warmupDay);
    return nextDayOf(segments[0]) < manifest.days;
  });
  events.push({ type: 'progress', daysDone, daysInAll });
  const tell = (key: RunKey, step: RunStep): ConductEvent[] => {
    const run = labelOf(manifest, key);
    if ('failure' in step) return [{ type: 'run-failed', run, message: step.failure.message }];
    const finished = step.records.map((record): ConductEvent => ({ type: 'day-finished', run, day: dailyRow(record) }));
    return step.isSimulated ? [...finished, { type: 'progress', daysDone: ++daysDone, daysInAll }] : finished;
  };
  const advance = (key: RunKey): Observable<ConductEvent> =>
    advanceRun(study, key, segmentsOf(study, key), runner).pipe(mergeMap((step) => tell(key, step)));
  return concat(events, from(unfinished).pipe(mergeMap(advance, RUNS_AT_ONCE)));
}
