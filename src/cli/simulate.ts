import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { lastValueFrom, takeUntil, tap } from 'rxjs';
import { InputError } from '../input/input-error.js';
import type { Override } from '../input/overrides.js';
import { summaryText, warningsText } from '../report/terminal.js';
import { REPORT_FILE, writeReports } from '../report/write.js';
import { conduct } from '../study/conduct.js';
import { USUAL_LIMITS, type Precision, type StudyRequest } from '../study/plan.js';
import { StorageError } from '../study/storage/json-file.js';
import { readManifest, type Manifest } from '../study/storage/manifest.js';
import { createStudy, reopenStudy, type Study } from '../study/study.js';
import type { Summary } from '../study/summary.js';
import { VERSION } from '../study/version.js';
import { runLocally } from '../study/workers/pool.js';
import type { Runner } from '../study/workers/task.js';
import { EXIT, interruptions, print, printJson, tell } from './output.js';
import { Progress } from './progress.js';

interface RunnerFlags {
  readonly workers?: number;
  readonly redis?: string;
  readonly precision?: number;
  readonly maxReplications?: number;
  readonly json?: boolean;
}

export interface StudyFlags extends RunnerFlags {
  readonly out?: string;
  readonly start?: string;
  readonly days?: string;
  readonly seed?: string;
  readonly replications?: string;
  readonly trials?: string;
  readonly search?: string;
  readonly case?: string;
  readonly set?: readonly Override[];
  readonly detail?: boolean;
  readonly policy?: string;
  readonly policies?: readonly string[];
  readonly baseline?: string;
  readonly wind?: readonly number[];
  readonly vary?: StudyRequest['vary'];
  readonly shedLimit?: number;
  readonly curtailmentLimit?: number;
}

export interface ResumeFlags extends RunnerFlags {
  readonly scenario?: string;
  readonly days?: number;
  readonly replications?: number;
}

export const USUAL_MAX_REPLICATIONS = 100;
const FLAG_KEYS = {
  start: 'start',
  days: 'days',
  seed: 'seed',
  replications: 'replications',
  trials: 'trials',
  search: 'solver.search',
};

export async function startStudy(
  command: StudyRequest['command'],
  scenarioFile: string,
  flags: StudyFlags,
): Promise<number> {
  if (command === 'sweep' && !flags.wind && !flags.vary) throw new InputError('sweep needs --wind or --vary');
  if (flags.wind && flags.vary?.some(({ key }) => key === 'windShare')) {
    throw new InputError('--wind and --vary windShare do the same; give one');
  }
  const request = {
    ...{ command, scenarioFile, overrides: overridesOf(flags), baseline: flags.baseline },
    policies: flags.policy === undefined ? flags.policies : [flags.policy],
    windShares: flags.wind,
    vary: flags.vary ?? [],
    detail: command === 'run' || flags.detail === true,
    precision: precisionOf(flags),
    limits: {
      shedShare: flags.shedLimit ?? USUAL_LIMITS.shedShare,
      curtailmentShare: flags.curtailmentLimit ?? USUAL_LIMITS.curtailmentShare,
    },
  };
  return carryOut(() => createStudy(request, flags.out), flags);
}

export async function resumeStudy(dir: string, flags: ResumeFlags): Promise<number> {
  const { scenario: scenarioFile, days, replications } = flags;
  return carryOut(() => reopenStudy(dir, { scenarioFile, days, replications, precision: precisionOf(flags) }), flags);
}

export async function reportStudy(dir: string, { json }: { json?: boolean }): Promise<number> {
  const manifest = readManifest(dir);
  show(dir, manifest, await writeReports(dir, manifest), json);
  return EXIT.done;
}

export function overridesOf(flags: StudyFlags): Override[] {
  const named = Object.entries(FLAG_KEYS).flatMap(([flag, key]) => {
    const text = flags[flag as keyof typeof FLAG_KEYS];
    return text === undefined ? [] : [{ key, text, source: `--${flag} ${text}` }];
  });
  // Unlike a path in the scenario, this one is seen from the working folder.
  const base =
    flags.case === undefined
      ? []
      : [{ key: 'system.from', text: JSON.stringify(resolve(flags.case)), source: `--case ${flags.case}` }];
  return [...base, ...(flags.set ?? []), ...named];
}

function precisionOf({ precision, maxReplications }: RunnerFlags): Precision | undefined {
  if (precision !== undefined) return { share: precision, maxReplications: maxReplications ?? USUAL_MAX_REPLICATIONS };
  if (maxReplications !== undefined) throw new InputError('--max-replications needs --precision');
  return undefined;
}

async function carryOut(open: () => Study, flags: RunnerFlags): Promise<number> {
  // The connection comes first, so that a wrong address leaves no study behind.
  const createRunner = await chooseRunner(flags);
  const study = open();
  const runner = createRunner(study.scenarios);
  try {
    const wasInterrupted = await follow(study, runner).finally(() => runner.close());
    const summary = await writeReports(study.dir, study.manifest);
    show(study.dir, study.manifest, summary, flags.json);
    if (summary.complete && !wasInterrupted) return EXIT.done;
    tell(`To go on: windlass resume ${study.dir}`);
    return wasInterrupted ? EXIT.interrupted : EXIT.failed;
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    throw new StorageError(`${error.message}. The days so far are kept; mend that, then: windlass resume ${study.dir}`);
  } finally {
    study.release();
  }
}

async function chooseRunner({ redis: url, workers }: RunnerFlags): Promise<(scenarios: Study['scenarios']) => Runner> {
  if (url === undefined) return (scenarios) => runLocally(scenarios, workers ?? availableParallelism());
  // These are slow to load, and nothing else needs them.
  const { connectRedis } = await import('../study/workers/redis.js');
  const { QueueRunner } = await import('../study/workers/queue.js');
  const redis = await connectRedis(url, tell);
  return (scenarios) => {
    tell(`The work is queued for "windlass worker", version ${VERSION}.`);
    return new QueueRunner(redis, scenarios);
  };
}

/** Returns whether a signal ended it. */
async function follow(study: Study, runner: Runner): Promise<boolean> {
  const progress = new Progress();
  let wasInterrupted = false;
  const signals = interruptions.pipe(tap(() => (wasInterrupted = true)));
  const events = conduct(study, runner).pipe(
    takeUntil(signals),
    tap((event) => progress.show(event)),
  );
  await lastValueFrom(events, { defaultValue: undefined }).finally(() => progress.stop());
  return wasInterrupted;
}

function show(dir: string, manifest: Manifest, summary: Summary, json = false): void {
  if (json) {
    tell(warningsText(summary.warnings));
    printJson(summary);
  } else {
    print(`${summaryText(manifest, summary)}\n\nThe report is ${join(dir, REPORT_FILE)}`);
  }
}
