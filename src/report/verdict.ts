import { availableParallelism } from 'node:os';
import { largest, sumOf } from '../grid/arrays.js';
import { LIMITS } from '../input/files/limits.js';
import type { Estimate } from '../study/statistics/interval.js';
import { judgedCost, judgedShares } from '../study/statistics/judged.js';
import type { PolicyVerdict, Rival, Standing, TellingName } from '../study/statistics/ranking.js';
import { FEWEST_SAMPLED_DAYS } from '../study/statistics/sampled-interval.js';
import { judgedDays, secondsOf } from '../study/statistics/totals.js';
import { roundedUp } from '../study/statistics/verdict.js';
import type { Manifest } from '../study/storage/manifest.js';
import type { Summary } from '../study/summary.js';
import { amount, amountWithInterval, counted, dollars, duration, listOf, number, percent, quoted } from './format.js';

/** Costs that are shown to lie within this share are called the same. */
const SAME_SHARE = 0.03;
/** Planning times tell policies apart from this factor on, and from so many seconds a day. */
const [SLOWER_FACTOR, SLOW_SECONDS] = [2, 1];
/** Four times the days halve an interval. Advice to settle a verdict goes up to this many times. */
const [HALVING, MOST_GROWTH] = [4, 25];

/** Two lines: what the policies cost, and what else tells them apart. `standings` are cheapest first. */
export function describeVerdict(standings: readonly Standing[], verdict: PolicyVerdict | undefined): string[] {
  const best = standings.find(({ policy }) => policy === verdict?.contenders[0]) ?? standings[0];
  const cost = judgedCost(best);
  const costText = `${dollars(cost.mean)} a day${rangeOf(cost, dollars, '95% interval: ')}`;
  if (!verdict) return [`${best.policy} costs ${costText}.`, describeService(best)];
  const { winner, contenders, within, rivals } = verdict;
  const apart = rivals.flatMap((rival) => describeRival(rival, best, standings));
  const second =
    apart.length > 0 ? apart.join(' ') : `Nothing else is shown to tell them apart. ${describeService(best)}`;
  const lead = rivals[0].differences.totalCost;
  if (winner && lead) {
    const costADay = Math.max(1, Math.abs(cost.mean));
    const share = (dollarsADay: number): string => percent(dollarsADay / costADay, lead.mean < 0.05 * costADay ? 2 : 1);
    return [
      `${winner} is the cheapest policy, at ${costText}. ${rivals[0].policy} costs ${share(lead.mean)} more${rangeOf(lead, share)}.`,
      second,
    ];
  }
  const beaten = standings.filter(({ policy, rank }) => rank !== null && !contenders.includes(policy));
  const rest = beaten.length > 0 ? ` It is cheaper than ${listOf(beaten.map(({ policy }) => policy))}.` : '';
  const isTie = rivals.every(({ differences }) => Math.abs(differences.totalCost?.mean ?? 0) < 0.005) && !within;
  const likeness = isTie
    ? 'tie for cheapest'
    : within === null
      ? 'cannot be told apart on so few days'
      : within <= SAME_SHARE
        ? `cost the same to within ${upTo(within)}`
        : `cannot be told apart: their costs may differ by ${within < 1 ? `up to ${upTo(within)}` : 'more than the costs themselves'}`;
  return [
    `${listOf(contenders)} ${likeness}. ${best.policy} ${isTie ? 'costs' : 'came out lowest, at'} ${costText}.${rest}`,
    second,
  ];
}

/** A bound must not be rounded down. */
function upTo(share: number): string {
  const step = share < 0.001 ? 0.0001 : 0.001;
  return percent(step * Math.ceil(share / step), share < 0.001 ? 2 : 1);
}

function rangeOf({ low95, high95 }: Estimate, shown: (end: number) => string, label = ''): string {
  if (low95 === null || high95 === null || shown(low95) === shown(high95)) return '';
  return ` (${label}${shown(low95)} to ${shown(high95)})`;
}

