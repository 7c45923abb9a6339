import { join } from 'node:path';
import { clamp, mean, times } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { DayProfile } from '../../study/day-profile.js';
import type { DayRecord } from '../../study/day-record.js';
import { estimateMean, type Estimate } from '../../study/statistics/interval.js';
import { commonDays, type Sample } from '../../study/statistics/pairing.js';
import { shareOf } from '../../study/statistics/totals.js';
import type { Manifest } from '../../study/storage/manifest.js';
import { RunStore } from '../../study/storage/run-store.js';
import { samplesOf, type StoredRun, type Summary } from '../../study/summary.js';
import { findingsByVariant, type VariantFindings } from '../findings.js';
import { describeSetting, describeVariant } from '../format.js';
import { layOut } from './network.js';
import type { ExploredDay, NetworkData, PolicyData, ReportData, VariantData } from './types.js';

/** Of all policies and variants together. Each takes a few kilobytes. */
const MOST_PROFILES = 800;
const MOST_DAYS = 10;

interface Place {
  /** A position in the samples, and not a replication's number. */
  readonly replication: number;
  readonly day: number;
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
    const places = worstPlaces(common, dayCount);
    const parts = standings.map((standing, position) => {
      const sample = common[position];
      const outline = new Outline(networks[scenario]);
      const kept: ExploredDay['profiles'][number][] = [];
      sample.forEach((days, replication) => {
        const profiles = new RunStore(join(dir, runOf.get(days[0])?.key.dir ?? ''))
          .readProfiles()
          .slice(0, days.length);
        profiles.forEach((profile) => outline.add(profile));
        places.forEach((place, which) => {
          if (place.replication === replication)
            kept[which] = { ...profiles[place.day], totalCost: days[place.day].totalCost };
        });
      });
      const comparison = comparisons.find(({ policy }) => policy === standing.policy);
      const figures = dailyFigures(sample, manifest.scenarios[scenario].sharedWeather);
      return { kept, policy: { name: standing.policy, standing, comparison, ...figures, ...outline.figures() } };
    });
    const labelOf = ({ replication, day }: Place): string => {
      const days = common[0][replication];
      return manifest.replications > 1
        ? `${days[day].date}, replication ${runOf.get(days[0])?.key.replication}`
        : days[day].date;
    };
    return {
      ...{ title, windShare, setting: describeSetting(setting), network: scenario, firstDate: common[0][0][0].date },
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

/** The dearest day of any policy first, then each policy's dearest, then each one's next, and so on. */
function worstPlaces(samples: readonly Sample[], count: number): Place[] {
  const ranked = samples.flatMap((sample) =>
    sample
      .flatMap((days, replication) => days.map(({ totalCost }, day) => ({ replication, day, totalCost })))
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
): Pick<PolicyData, 'shedMwhPerDay' | 'curtailedShare' | 'dailyCosts' | 'costDuration'> {
  const estimate = (value: (day: DayRecord) => number): Estimate =>
    estimateMean(
      sample.map((days) => days.map(value)),
      sharedWeather,
    );
  const windMwh = mean(sample.flat().map(({ windAvailableMwh }) => windAvailableMwh));
  return {
    shedMwhPerDay: estimate(({ shedMwh }) => shedMwh),
    curtailedShare: estimate(({ windCurtailedMwh }) => shareOf(windCurtailedMwh, windMwh)),
    dailyCosts: sample[0].map((_, day) => Math.round(100 * mean(sample.map((days) => days[day].totalCost))) / 100),
    costDuration: durationCurve(sample.flat().map(({ totalCost }) => Math.round(totalCost))),
  };
}

/** Its points crowd towards the dear end, where the tail is. */
function durationCurve(values: readonly number[]): [number, number][] {
  const falling = Float64Array.from(values).sort().reverse();
  const ranks = new Set(times(121, (step) => Math.round((step / 120) ** 2 * falling.length)));
  return [...ranks].map((rank) => [
    Number(((100 * rank) / falling.length).toPrecision(4)),
    falling[Math.min(rank, falling.length - 1)],
  ]);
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
      priceDuration: durationCurve(this.prices),
      meanBusPrices: this.busPrices.map(perHour),
      fullShares: this.fullHours.map(perHour),
    };
  }
}
