import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fromEvent, lastValueFrom, NEVER, takeUntil } from 'rxjs';
import { z } from 'zod';
import { formatPath } from '../input/input-error.js';
import { scenarioSchema } from '../input/scenario-schema.js';
import { strictMap, validate } from '../input/validate.js';
import { REPORT_FILE, writeReports } from '../report/write.js';
import { conduct } from '../study/conduct.js';
import { USUAL_LIMITS } from '../study/plan.js';
import { createStudy } from '../study/study.js';
import type { Summary } from '../study/summary.js';
import { runLocally } from '../study/workers/pool.js';
import { overridesFrom, type ScenarioOptions } from './scenario.js';

export interface StudyOptions extends ScenarioOptions {
  /** A new or empty folder. By default, a new one under `reports/`. */
  readonly out?: string;
  /** By default, all. */
  readonly policies?: readonly string[];
  /** By default, the first. */
  readonly baseline?: string;
  /** As fractions. With these, the study is a sweep. */
  readonly windShares?: readonly number[];
  /** For each day. It replaces the scenario's `trials`. */
  readonly trials?: number | 'auto';
  /** Whether to write every interval. */
  readonly detail?: boolean;
  /** By default, one for each core. */
  readonly workers?: number;
  /** Stops the study, which `windlass resume` can then finish. */
  readonly signal?: AbortSignal;
}

export interface StudyResult {
  readonly dir: string;
  readonly reportFile: string;
  /** What `summary.json` holds. It is not `complete` if the study was stopped or a run failed. */
  readonly summary: Summary;
}

const optionsSchema = strictMap({
  set: z.record(z.string(), z.unknown()).optional(),
  out: z.string().min(1).optional(),
  policies: z.array(z.string()).min(1).optional(),
  baseline: z.string().optional(),
  windShares: z.array(z.number().min(0).max(2, 'must be a fraction; write 0.2 for 20%')).min(1).optional(),
  trials: scenarioSchema.shape.trials.unwrap().optional(),
  detail: z.boolean().default(false),
  workers: z.int().min(1).optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

/** What `windlass compare` or `sweep` does, with the same files as a result. */
export async function runStudy(scenarioFile: string, options: StudyOptions = {}): Promise<StudyResult> {
  const { out, policies, baseline, windShares, trials, detail, workers, signal } = validate(
    optionsSchema,
    options,
    (path) => `runStudy: ${formatPath(path)}`,
  );
  signal?.throwIfAborted();
  const study = createStudy(
    {
      command: windShares ? 'sweep' : 'compare',
      ...{
        scenarioFile,
        overrides: overridesFrom({ set: { ...options.set, ...(trials !== undefined && { trials }) } }),
        policies,
        baseline,
        detail,
        vary: [],
        limits: USUAL_LIMITS,
      },
      windShares: windShares && [...new Set(windShares)],
    },
    out,
  );
  try {
    const runner = runLocally(study.scenarios, workers ?? availableParallelism());
    const events = conduct(study, runner).pipe(takeUntil(signal ? fromEvent(signal, 'abort') : NEVER));
    await lastValueFrom(events, { defaultValue: undefined }).finally(() => runner.close());
    return {
      dir: study.dir,
      reportFile: join(study.dir, REPORT_FILE),
      summary: await writeReports(study.dir, study.manifest),
    };
  } finally {
    study.release();
  }
}
