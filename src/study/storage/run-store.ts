import { appendFileSync, mkdirSync, readFileSync, truncateSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describeFileError, statIfAny } from '../../input/files/paths.js';
import { InputError } from '../../input/faults/input-error.js';
import { LATER_ACCOUNT_NAMES } from '../../market/accounts.js';
import type { Carried } from '../../simulation/events.js';
import type { Tally } from '../../simulation/trials/tally.js';
import type { DayProfile, TrialProfile } from '../day-profile.js';
import type { DayRecord } from '../day-record.js';
import { DAILY_FILE, dailyChunk, type TableChunk } from '../tables.js';
import type { DayResult } from '../workers/day-task.js';
import { readVersioned, storing, writeVersioned } from './json-file.js';

export interface Failure {
  readonly message: string;
  readonly auditViolations: number;
}

/** The first batches of a day's trials. */
export interface TrialsSoFar {
  /** A hash of the commitment that they tried. */
  readonly plan: string;
  readonly batches: number;
  readonly tally: Tally;
  readonly worst: TrialProfile;
}

interface Checkpoint {
  /** Warm-up days included. */
  readonly daysDone: number;
  readonly carried?: Carried;
  /** The length of each file after the last whole day. What lies beyond was cut short, and is dropped. */
  readonly bytes: Readonly<Record<string, number>>;
  readonly warmupMissedGaps: number;
  /** Of the next day, if it has very many. */
  readonly trials?: TrialsSoFar;
  readonly failure?: Failure;
}

const BEGINNING: Checkpoint = { daysDone: 0, bytes: {}, warmupMissedGaps: 0 };
const RECORDS_FILE = 'days.jsonl';
const PROFILES_FILE = 'profiles.jsonl';

/** A run's folder. A day appends to the files and then replaces the checkpoint, so its cost never grows. */
export class RunStore {
  checkpoint: Checkpoint;
  private readonly checkpointFile: string;
  private columns: string[] | undefined;

  constructor(private readonly dir: string) {
    this.checkpointFile = join(dir, 'checkpoint.json');
    // A power cut can leave the file empty.
    const isEmpty = statIfAny(this.checkpointFile)?.size === 0;
    this.checkpoint = isEmpty ? BEGINNING : { ...BEGINNING, ...readVersioned(this.checkpointFile) };
  }

  /** A file that has lost some of what the checkpoint counts, if any has. */
  shortenedFile(): string | undefined {
    const { bytes } = this.checkpoint;
    return Object.keys(bytes).find((name) => !this.isWhole(name));
  }

  hasAllRecords(): boolean {
    return [RECORDS_FILE, PROFILES_FILE].every((name) => this.isWhole(name));
  }

  startOver(): void {
    this.commit(BEGINNING);
  }

  /** Returns the day's record, if it counts. */
  saveDay(day: DayResult, trials: TrialsSoFar | undefined, isWarmup: boolean): DayRecord | undefined {
    const { tables, carried } = day;
    const record: DayRecord = { ...day.record, trials: trials?.tally };
    const profile: DayProfile = { ...day.profile, worstTrial: trials?.worst };
    const before = this.checkpoint;
    const bytes = { ...before.bytes };
    const lineOf = (file: string, value: object): TableChunk => ({
      file,
      header: '',
      rows: `${JSON.stringify(value)}\n`,
    });
    const chunks = isWarmup
      ? []
      : [
          lineOf(RECORDS_FILE, record),
          lineOf(PROFILES_FILE, profile),
          dailyChunk(record, this.storedColumns()),
          ...tables,
        ];
    for (const { file, header, rows } of chunks) {
      const [path, length] = [this.pathOf(file), bytes[file] ?? 0];
      const text = length === 0 ? header + rows : rows;
      storing(path, () => {
        if (length === 0) mkdirSync(this.dir, { recursive: true });
        if (statIfAny(path)) truncateSync(path, length);
        appendFileSync(path, text);
      });
      bytes[file] = length + Buffer.byteLength(text);
    }
    const warmupMissedGaps = before.warmupMissedGaps + (isWarmup ? record.missedGaps : 0);
    this.commit({ daysDone: before.daysDone + 1, carried, bytes, warmupMissedGaps });
    return isWarmup ? undefined : record;
  }

  saveTrials(trials: TrialsSoFar): void {
    this.commit({ ...this.checkpoint, trials, failure: undefined });
  }

  saveFailure(failure: Failure): void {
    this.commit({ ...this.checkpoint, failure });
  }

  readDays(): DayRecord[] {
    const days = this.readLines(RECORDS_FILE) as Record<string, unknown>[];
    for (const day of days) for (const name of LATER_ACCOUNT_NAMES) day[name] ??= 0;
    return days as unknown as DayRecord[];
  }

  readProfiles(): DayProfile[] {
    return this.readLines(PROFILES_FILE) as DayProfile[];
  }

  private storedColumns(): string[] | undefined {
    if (!this.checkpoint.bytes[DAILY_FILE]) return undefined;
    const path = this.pathOf(DAILY_FILE);
    return (this.columns ??= storing(path, () => parse(readFileSync(path), { to: 1, bom: true })[0]));
  }

  private isWhole(name: string): boolean {
    return (statIfAny(this.pathOf(name))?.size ?? 0) >= (this.checkpoint.bytes[name] ?? 0);
  }

  private readLines(name: string): unknown[] {
    const [path, length] = [this.pathOf(name), this.checkpoint.bytes[name] ?? 0];
    if (length === 0) return [];
    try {
      if (!this.isWhole(name)) throw new Error('some of its days are missing, and resume will simulate them again');
      const lines = readFileSync(path).toString('utf8', 0, length).trimEnd().split('\n');
      return lines.map((line) => JSON.parse(line) as unknown);
    } catch (error) {
      throw new InputError(`${path}: the file is damaged: ${describeFileError(error)}`);
    }
  }

  private pathOf(name: string): string {
    return join(this.dir, basename(name));
  }

  private commit(checkpoint: Checkpoint): void {
    storing(this.dir, () => mkdirSync(this.dir, { recursive: true }));
    writeVersioned(this.checkpointFile, checkpoint);
    this.checkpoint = checkpoint;
  }
}
