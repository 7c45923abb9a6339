import { join } from 'node:path';
import { clamp, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { statedWind } from '../../grid/wind-level.js';
import type { DayProfile } from '../../study/day-profile.js';
import type { DayRecord } from '../../study/day-record.js';
import type { RunKey } from '../../study/plan.js';
import { costDistribution, figureOf, haveTrials } from '../../study/statistics/expected.js';
import type { Estimates } from '../../study/statistics/figures.js';
import { commonDays, type Sample } from '../../study/statistics/pairing.js';
import { groupBy } from '../../study/statistics/sweeps.js';
import { shareOf } from '../../study/statistics/totals.js';
import { weightOf } from '../../study/statistics/weights.js';
import type { Manifest } from '../../study/storage/manifest.js';
import { RunStore } from '../../study/storage/run-store.js';
import { samplesOf, type StoredRun, type Summary } from '../../study/summary.js';
import { findingsByVariant, type VariantFindings } from '../findings.js';
import { amount, describeSetting, describeVariant } from '../format.js';
import { layOut } from './network.js';
import {
  COST_KINDS,
  type NetworkData,
  type PolicyData,
  type ReportData,
  type ShownDay,
  type VariantData,
} from './types.js';

/** Of all policies and variants together. Each takes a few kilobytes. */
const MOST_PROFILES = 800;
const MOST_DAYS = 10;
const DURATION_POINTS = 120;
const WIND_AXES = {
  windShare: 'Wind, % of load',
  annualWindShare: "Wind, % of a year's load",
  windMw: 'Wind installed, MW',
};

interface Place {
  /** A position in the samples, and not a replication's number. */
  readonly replication: number;
  readonly day: number;
  /** Whether it is the day's worst trial, and not the day that happened. */
  readonly isTrial: boolean;
}

export function gatherReport(
  dir: string,
  manifest: Manifest,
  runs: readonly StoredRun[],
  summary: Summary,
): ReportData {
  const samples = samplesOf(manifest, runs);
  const networks = manifest.scenarios.map(({ system }) => layOut(system));
  const runByFirstDay = new Map(runs.map(({ key, days }) => [days[0], key]));
  const dayCount = clamp(Math.floor(MOST_PROFILES / manifest.variants.length / manifest.policies.length), 1, MOST_DAYS);

  const gatherVariant = ({ title, standings, comparisons }: VariantFindings): VariantData => {
    const index = manifest.variants.findIndex((variant) => describeVariant(variant) === title);
    const { scenario, setting } = manifest.variants[index];
    const stated = statedWind(manifest.variants[index]);
    const common = commonDays(standings.map(({ policy }) => samples[index].get(policy) ?? []));
    // A sample's days are copied when they are weighed, but it has only one run of each policy.
    const runOf = (policy: string, [first]: readonly DayRecord[]): RunKey =>
      runByFirstDay.get(first) ?? runs.filter(({ key }) => key.variant === index && key.policy === policy)[0].key;
    const byTrials = haveTrials(common.flat(2));
    const places = [
      ...worstPlaces(common, dayCount, false),
      ...(byTrials ? worstPlaces(common, Math.ceil(dayCount / 2), true) : []),
    ];
    const parts = standings.map((standing, position) => {
      const sample = common[position];
      const outline = new Outline(networks[scenario]);
      const kept: ShownDay[] = [];
      sample.forEach((days, replication) => {
        const profiles = new RunStore(join(dir, runOf(standing.policy, days).dir)).readProfiles().slice(0, days.length);
        profiles.forEach((profile, day) => outline.add(profile, weightOf(days[day])));
        places.forEach((place, which) => {
          if (place.replication === replication) kept[which] = shownDay(profiles[place.day], days[place.day], place);
        });
      });
      const comparison = comparisons.find(({ policy }) => policy === standing.policy);
      const figures = dailyFigures(sample, standing.figures, byTrials);
      return { kept, policy: { name: standing.policy, standing, comparison, ...figures, ...outline.figures() } };
    });
    const labelOf = ({ replication, day, isTrial }: Place): string => {
      const days = common[0][replication];
      const { sampled } = days[day];
      const run = sampled
        ? `, replication ${sampled.replication}, standing for ${amount(weightOf(days[day]))} days`
        : manifest.replications > 1
          ? `, replication ${runOf(standings[0].policy, days).replication}`
          : '';
      return `${days[day].date}${run}${isTrial ? ", each policy's worst trial" : ''}`;
    };
    return {
      title,
      wind: stated ? (stated.key === 'windMw' ? 1 : 100) * stated.value : null,
      windAxis: WIND_AXES[stated?.key ?? 'windShare'],
      setting: describeSetting(setting),
      network: scenario,
      policies: parts.map(({ policy }) => policy),
      days: places.map((place, which) => ({ label: labelOf(place), profiles: parts.map(({ kept }) => kept[which]) })),
    };
  };
  const { policies, baseline, request } = manifest;
  return {
    policies,
    baseline,
    limits: request.limits,
    networks,
    variants: findingsByVariant(summary).map(gatherVariant),
  };
}

function shownDay({ worstTrial, ...happened }: DayProfile, { totalCost }: DayRecord, { isTrial }: Place): ShownDay {
  if (!isTrial || !worstTrial) return { ...happened, totalCost };
  const { number, chance, wind, ...operation } = worstTrial;
  return { ...operation, wind: { ...happened.wind, ...wind }, trial: { number, chance } };
}

/** The dearest day of any policy first, then each policy's dearest, then each one's next, and so on. */
function worstPlaces(samples: readonly Sample[], count: number, isTrial: boolean): Place[] {
  const ranked = samples.flatMap((sample) =>
    sample
      .flatMap((days, replication) =>
        days.map(({ totalCost, trials }, day) => ({
          replication,
          day,
          isTrial,
          totalCost: isTrial ? (trials?.costs[0][0] ?? 0) : totalCost,
        })),
      )
      .sort((left, right) => right.totalCost - left.totalCost)
      .slice(0, count)
      .map((place, rank) => ({ ...place, rank })),
  );
  ranked.sort((left, right) => left.rank - right.rank || right.totalCost - left.totalCost);
  return [...new Map(ranked.map((place) => [`${place.replication} ${place.day}`, place])).values()].slice(0, count);
}

function dailyFigures(
  sample: Sample,
  figures: Estimates,
  byTrials: boolean,
): Pick<PolicyData, 'costByKind' | 'shedMwhPerDay' | 'curtailedShare' | 'dailyCosts' | 'costDuration'> {
  const estimateOf = (name: keyof Estimates, divisor = 1): PolicyData['shedMwhPerDay'] => {
    const { mean = 0, low95 = null, high95 = null } = figures[name] ?? {};
    return {
      mean: shareOf(mean, divisor),
      low95: low95 && shareOf(low95, divisor),
      high95: high95 && shareOf(high95, divisor),
    };
  };
  const dailyCosts = groupBy(sample.flat(), ({ date }) => date).map((days) => {
    const cost = sumOf(days, (day) => weightOf(day) * figureOf(day, 'totalCost', byTrials)) / sample.length;
    return [days[0].date, Math.round(100 * cost) / 100] as const;
  });
  return {
    costByKind: Object.fromEntries(COST_KINDS.map((kind) => [kind, estimateOf(kind).mean])) as PolicyData['costByKind'],
    shedMwhPerDay: estimateOf('shedMwh'),
    curtailedShare: estimateOf('windCurtailedMwh', estimateOf('windAvailableMwh').mean),
    dailyCosts: dailyCosts.sort(([left], [right]) => (left < right ? -1 : 1)),
    costDuration: durationCurve(costDistribution(sample.flat()).map(([cost, chance]) => [Math.round(cost), chance])),
  };
}

/** For values and their shares, the largest first. Its points crowd towards that end, where the tail is. */
function durationCurve(falling: readonly (readonly [value: number, share: number])[]): [number, number][] {
  const points: [number, number][] = [];
  let passed = 0;
  for (const [value, share] of falling) {
    const last = points.at(-1)?.[0] ?? -Infinity;
    if (last < 0 || Math.sqrt(passed) - Math.sqrt(last / 100) >= 1 / DURATION_POINTS)
      points.push([Number((100 * passed).toPrecision(4)), value]);
    passed += share;
  }
  return [...points, [100, falling[falling.length - 1][0]]];
}

/** Adds up profiles, so that they need not be kept. */
class Outline {
  /** By price, of which there are far fewer than hours. */
  private readonly priceHours = new Map<number, number>();
  private hours = 0;
  private readonly busPrices: number[];
  private readonly fullHours: number[];

  constructor({ buses, lines }: NetworkData) {
    this.busPrices = buses.map(() => 0);
    this.fullHours = lines.map(() => 0);
  }

  add({ price, meanBusPrices, fullLines }: DayProfile, weight: number): void {
    for (const each of price) this.priceHours.set(each, (this.priceHours.get(each) ?? 0) + weight);
    this.hours += weight * price.length;
    meanBusPrices.forEach((each, bus) => (this.busPrices[bus] += weight * each * HOURS_PER_DAY));
    for (const [line, hours] of fullLines) this.fullHours[line] += weight * hours;
  }

  figures(): Pick<PolicyData, 'priceDuration' | 'meanBusPrices' | 'fullShares'> {
    const perHour = (sum: number): number => Number((sum / this.hours).toPrecision(4));
    const falling = [...this.priceHours].sort(([left], [right]) => right - left);
    return {
      priceDuration: durationCurve(falling.map(([price, hours]) => [price, hours / this.hours])),
      meanBusPrices: this.busPrices.map(perHour),
      fullShares: this.fullHours.map(perHour),
    };
  }
}
