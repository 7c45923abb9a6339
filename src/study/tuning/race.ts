import type { Setting } from '../plan.js';
import { figureOf, haveTrials, type Sample } from '../statistics/expected.js';
import { judge } from '../statistics/verdict.js';
import { weighedMean } from '../statistics/weights.js';
import type { Entrant } from './plan.js';

/** How one setting fared. */
export interface TriedSetting {
  readonly setting: Setting;
  /** Those that it took part in. */
  readonly rounds: number;
  /** In $ a day: its cost above the best setting's, on the days that it met. Null if a run of it failed. */
  readonly excessDailyCost: number | null;
}

export interface TunedPolicy {
  readonly policy: string;
  readonly setting: Setting;
  readonly tried: readonly TriedSetting[];
  /** The other settings of the last round that cannot be told from it. */
  readonly rivals: readonly Setting[];
  /** The keys whose best value is the lowest or the highest that was tried. */
  readonly edges: readonly { readonly key: string; readonly end: 'lowest' | 'highest' }[];
}

/** However little is known, a round keeps the cheaper half of the settings, but for so few. */
const ALWAYS_KEPT = 3;

/** The settings of one policy, which meet the same days round after round until one is left or the rounds end. */
export class Race {
  /** Cheapest first, once there has been a round. */
  contenders: readonly Entrant[];
  private readonly roundsOf: Map<Entrant, (Sample | undefined)[]>;

  constructor(private readonly entrants: readonly Entrant[]) {
    this.contenders = entrants;
    this.roundsOf = new Map(entrants.map((entrant) => [entrant, []]));
  }

  get isOpen(): boolean {
    return this.contenders.length > 1;
  }

  /** Drops the settings that are significantly dearer than the cheapest, over all rounds so far. One that failed has no sample. */
  record(samples: ReadonlyMap<string, Sample>, sharedWeather: boolean, isLast: boolean): void {
    for (const entrant of this.contenders) this.roundsOf.get(entrant)?.push(samples.get(entrant.name));
    const finished = this.contenders.filter(({ name }) => samples.has(name));
    const left =
      finished.length > 0
        ? judge(
            finished.map((own) => this.sampleOf(own)),
            sharedWeather,
          ).contenders
        : [];
    const most = isLast ? Infinity : Math.max(ALWAYS_KEPT, Math.ceil(finished.length / 2));
    this.contenders = left.slice(0, most).map((position) => finished[position]);
  }

  result(): TunedPolicy {
    const [best, ...rivals] = this.contenders;
    const tried = this.entrants.map((entrant) => {
      const rounds = this.roundsOf.get(entrant) ?? [];
      const [own, bestOwn] = [entrant, best].map((each) => costOf(this.sampleOf(each, rounds.length)));
      const excessDailyCost = rounds.includes(undefined) ? null : rounds.length === 0 ? 0 : own - bestOwn;
      return { setting: entrant.setting, rounds: rounds.length, excessDailyCost };
    });
    const edges = Object.entries(best.setting).flatMap(([key, text]): TunedPolicy['edges'] => {
      const values = this.entrants.map(({ setting }) => Number(setting[key])).filter(Number.isFinite);
      const [lowest, highest] = [Math.min(...values), Math.max(...values)];
      if (lowest === highest) return [];
      return Number(text) === lowest
        ? [{ key, end: 'lowest' }]
        : Number(text) === highest
          ? [{ key, end: 'highest' }]
          : [];
    });
    return { policy: best.policy, setting: best.setting, tried, rivals: rivals.map(({ setting }) => setting), edges };
  }

  /** Each round's replications are more of the same. */
  private sampleOf(entrant: Entrant, rounds = Infinity): Sample {
    return (this.roundsOf.get(entrant) ?? []).slice(0, rounds).flatMap((sample) => sample ?? []);
  }
}

function costOf(sample: Sample): number {
  const days = sample.flat();
  const byTrials = haveTrials(days);
  return weighedMean(days, (day) => figureOf(day, 'totalCost', byTrials));
}
