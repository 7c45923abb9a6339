import { mean } from '../../src/grid/arrays.js';
import { estimateMean } from '../../src/study/statistics/interval.js';

// A sample is a policy's days by run, and a figure a function of one day.

export const expected = (day) => day.expectedTotalCost;
export const planned = (day) => day.dayAheadCost;

export const meanOf = (sample, figure) => mean(sample.flat().map(figure));
export const countOf = (sample, holds) => `${sample.flat().filter(holds).length} of ${sample.flat().length}`;
export const percent = (share) => `${Number((100 * share).toFixed(1))}%`;
export const shedMwh = (sample) => meanOf(sample, (day) => day.expectedShedMwh).toFixed(1);
export const windOf = (sample) =>
  percent(meanOf(sample, (day) => day.windAvailableMwh) / meanOf(sample, (day) => day.loadMwh));

/** An estimate of the reports, times `scale`. An end that it lacks is infinite. */
export function scaled({ mean: centre, low95, high95 }, scale, days) {
  const [low, high] = [low95 ?? -Infinity, high95 ?? Infinity].map((end) => scale * end);
  return { centre: scale * centre, low, high, days };
}

/** The mean of values by run and day, times `scale`, with the interval that the reports use. */
export const estimate = (values, scale) => scaled(estimateMean(values, false), scale, values.flat().length);

export const differences = (sample, baseline, figure) =>
  sample.map((days, run) => days.map((day, index) => figure(day) - figure(baseline[run][index])));

/** Day by day, in percent of the baseline's mean. */
export const change = (sample, baseline, figure = expected) =>
  estimate(differences(sample, baseline, figure), 100 / meanOf(baseline, figure));

export function shown({ centre, low, high }, digits = 1) {
  return `${centre.toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;
}

/** An interval shrinks with the root of the days. */
function daysToShrink({ days }, share) {
  return `about ${Number((days / share ** 2).toPrecision(2)).toLocaleString('en')} days`;
}

/** Closer than this many percent, which is the gap of a plan, two policies are alike. */
const ALIKE = 1;

/** With the days that would decide it, if it is undecided: that would leave out zero, or show the two to be alike. */
export function decided(found) {
  const { centre, low, high } = found;
  if (low > 0 || high < 0) return `**${shown(found)}**`;
  if (low > -ALIKE && high < ALIKE) return `${shown(found)}, alike`;
  const apart = Math.abs(centre) / (centre < 0 ? high - centre : centre - low);
  const alike = Math.min((ALIKE - centre) / (high - centre), (ALIKE + centre) / (centre - low));
  return `${shown(found)}, ${daysToShrink(found, Math.max(apart, alike))}`;
}

/** What an interval says of a paper's figure. */
export function verdict(found, paper) {
  const { centre, low, high } = found;
  const [holdsZero, holdsPaper] = [0, paper].map((value) => low <= value && value <= high);
  if (holdsZero && holdsPaper) return `Undetermined: ${daysToShrink(found, Math.abs(paper) / (high - low))}`;
  if (holdsPaper) return 'Holds';
  if (holdsZero) return 'Not found';
  if (centre * paper < 0) return 'Reversed';
  return Math.abs(centre) > Math.abs(paper) ? 'Holds, and larger' : 'Holds, but smaller';
}

/** What no optimum of either model can lie outside, in percent of the baseline's planned cost. */
export function provenChange(sample, baseline) {
  const bound = (day) => day.dayAheadBound;
  const ends = [meanOf(sample, bound) / meanOf(baseline, planned), meanOf(sample, planned) / meanOf(baseline, bound)];
  return ends.map((ratio) => (100 * (ratio - 1)).toFixed(2)).join(' to ');
}
