import { mean, sumOf } from '../../src/grid/arrays.js';
import { estimateMean } from '../../src/study/statistics/interval.js';

// A sample is a study's days by replication, and a figure a function of one day.

export const realised = (day) => day.totalCost;
export const withoutShedding = (day) => day.totalCost - day.shedCost;
export const planned = (day) => day.dayAheadCost;

export const meanOf = (sample, figure) => mean(sample.flat().map(figure));
export const countOf = (sample, holds) => `${sample.flat().filter(holds).length} of ${sample.flat().length}`;
export const percent = (share) => `${Number((100 * share).toFixed(1))}%`;

/** The mean of values by replication and day, times `scale`, with the interval that the reports use. */
export function withInterval(values, scale, digits = 2) {
  const { mean: centre, low95, high95 } = estimateMean(values, false);
  const shown = (value) => (scale * value).toFixed(digits);
  return `${shown(centre)} (${low95 === null ? 'too few days' : `${shown(low95)} to ${shown(high95)}`})`;
}

export const differences = (sample, baseline, figure) =>
  sample.map((days, replication) => days.map((day, index) => figure(day) - figure(baseline[replication][index])));

/** Day by day, in percent of the baseline's mean. */
export const change = (sample, baseline, figure) =>
  withInterval(differences(sample, baseline, figure), 100 / meanOf(baseline, figure));

/** What no optimum of either model can lie outside, in percent of the baseline's planned cost. */
export function provenChange(sample, baseline) {
  const bound = (day) => day.dayAheadBound;
  const ends = [meanOf(sample, bound) / meanOf(baseline, planned), meanOf(sample, planned) / meanOf(baseline, bound)];
  return ends.map((ratio) => (100 * (ratio - 1)).toFixed(2)).join(' to ');
}

export function describeEffort({ runs }) {
  const total = (key) => sumOf(runs, (run) => run[key]);
  const worstGap = Math.max(...runs.map((run) => run.worstGap));
  return (
    `${total('days')} days in ${Math.round((total('commitSeconds') + total('dispatchSeconds')) / 60)} minutes. ` +
    `Worst gap ${(100 * worstGap).toFixed(2)}%, ${total('missedGaps')} missed, ${total('timeLimitsHit')} at the time limit, ` +
    `${total('unprovenWorstCases')} worst cases unproven, ${total('auditViolations')} audit violations.`
  );
}
