import { largest, mean, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { sumAccounts, type Accounts } from '../../market/accounts.js';
import type { DayRecord } from '../day-record.js';
import { trialTotalsOf, type TrialTotals } from './expected.js';

export interface Totals extends Accounts, TrialTotals {
  readonly days: number;
  readonly lossOfLoadDays: number;
  readonly meanCommittedMw: number;
  /** The mean cost of the dearest 5% of days, or of the dearest day if there are fewer than 20. */
  readonly worstDaysCost: number;
  /** How far the day-ahead plans' cost lies from the realised cost, as a share of that. */
  readonly planError: number;
  /** What the policy's own uncertainty set could not be covered for, if it has one. */
  readonly uncoveredMwh: number;
  readonly unprovenWorstCases: number;
  readonly unprovenSchedules: number;
  readonly worstGap: number;
  readonly worstRealTimeGap: number;
  readonly worstReplanGap: number;
  readonly missedGaps: number;
  readonly timeLimitsHit: number;
  readonly commitSeconds: number;
  readonly dispatchSeconds: number;
}

const WORST_ONE_IN = 20;

export function totalsOf(days: readonly DayRecord[]): Totals {
  const accounts = sumAccounts(days);
  const dearestFirst = days.map(({ totalCost }) => totalCost).sort((left, right) => right - left);
  return {
    days: days.length,
    ...accounts,
    lossOfLoadDays: days.filter(({ lossOfLoadHours }) => lossOfLoadHours > 0).length,
    meanCommittedMw: shareOf(accounts.committedCapacityMwh, days.length * HOURS_PER_DAY),
    worstDaysCost: days.length > 0 ? mean(dearestFirst.slice(0, Math.ceil(days.length / WORST_ONE_IN))) : 0,
    planError: shareOf(accounts.plannedCost - accounts.totalCost, accounts.totalCost),
    uncoveredMwh: sumOf(days, ({ notes }) => notes.uncoveredMwh ?? 0),
    unprovenWorstCases: days.filter(({ notes }) => notes.worstCaseProven === 0).length,
    unprovenSchedules: sumOf(days, ({ notes }) => notes.unprovenSchedule ?? 0),
    worstGap: largest(
      days.map(({ gap }) => gap),
      0,
    ),
    worstRealTimeGap: largest(
      days.map(({ realTimeGap, trials }) => Math.max(realTimeGap, trials?.worstGap ?? 0)),
      0,
    ),
    worstReplanGap: largest(
      days.map(({ replanGap = 0, trials }) => Math.max(replanGap, trials?.worstReplanGap ?? 0)),
      0,
    ),
    missedGaps: sumOf(days, (day) => day.missedGaps + (day.trials?.missedGaps ?? 0)),
    timeLimitsHit: sumOf(days, (day) => day.timeLimitsHit + (day.trials?.timeLimitsHit ?? 0)),
    commitSeconds: sumOf(days, (day) => day.commitSeconds),
    dispatchSeconds: sumOf(days, (day) => day.dispatchSeconds),
    ...trialTotalsOf(days),
  };
}

/** Zero, where there is nothing to take a share of. */
export function shareOf(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
