import { largest, mean, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { ACCOUNT_NAMES, type AccountName } from '../../market/accounts.js';
import { byName, type Measured, type NamesWhere } from '../../market/figures.js';
import type { DayRecord } from '../day-record.js';
import { trialTotalsOf } from './expected.js';

/** Of a run, or of all of a policy's runs. `market/figures.ts` says what each means. */
export type Totals = Measured<NamesWhere<{ scope: 'account' | 'run' | 'both' }>>;

const WORST_ONE_IN = 20;

export function totalsOf(days: readonly DayRecord[]): Totals {
  const accounts = byName(ACCOUNT_NAMES, (name) =>
    days.some((day) => day[name] === null) ? null : sumOf(days, (day) => day[name] ?? 0),
  ) as Measured<AccountName>;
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
    worstReplanGap:
      days.length > 0 && days.every(({ replanGap }) => replanGap === null)
        ? null
        : largest(
            days.map(({ replanGap, trials }) => Math.max(replanGap ?? 0, trials?.worstReplanGap ?? 0)),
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
