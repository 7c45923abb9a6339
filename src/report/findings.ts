import type { Difference } from '../study/statistics/pairing.js';
import type { Comparison, Labelled, Standing } from '../study/statistics/ranking.js';
import { groupBy, type BestSetting, type Breakpoint } from '../study/statistics/sweeps.js';
import type { Summary } from '../study/summary.js';
import { counted, describeSetting, describeVariant, dollars, givenPercent, number, percent } from './format.js';

/** The part of a summary that is about one wind share and setting. */
export interface VariantFindings {
  readonly title: string;
  readonly standings: readonly Standing[];
  readonly comparisons: readonly Comparison[];
  readonly sentences: readonly string[];
}

export function findingsByVariant(summary: Summary): VariantFindings[] {
  return groupBy(summary.standings, describeVariant).map((standings) => {
    const title = describeVariant(standings[0]);
    const isHere = (item: Labelled): boolean => describeVariant(item) === title;
    const comparisons = summary.comparisons.filter(isHere);
    return {
      title,
      standings,
      comparisons,
      sentences: describeRanking(standings, comparisons, summary.leads.find(isHere)),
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
  const describeBest = (best: BestSetting): string =>
    isNil(best)
      ? `${best.policy} costs the same with ${describeVariant(best)} as with ${describeSetting(best.runnerUp)}.`
      : `${best.policy} is cheapest with ${describeVariant(best)}: ${describeDifference(best, `with ${describeSetting(best.runnerUp)}`)}`;
  return [...breakpoints.map(describeBreakpoint), ...bestSettings.map(describeBest)];
}

function describeRanking(
  standings: readonly Standing[],
  comparisons: readonly Comparison[],
  lead: Comparison | undefined,
): string[] {
  const [best] = standings;
  const service = `sheds ${number(best.shedMwh / best.days, 2)} MWh a day and curtails ${percent(best.curtailmentShare)} of the wind`;
  const first = lead
    ? `${best.policy} ${isNil(lead) ? 'ties for cheapest' : 'is the cheapest policy'}, at ${dollars(best.meanDailyCost)} a day. It ${service}.`
    : `${best.policy} costs ${dollars(best.meanDailyCost)} a day, ${service}.`;
  const pairOf = ({ policy, baseline }: Comparison): string => JSON.stringify([policy, baseline].sort());
  const pairs = groupBy([...(lead ? [lead] : []), ...comparisons], pairOf).map(([comparison]) => comparison);
  const neverShed = comparisons.length > 0 && standings.every(({ lossOfLoadDays }) => lossOfLoadDays === 0);
  return [
    first,
    ...pairs.map((pair) => `${pair.policy} costs ${describeDifference(pair, pair.baseline)}`),
    ...(neverShed
      ? [`No policy shed load in ${counted(best.days, 'day')}, so the intervals say nothing about rarer events.`]
      : []),
  ];
}

function describeDifference(difference: Difference, other: string): string {
  if (isNil(difference)) return `the same as ${other}.`;
  const { meanDailyCostDifference: mean, low95, high95, relativeDifference } = difference;
  const size = `${dollars(Math.abs(mean))} a day (${percent(Math.abs(relativeDifference), 2)}) ${mean < 0 ? 'less' : 'more'} than ${other}`;
  const ends = low95 === null || high95 === null ? [] : mean < 0 ? [-high95, -low95] : [low95, high95];
  const interval = ends.length > 0 ? `; the 95% interval is ${ends.map(dollars).join(' to ')}` : '';
  const caveats = caveatsOf(difference);
  return `${size}${interval}.${caveats.length > 0 ? ` This ${new Intl.ListFormat('en-GB').format(caveats)}.` : ''}`;
}

function caveatsOf({ low95, significant, restsOnSheddingDays, withinSolverGap, solverGapCost }: Difference): string[] {
  return [
    ...(low95 === null ? ['has too few days behind it for an interval'] : significant ? [] : ['is not significant']),
    ...(restsOnSheddingDays === null ? [] : [`rests on shedding on ${counted(restsOnSheddingDays, 'day')}`]),
    ...(withinSolverGap ? [`is smaller than the solver's gap of ${dollars(solverGapCost)} a day`] : []),
  ];
}

function isNil({ meanDailyCostDifference }: Difference): boolean {
  return Math.abs(meanDailyCostDifference) < 0.005;
}
