import {
  judgedCost,
  judgedDifference,
  judgedShares,
  leastDifference,
  tellingInterval,
} from '../study/statistics/judged.js';
import type { Difference } from '../study/statistics/pairing.js';
import type { Comparison, Labelled, PolicyVerdict, Standing } from '../study/statistics/ranking.js';
import { groupBy, type BestSetting, type Breakpoint } from '../study/statistics/sweeps.js';
import type { Summary } from '../study/summary.js';
import { counted, describeSetting, describeVariant, dollars, givenPercent, number, percent } from './format.js';

/** The part of a summary that is about one wind share and setting. */
export interface VariantFindings {
  readonly title: string;
  /** Cheapest first. */
  readonly standings: readonly Standing[];
  readonly comparisons: readonly Comparison[];
  readonly headline: readonly string[];
  readonly sentences: readonly string[];
}

export function findingsByVariant(summary: Summary): VariantFindings[] {
  return groupBy(summary.standings, describeVariant).map((unsorted) => {
    const title = describeVariant(unsorted[0]);
    const isHere = (item: Omit<Labelled, 'policy'>): boolean => describeVariant(item) === title;
    const comparisons = summary.comparisons.filter(isHere);
    const place = ({ expectedRank, rank }: Standing): number => expectedRank ?? rank ?? unsorted.length + 1;
    const standings = unsorted.toSorted((left, right) => place(left) - place(right));
    return {
      title,
      standings,
      comparisons,
      headline: describeLeader(standings, summary.verdicts.find(isHere)),
      sentences: describeComparisons(standings, comparisons),
    };
  });
}

export function sweepFindings({ breakpoints, bestSettings, limits }: Summary): string[] {
  const describeBreakpoint = ({ policy, setting, sheddingWindShare, curtailmentWindShare }: Breakpoint): string => {
    const first = (share: number | null, verb: string, limit: string): string =>
      share === null
        ? `never ${verb} more than ${limit}`
        : `first ${verb} more than ${limit} at ${givenPercent(share)} wind`;
    const name = describeSetting(setting) ? `${policy} (${describeSetting(setting)})` : policy;
    const shedding = first(sheddingWindShare, 'sheds', `${givenPercent(limits.shedShare)} of load`);
    return `${name} ${shedding}, and ${first(curtailmentWindShare, 'curtails', `${givenPercent(limits.curtailmentShare)} of wind`)}.`;
  };
  const describeBest = (best: BestSetting): string => {
    const { policy, rivals, runnerUp } = best;
    if (isNil(best))
      return `${policy} costs the same with ${describeVariant(best)} as with ${describeSetting(runnerUp)}.`;
    const difference = describeDifference(best, `with ${describeSetting(runnerUp)}`);
    if (rivals.length === 0) return `${policy} is cheapest with ${describeVariant(best)}: ${difference}`;
    const doubt = `That cannot be told apart from ${listOf(rivals.map(describeSetting))}.`;
    return `${policy} came out lowest with ${describeVariant(best)}: ${difference} ${doubt} ${advise(best, best.pairedDays, best.low95 !== null)}`;
  };
  return [...breakpoints.map(describeBreakpoint), ...bestSettings.map(describeBest)];
}

function describeLeader(standings: readonly Standing[], verdict: PolicyVerdict | undefined): string[] {
  const [best] = standings;
  const { mean, low95 } = judgedCost(best);
  const cost = `${best.trials === null ? '' : 'an expected '}${dollars(mean)} a day`;
  const shedMwh = number((best.expectedShedMwh ?? best.shedMwh) / best.days, 2);
  const service = `sheds ${shedMwh} MWh a day and curtails ${percent(judgedShares(best).curtailmentShare)} of the wind`;
  if (!verdict) return [`${best.policy} costs ${cost}, ${service}.`];
  const { winner, contenders, withinSolverGap } = verdict;
  const tied = standings.filter((other) => contenders.includes(other.policy) && judgedCost(other).mean - mean < 0.005);
  if (tied.length === contenders.length && !winner) return [`${listOf(contenders)} tie for cheapest, at ${cost}.`];
  const gap = withinSolverGap
    ? ["Its lead is smaller than the solver's gap, so a tighter solver.gap could change the order."]
    : [];
  if (winner) return [`${winner} is the cheapest policy, at ${cost}. It ${service}.`, ...gap];
  const beaten = standings.filter(({ policy, rank }) => rank !== null && !contenders.includes(policy));
  const rest = beaten.length > 0 ? `, and is cheaper than ${listOf(beaten.map(({ policy }) => policy))}` : '';
  return [
    `${listOf(contenders)} cannot be told apart. ${best.policy} came out lowest, at ${cost}${rest}.`,
    advise(verdict, best.days, low95 !== null),
    ...gap,
  ];
}

