import { clamp, sumOf } from '../../grid/arrays.js';
import { FIGURES, type NamesWhere } from '../../market/figures.js';
import { figureOfOutcome, type TalliedName, type WeightedCost } from '../../simulation/trials/tally.js';
import type { DayRecord } from '../day-record.js';
import { estimateAt, studentQuantile, USUAL_LEVEL, type Estimate } from './interval.js';

/** One policy's days in one variant, by replication. */
export type Sample = readonly (readonly DayRecord[])[];

type ExpectedName = NamesWhere<{ expects: TalliedName }>;

/** Sums over days, but for the tail. All are null without trials. */
export type TrialTotals = Readonly<
  Record<'trials' | 'trialSeconds' | ExpectedName | 'expectedTailCost', number | null>
>;

/** The tail is this share of all outcomes, the dearest. */
export const TAIL_SHARE = 0.05;

export function haveTrials(days: readonly DayRecord[]): boolean {
  return days.length > 0 && days.every(({ trials }) => trials);
}

/** One of a day's figures: what its trials expect or, if they are not to be used, what happened. NaN if never measured. */
export function figureOf(day: DayRecord, name: TalliedName, byTrials: boolean): number {
  return (byTrials && day.trials ? day.trials.expected[name] : figureOfOutcome(day, name)) ?? NaN;
}

export function trialTotalsOf(days: readonly DayRecord[]): TrialTotals {
  const sum = (value: (day: DayRecord) => number | undefined): number | null =>
    haveTrials(days) ? sumOf(days, (day) => value(day) ?? 0) : null;
  const expected = FIGURES.flatMap(({ name, expects }) =>
    expects ? [[name, sum((day) => figureOf(day, expects as TalliedName, true))]] : [],
  );
  return {
    trials: sum(({ trials }) => trials?.count),
    trialSeconds: sum(({ trials }) => trials?.seconds),
    ...(Object.fromEntries(expected) as Record<ExpectedName, number | null>),
    expectedTailCost: haveTrials(days) ? tailCost(costDistribution(days)) : null,
  };
}

/** A policy's daily cost less that of another, if one is given. The interval is never narrower than the trials' own. */
export function estimateCost(
  policy: Sample,
  other: Sample | undefined,
  sharedWeather: boolean,
  byTrials: boolean,
  level = USUAL_LEVEL,
): Estimate & { standardError: number; trialError95: number | null } {
  const costOf = (day: DayRecord | undefined): number => (day ? figureOf(day, 'totalCost', byTrials) : 0);
  const series = policy.map((days, run) => days.map((day, index) => costOf(day) - costOf(other?.[run][index])));
  const { mean, low95, high95, standardError } = estimateAt(series, sharedWeather, level);
  const { variance, degrees } = trialVariance(policy, other);
  const hasPairs = byTrials && policy.flat().every(({ trials }) => trials?.count !== 1);
  const trialError95 = hasPairs ? studentQuantile(level, degrees) * Math.sqrt(variance) : null;
  if (!byTrials || low95 === null || high95 === null) return { mean, low95, high95, standardError, trialError95 };
  // A study may have met none of the long outages that carry the cost. Their luck cancels in a difference.
  const withoutLuck = series.map((days, run) =>
    days.map((cost, day) => cost + (policy[run][day].trials?.outageLuck ?? 0)),
  );
  const fair = other ? undefined : estimateAt(withoutLuck, sharedWeather, level);
  return {
    mean,
    low95: Math.min(low95, mean - (trialError95 ?? 0), fair?.low95 ?? low95),
    high95: Math.max(high95, mean + (trialError95 ?? 0), fair?.high95 ?? high95),
    standardError,
    trialError95,
  };
}

/** What the choice of trials adds to the variance of that mean. Few large contrasts count as few (Satterthwaite). */
export function trialVariance(policy: Sample, other: Sample | undefined): { variance: number; degrees: number } {
  const otherDays = other?.flat();
  const days = policy.flat();
  const squares = days
    .flatMap(({ trials }, day) =>
      (trials?.contrasts ?? []).map((own, slot) => (own - (otherDays?.[day].trials?.contrasts[slot] ?? 0)) ** 2),
    )
    .filter((square) => square > 0);
  const [second, fourth] = [1, 2].map((power) => sumOf(squares, (square) => square ** power));
  return {
    variance: second / days.length ** 2,
    degrees: fourth > 0 ? clamp((3 * second ** 2) / fourth, 1, squares.length) : 1,
  };
}

/** Of a day picked at random, dearest first: over all trials if there are any, and otherwise over what happened. */
export function costDistribution(days: readonly DayRecord[]): WeightedCost[] {
  return days
    .flatMap(({ trials, totalCost }): readonly WeightedCost[] => trials?.costs ?? [[totalCost, 1]])
    .map(([cost, chance]) => [cost, chance / days.length] as const)
    .sort(([left], [right]) => right - left);
}

function tailCost(dearestFirst: readonly WeightedCost[]): number {
  let left = TAIL_SHARE;
  return sumOf(dearestFirst, ([cost, chance]) => {
    const taken = Math.min(left, chance);
    left -= taken;
    return (cost * taken) / TAIL_SHARE;
  });
}
