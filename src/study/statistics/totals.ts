import { largest, mean, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { ACCOUNT_NAMES, type AccountName } from '../../market/accounts.js';
import { byName, FIGURES, UNITS_OF_WORK, type Measured, type NamesWhere } from '../../market/figures.js';
import type { DayRecord } from '../day-record.js';
import { costDistribution, tailOf, trialTotalsOf } from './expected.js';
import { weighedMean, weighedSum, weightOf } from './weights.js';

/** Of a run, or of all of a policy's runs. `market/figures.ts` says what each means. */
export type Totals = Measured<NamesWhere<{ scope: 'account' | 'run' | 'both' }>>;

const WORST_ONE_IN = 20;
const UNWEIGHED = new Set(FIGURES.filter(({ unit }) => UNITS_OF_WORK.includes(unit)).map(({ name }) => name));

/** Sampled days are weighed up to their whole period. */
export function totalsOf(days: readonly DayRecord[]): Totals {
  const accounts = byName(ACCOUNT_NAMES, (name) =>
    days.some((day) => day[name] === null)
      ? null
      : (UNWEIGHED.has(name) ? sumOf : weighedSum)(days, (day: DayRecord) => day[name] ?? 0),
  ) as Measured<AccountName>;
  const [dayCount, isSampled] = [Math.round(sumOf(days, weightOf)), days.some(({ sampled }) => sampled)];
  const dearestFirst = days.map(({ totalCost }) => totalCost).sort((left, right) => right - left);
  const withFleet = days.filter(({ installedWindMw }) => installedWindMw !== null);
  const [firstMw] = withFleet.map(({ installedWindMw }) => installedWindMw ?? 0);
  return {
    days: dayCount,
    sampledDays: isSampled ? days.length : null,
    ...accounts,
    installedWindMw:
      withFleet.length > 0 ? firstMw + weighedMean(withFleet, (day) => (day.installedWindMw ?? 0) - firstMw) : null,
    deliveredWindShare: shareOf(accounts.windAvailableMwh - accounts.windCurtailedMwh, accounts.loadMwh),
    lossOfLoadDays: weighedSum(days, ({ lossOfLoadHours }) => Number(lossOfLoadHours > 0)),
    meanCommittedMw: shareOf(accounts.committedCapacityMwh, dayCount * HOURS_PER_DAY),
    worstDaysCost: isSampled
      ? tailOf(costDistribution(days, false)).mean
      : days.length > 0
        ? mean(dearestFirst.slice(0, Math.ceil(days.length / WORST_ONE_IN)))
        : 0,
    planError: shareOf(accounts.plannedCost - accounts.totalCost, accounts.totalCost),
    uncoveredMwh: weighedSum(days, ({ notes }) => notes.uncoveredMwh ?? 0),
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
    warmupSeconds: isSampled ? sumOf(days, ({ sampled }) => sampled?.warmupSeconds ?? 0) : null,
    ...trialTotalsOf(days),
  };
}

/** All the time that the days took to solve, on one thread. */
export function secondsOf({ commitSeconds, dispatchSeconds, trialSeconds, warmupSeconds }: Totals): number {
  return commitSeconds + dispatchSeconds + (trialSeconds ?? 0) + (warmupSeconds ?? 0);
}

/** Those that were simulated and count. */
export function judgedDays({ sampledDays, days }: Totals): number {
  return sampledDays ?? days;
}

/** Zero, where there is nothing to take a share of. */
export function shareOf(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
