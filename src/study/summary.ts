import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DayRecord } from './day-record.js';
import { labelOf, type RunLabel } from './events.js';
import { sweptWinds, type BreakingLimits, type RunKey } from './plan.js';
import { daysPerRun } from './sample.js';
import { findBreakpoints, type Breakpoint } from './statistics/breakpoints.js';
import { findEffects, type Effect } from './statistics/effects.js';
import type { Sample } from './statistics/pairing.js';
import { precisionReached } from './statistics/precision.js';
import { rankPolicies, type Comparison, type PolicyVerdict, type Standing } from './statistics/ranking.js';
import { findBestSettings, groupBy, type BestSetting } from './statistics/sweeps.js';
import { totalsOf, type Totals } from './statistics/totals.js';
import { weighed } from './statistics/weights.js';
import { findLevelAdequacy, findWindWorth, type LevelAdequacy, type WindWorth } from './statistics/wind-worth.js';
import { FORMAT_VERSION } from './storage/json-file.js';
import type { Manifest } from './storage/manifest.js';
import { RunStore } from './storage/run-store.js';
import { variantWarnings } from './variant-warnings.js';
import { studyWarnings } from './warnings.js';

export interface RunSummary extends RunLabel, Totals {
  readonly status: 'complete' | 'unfinished' | 'failed';
  readonly error?: string;
  /** Whether a resumed study would meet that error again. */
  readonly errorRepeats?: boolean;
  readonly auditViolations: number;
}

/** summary.json. docs/reference/results.md describes it. */
export interface Summary {
  readonly formatVersion: number;
  readonly name: string;
  readonly complete: boolean;
  /** Those of Windlass that simulated its days. */
  readonly builds: readonly string[];
  readonly runs: readonly RunSummary[];
  /** How many runs have not begun, beyond those of them that are listed. */
  readonly unlistedRuns: number;
  readonly comparisons: readonly Comparison[];
  readonly standings: readonly Standing[];
  readonly leads: readonly Comparison[];
  readonly verdicts: readonly PolicyVerdict[];
  /** Each case against the base. */
  readonly effects: readonly Effect[];
  /** Each wind level of a sweep against the one without wind. */
  readonly windWorth: readonly WindWorth[];
  readonly windAdequacy: readonly LevelAdequacy[];
  readonly limits: BreakingLimits;
  readonly breakpoints: readonly Breakpoint[];
  readonly bestSettings: readonly BestSetting[];
  readonly precision: number | null;
  readonly warnings: readonly string[];
}

export interface StoredRun {
  readonly key: RunKey;
  readonly days: readonly DayRecord[];
  readonly summary: RunSummary;
}

/** So that a huge study which is stopped early costs little to sum up. */
const MOST_LISTED_UNBEGUN = 1000;

/** All that have begun, and the first of the others. */
export function readRuns(dir: string, manifest: Manifest): StoredRun[] {
  const folders = new Set(readdirSync(dir));
  let unbegun = 0;
  const listed = manifest.runs.filter((key) => folders.has(key.dir) || ++unbegun <= MOST_LISTED_UNBEGUN);
  return listed.map((key) => {
    const store = new RunStore(join(dir, key.dir));
    const { failure, warmupMissedGaps } = store.checkpoint;
    const days = weighed(store.readDays());
    const totals = totalsOf(days);
    const summary: RunSummary = {
      ...labelOf(manifest, key),
      status: failure ? 'failed' : days.length < daysPerRun(manifest) ? 'unfinished' : 'complete',
      ...(failure && { error: failure.message, errorRepeats: failure.repeats ?? false }),
      ...totals,
      missedGaps: totals.missedGaps + warmupMissedGaps,
      auditViolations: failure?.auditViolations ?? 0,
    };
    return { key, days, summary };
  });
}

/** By variant and policy. A policy with a failed run is left out, since what it lacks may be its hardest days. */
export function samplesOf(manifest: Manifest, runs: readonly StoredRun[]): Map<string, Sample>[] {
  const samples = manifest.variants.map(() => new Map<string, Sample>());
  const stored = new Map(runs.map((run) => [run.key.dir, run]));
  for (const group of groupBy(manifest.runs, ({ variant, policy }) => [variant, policy])) {
    if (group.some(({ dir }) => stored.get(dir)?.summary.status === 'failed')) continue;
    samples[group[0].variant].set(
      group[0].policy,
      group.map(({ dir }) => stored.get(dir)?.days ?? []),
    );
  }
  return samples;
}

export function summarise(dir: string, manifest: Manifest, stored = readRuns(dir, manifest)): Summary {
  const { request, scenarios, baseline } = manifest;
  const samples = samplesOf(manifest, stored);
  const rankings = samples.map((byPolicy, variant) => rankPolicies(manifest, variant, byPolicy));
  const standings = rankings.flatMap((ranking) => ranking.standings);
  const runs = stored.map(({ summary }) => summary);
  const effects = findEffects(manifest, samples);
  const precision = precisionReached(baseline, rankings, effects);
  const builds = [...new Set(stored.flatMap(({ days }) => days.map(({ build }) => build ?? manifest.versions[0])))];
  return {
    formatVersion: FORMAT_VERSION,
    name: scenarios[0].name,
    complete: runs.every(({ status }) => status === 'complete'),
    builds,
    runs,
    unlistedRuns: manifest.runs.length - runs.length,
    comparisons: rankings.flatMap(({ comparisons }) => comparisons),
    standings,
    leads: rankings.flatMap(({ lead }) => lead ?? []),
    verdicts: rankings.flatMap(({ verdict }) => verdict ?? []),
    effects,
    windWorth: findWindWorth(manifest, samples),
    windAdequacy: findLevelAdequacy(manifest),
    limits: request.limits,
    breakpoints: sweptWinds(request).length > 0 ? findBreakpoints(standings, request.limits) : [],
    bestSettings: findBestSettings(manifest, samples),
    precision,
    warnings: [...new Set([...studyWarnings(manifest, runs, precision, builds), ...variantWarnings(manifest, stored)])],
  };
}
