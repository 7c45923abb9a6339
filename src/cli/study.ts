import { join } from 'node:path';
import { take, tap, type Observable } from 'rxjs';
import { InputError } from '../input/faults/input-error.js';
import { findScenario } from '../input/scenario/source.js';
import { lifeOf, type RunnerOptions, type StudyEvent } from '../library/life-cycle.js';
import { observeResume, precisionOf, resultOf } from '../library/study.js';
import { summaryText, warningsText } from '../report/terminal.js';
import { REPORT_FILE, writeReports } from '../report/write.js';
import { USUAL_LIMITS, type StudyRequest } from '../study/plan.js';
import { readManifest } from '../study/storage/manifest.js';
import { createStudy } from '../study/study.js';
import type { Summary } from '../study/summary.js';
import { overridesOf, type ResumeFlags, type RunnerFlags, type StudyFlags } from './flags.js';
import { EXIT, interruptions, print, printJson, tell } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { windShareWarnings } from '../study/warnings.js';

export function startStudy(command: StudyRequest['command'], scenario: string, flags: StudyFlags): Promise<number> {
  if (command === 'sweep' && !flags.wind && !flags.vary) throw new InputError('sweep needs --wind or --vary');
  const request = {
    command,
    ...findScenario(scenario),
    overrides: overridesOf(flags),
    baseline: flags.baseline,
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
  tell(warningsText(windShareWarnings(flags.wind)));
  return follow(flags, (options) => lifeOf(() => createStudy(request, flags.out), options));
}

export function resumeStudy(dir: string, flags: ResumeFlags): Promise<number> {
  const { scenario: scenarioFile, days, replications, precision, maxReplications } = flags;
  const extension = { scenarioFile, days, replications, precision, maxReplications };
  return follow(flags, (options) => observeResume(dir, { ...options, ...extension }));
}

export async function reportStudy(dir: string, { json }: { json?: boolean }): Promise<number> {
  show(dir, await writeReports(dir, readManifest(dir)), json);
  return EXIT.done;
}

async function follow(
  { workers, redis, json }: RunnerFlags,
  live: (options: RunnerOptions) => Observable<StudyEvent>,
): Promise<number> {
  const [bar, stopping] = [new ProgressBar(), new AbortController()];
  const life = live({ workers, redis, signal: stopping.signal }).pipe(
    tap((event) => {
      // Until there is a folder to leave in order, a signal may simply end the process.
      if (event.type === 'study-opened') interruptions.pipe(take(1)).subscribe(() => stopping.abort());
      bar.show(event);
    }),
  );
  const { dir, summary } = await resultOf(life).finally(() => bar.stop());
  show(dir, summary, json);
  if (summary.complete && !stopping.signal.aborted) return EXIT.done;
  tell(`To go on: windlass resume ${dir}`);
  return stopping.signal.aborted ? EXIT.interrupted : EXIT.failed;
}

function show(dir: string, summary: Summary, json = false): void {
  if (json) {
    tell(warningsText(summary.warnings));
    printJson(summary);
  } else {
    print(`${summaryText(readManifest(dir), summary)}\n\nThe report is ${join(dir, REPORT_FILE)}`);
  }
}