function describeService(standing: Standing): string {
  const { policy, figures, windAvailableMwh } = standing;
  const { mean = 0, low95 = null, high95 = null } = figures.shedMwh ?? {};
  const missed = figures.lossOfLoadDays?.high95;
  const shedding =
    mean > 0
      ? `sheds ${amountWithInterval({ mean, low95, high95 }, ' MWh a day')}`
      : `shed no load${missed && high95 ? `, though shedding on up to ${upTo(missed)} of days (about ${amount(high95)} MWh a day) could have been missed` : ''}`;
  const curtailing =
    windAvailableMwh > 0 ? `. It curtails ${percent(judgedShares(standing).curtailmentShare)} of the wind` : '';
  return `${policy} ${shedding}${curtailing}.`;
}

const TELLING: Readonly<Record<TellingName, (own: number, other: number) => string>> = {
  shedMwh: (own, other) => `sheds ${amount(own)} MWh a day against ${amount(other)}`,
  tailCost: (own, other) => `costs ${dollars(own)} on its dearest 5% of days against ${dollars(other)}`,
  windCurtailedMwh: (own, other) => `curtails ${amount(own)} MWh of wind a day against ${amount(other)}`,
  co2Tonnes: (own, other) => `emits ${amount(own)} t of CO2 a day against ${amount(other)}`,
  starts: (own, other) => `starts ${amount(own)} units a day against ${amount(other)}`,
};

/** The sentence has the most pressing of the differences, and the report all. */
const MOST_TOLD = 3;

function describeRival({ policy, differsIn }: Rival, best: Standing, standings: readonly Standing[]): string[] {
  const rival = standings.find((standing) => standing.policy === policy) ?? best;
  const [own, other] = [best, rival].map((standing) => standing.commitSeconds / judgedDays(standing));
  const isSlower = Math.max(own, other) > Math.max(SLOW_SECONDS, SLOWER_FACTOR * Math.min(own, other));
  const parts = [
    ...differsIn
      .slice(0, MOST_TOLD)
      .map((name) => TELLING[name](best.figures[name]?.mean ?? 0, rival.figures[name]?.mean ?? 0)),
    ...(isSlower ? [`plans a day in ${number(own, 1)} s against ${number(other, 1)}`] : []),
  ];
  return parts.length > 0 ? [`Beside ${policy}, ${best.policy} ${listOf(parts)}.`] : [];
}

/** The third line: the command that would sharpen the study in `dir`, and how long that would take on this machine. */
export function describeNextStep(
  dir: string,
  manifest: Manifest,
  { runs, verdicts, precision, complete }: Summary,
): string[] {
  const { sample, replications, days, scenarios } = manifest;
  const has = sample?.days.length ?? replications * days;
  if (!complete || (precision !== null && precision < 1e-9)) return [];
  const needed = largest(
    verdicts.map(({ winner, daysNeeded }) => (winner ? 0 : (daysNeeded ?? Infinity))),
    0,
  );
  const canSettle = precision !== null && needed > 0 && needed <= MOST_GROWTH * has;
  const growth = canSettle ? Math.max(2, needed / has) : HALVING;
  const [flag, now, least, most] = sample
    ? ['sample', has, 4 * FEWEST_SAMPLED_DAYS, LIMITS.sampledDays]
    : scenarios.every(({ random, sharedWeather }) => random && !sharedWeather)
      ? ['replications', replications, 5, 10_000]
      : ['days', days, 14, Math.min(36_600, ...scenarios.map(({ dataDays }) => dataDays ?? Infinity))];
  const wanted = Math.max(least, roundedUp(Math.ceil(growth * now)));
  const size = Math.min(most, wanted);
  if (size <= now) return [];
  const aim =
    precision === null
      ? 'To get intervals'
      : size < wanted
        ? 'To narrow the intervals'
        : canSettle
          ? 'To settle it, if the difference is as it seems'
          : 'To halve the intervals';
  const cores = availableParallelism();
  const seconds = (sumOf(runs, secondsOf) * (size / now - 1)) / cores;
  return [
    `${aim}: windlass resume ${quoted(dir)} --${flag} ${size} (about ${duration(seconds)} on ${counted(cores, 'core')}).`,
  ];
}
