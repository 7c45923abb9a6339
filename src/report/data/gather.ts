import { join } from 'node:path';
import { clamp, mean } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { Figures } from '../../simulation/trials/tally.js';
import type { DayProfile } from '../../study/day-profile.js';
import type { DayRecord } from '../../study/day-record.js';
import { costDistribution, figureOf, haveTrials } from '../../study/statistics/expected.js';
import { estimateMean } from '../../study/statistics/interval.js';
import { commonDays, type Sample } from '../../study/statistics/pairing.js';
import { shareOf } from '../../study/statistics/totals.js';
import type { Manifest } from '../../study/storage/manifest.js';
import { RunStore } from '../../study/storage/run-store.js';
import { samplesOf, type StoredRun, type Summary } from '../../study/summary.js';
import { findingsByVariant, type VariantFindings } from '../findings.js';
import { describeSetting, describeVariant } from '../format.js';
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
  const runOf = new Map(runs.filter(({ days }) => days.length > 0).map((run) => [run.days[0], run]));
  const dayCount = clamp(Math.floor(MOST_PROFILES / manifest.variants.length / manifest.policies.length), 1, MOST_DAYS);

  const gatherVariant = ({ title, standings, comparisons }: VariantFindings): VariantData => {
    const index = manifest.variants.findIndex((variant) => describeVariant(variant) === title);
    const { scenario, setting, windShare } = manifest.variants[index];
    const common = commonDays(standings.map(({ policy }) => samples[index].get(policy) ?? []));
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
        const profiles = new RunStore(join(dir, runOf.get(days[0])?.key.dir ?? ''))
          .readProfiles()
          .slice(0, days.length);
        profiles.forEach((profile) => outline.add(profile));
        places.forEach((place, which) => {
          if (place.replication === replication) kept[which] = shownDay(profiles[place.day], days[place.day], place);
        });
      });
      const comparison = comparisons.find(({ policy }) => policy === standing.policy);
      const figures = dailyFigures(sample, manifest.scenarios[scenario].sharedWeather, byTrials);
      return { kept, policy: { name: standing.policy, standing, comparison, ...figures, ...outline.figures() } };
    });
    const labelOf = ({ replication, day, isTrial }: Place): string => {
      const days = common[0][replication];
      const run = manifest.replications > 1 ? `, replication ${runOf.get(days[0])?.key.replication}` : '';
      return `${days[day].date}${run}${isTrial ? ", each policy's worst trial" : ''}`;
    };
    return {
      title,
      windShare,
      setting: describeSetting(setting),
      network: scenario,
      firstDate: common[0][0][0].date,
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
  sharedWeather: boolean,
  byTrials: boolean,
): Pick<PolicyData, 'costByKind' | 'shedMwhPerDay' | 'curtailedShare' | 'dailyCosts' | 'costDuration'> {
  const series = (name: keyof Figures, divisor = 1): number[][] =>
    sample.map((days) => days.map((day) => shareOf(figureOf(day, name, byTrials), divisor)));
  const meanOf = (name: keyof Figures): number => mean(series(name).flat());
  const costs = series('totalCost');
  return {
    costByKind: Object.fromEntries(COST_KINDS.map((kind) => [kind, meanOf(kind)])) as PolicyData['costByKind'],
    shedMwhPerDay: estimateMean(series('shedMwh'), sharedWeather),
    curtailedShare: estimateMean(series('windCurtailedMwh', meanOf('windAvailableMwh')), sharedWeather),
    dailyCosts: costs[0].map((_, day) => Math.round(100 * mean(costs.map((days) => days[day]))) / 100),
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
  private readonly prices: number[] = [];
  private readonly busPrices: number[];
  private readonly fullHours: number[];

  constructor({ buses, lines }: NetworkData) {
    this.busPrices = buses.map(() => 0);
    this.fullHours = lines.map(() => 0);
  }

  add({ price, meanBusPrices, fullLines }: DayProfile): void {
    this.prices.push(...price);
    meanBusPrices.forEach((each, bus) => (this.busPrices[bus] += each * HOURS_PER_DAY));
    for (const [line, hours] of fullLines) this.fullHours[line] += hours;
  }

  figures(): Pick<PolicyData, 'priceDuration' | 'meanBusPrices' | 'fullShares'> {
    const perHour = (sum: number): number => Number((sum / this.prices.length).toPrecision(4));
    return {
      priceDuration: durationCurve(
        this.prices.toSorted((left, right) => right - left).map((price) => [price, 1 / this.prices.length]),
      ),
      meanBusPrices: this.busPrices.map(perHour),
      fullShares: this.fullHours.map(perHour),
    };
  }
}