function advise(
  { daysNeeded, trialsNeeded }: Pick<PolicyVerdict, 'daysNeeded' | 'trialsNeeded'>,
  days: number,
  hasInterval: boolean,
): string {
  if (!hasInterval) return 'An interval takes more days: at least 7, or 3 replications.';
  if (daysNeeded === null) return 'The difference is too small for more trials or more days to settle.';
  const byDays = `about ${counted(daysNeeded, 'day')} in all, in place of ${number(days)}`;
  return trialsNeeded === null
    ? `It would take ${byDays}, to settle that; more trials alone would not.`
    : `It would take about ${counted(trialsNeeded, 'trial')} a day to settle that, or ${byDays}.`;
}

function describeComparisons(standings: readonly Standing[], comparisons: readonly Comparison[]): string[] {
  const [{ trials, days }] = standings;
  const neverShed =
    comparisons.length > 0 && standings.every((own) => !(own.expectedLossOfLoadDays ?? own.lossOfLoadDays));
  const happened = standings.map(({ policy, meanDailyCost }) => `${policy} ${dollars(meanDailyCost)}`);
  return [
    ...standings.flatMap(({ policy }) =>
      comparisons
        .filter((pair) => pair.policy === policy)
        .map((pair) => `${policy} costs ${describeDifference(pair, pair.baseline)}`),
    ),
    ...(trials === null ? [] : [`The days that happened are one outcome each, and cost: ${listOf(happened)} a day.`]),
    ...(neverShed
      ? [
          `No policy shed load in ${trials === null ? counted(days, 'day') : 'any trial'}, so the intervals say nothing about rarer events.`,
        ]
      : []),
  ];
}

function describeDifference(difference: Difference, other: string): string {
  if (isNil(difference)) return `the same as ${other}.`;
  const { mean, low95, relative } = judgedDifference(difference);
  const size = `${dollars(Math.abs(mean))} a day (${percent(Math.abs(relative), 2)}) ${mean < 0 ? 'less' : 'more'} than ${other}`;
  const [interval, least] = [tellingInterval(difference), leastDifference(difference)];
  const lessOrMore = (value: number): string => `${dollars(Math.abs(value))} ${value < 0 ? 'less' : 'more'}`;
  const { trialError95 } = difference;
  const reach = interval
    ? `; the 95% interval is from ${lessOrMore(interval.low95)} to ${lessOrMore(interval.high95)}`
    : low95 !== null
      ? `; the 95% interval ${least === undefined ? 'is wider than the costs themselves' : `says only that it is at least ${lessOrMore(least)}`}`
      : trialError95 !== null && trialError95 < Math.abs(mean / relative) - Math.abs(mean)
        ? `, give or take ${dollars(trialError95)} for these very days`
        : '';
  const caveats = caveatsOf(difference);
  return `${size}${reach}.${caveats.length > 0 ? ` This ${listOf(caveats)}.` : ''}`;
}

function caveatsOf(difference: Difference): string[] {
  const { mean, low95, high95 } = judgedDifference(difference);
  const { restsOnSheddingDays, expectedShedDifference, solverGapCost } = difference;
  const shedding =
    expectedShedDifference === null
      ? restsOnSheddingDays !== null && `rests on shedding on ${counted(restsOnSheddingDays, 'day')}`
      : expectedShedDifference / mean > 0.5 && 'is mostly the cost of shedding';
  return [
    low95 === null || high95 === null
      ? 'has too few days behind it for an interval'
      : low95 * high95 <= 0 && 'is not significant',
    shedding,
    Math.abs(mean) < solverGapCost && `is smaller than the solver's gap of ${dollars(solverGapCost)} a day`,
  ].filter((caveat) => caveat !== false);
}

function isNil(difference: Difference): boolean {
  return Math.abs(judgedDifference(difference).mean) < 0.005;
}

function listOf(items: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}
