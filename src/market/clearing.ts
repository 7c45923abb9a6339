import { CompactModel } from '../formulation/compact/model.js';
import type { Allowance } from '../formulation/energy/allowances.js';
import { budgetsOf } from '../formulation/energy/budgets.js';
import { amountUsed } from '../formulation/limits/measures.js';
import { buildScheduleModel, type ScheduleModel, type ScheduleSpec } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { times } from '../grid/arrays.js';
import type { Commitment } from '../policies/policy.js';
import { searchDepthFirst } from '../solver/depth-first.js';
import type { Highs } from '../solver/highs.js';
import { ZERO } from '../solver/problem.js';
import { NoSolutionYetError, searchWith, type Proof, type Search } from '../solver/search.js';
import type { SearchSettings } from '../solver/settings.js';
import { Sum } from '../solver/sum.js';
import { timed } from '../solver/timing.js';
import { runningIn, shadowPriceOf } from './cleared-limits.js';
import { readClearedPeriod, readPrices, type ClearedPeriod, type Prices, type Solution } from './cleared-period.js';
import type { Worth } from './value/worth.js';

/** One period of `Reservoirs` in a solution, and what it uses of each budget that has a limit. */
export type ReservoirMw = Readonly<
  Record<'storageMw' | 'hydroMw' | 'spareMwh' | 'roomMwh' | 'used', readonly number[]>
> & {
  /** By budget: the shadow price of a daily limit. */
  readonly budgetPrice: readonly number[];
  /** By reservoir, in a plan by whose values real time goes. */
  readonly worth?: readonly Worth[];
};

export interface Cleared {
  /** The first periods, as many as were asked for. */
  readonly hours: readonly ClearedPeriod[];
  /** By unit and period. */
  readonly online: readonly (readonly boolean[])[];
  /** By period. */
  readonly reservoirMw: readonly ReservoirMw[];
  /** Each as the solution has it. */
  readonly allowances: readonly (Omit<Allowance, 'amount' | 'overdraft'> & { readonly amount: number })[];
  /** What stores and budgets paid a steering penalty for. */
  readonly steeredMwh: number;
  readonly proof: Proof;
}

/** A problem that needs more than this is quicker with the general search's cuts. */
const COMPACT_NODES = 2000;
const SHORT_SEARCH_NODES = 300;
/** Too small to move a price. Where either could be curtailed, it makes wind go first, whatever the solver's path. */
const TIE_BREAK_PER_MWH = 1e-5;
/** Shedding now is certain, and shedding later is not, so a store never waits for the second. It moves no price. */
const URGENCY_PER_MWH = 1e-2;

/** Solves the market's problems to one gap: in the compact form where that succeeds, and otherwise in the general one. */
export class Clearing {
  private readonly search: Search;

  constructor(
    private readonly highs: Highs,
    private readonly settings: SearchSettings,
  ) {
    this.search = searchWith(highs, settings);
  }

  get gap(): number {
    return this.settings.gap;
  }

  clear(situation: Situation, spec: ScheduleSpec, count: number): Cleared {
    const cleared = this.clearCompact(situation, spec, count);
    return cleared && !cleared.proof.limit ? cleared : this.clearGeneral(situation, spec, count);
  }

  /** A short search to well within this share of the cost. It gives the best that it finds, proven or not. */
  searchOn(situation: Situation, spec: ScheduleSpec, count: number, share: number): Cleared | undefined {
    const maxNodes = Math.min(this.settings.maxNodes, SHORT_SEARCH_NODES);
    const closer = new Clearing(this.highs, { ...this.settings, gap: Math.min(this.gap, share / 10 || 0), maxNodes });
    try {
      return closer.clearCompact(situation, spec, count) ?? closer.clearGeneral(situation, spec, count);
    } catch (error) {
      if (error instanceof NoSolutionYetError) return undefined;
      throw error;
    }
  }

  /**
   * Approximate convex hull prices, for the first `count` periods: those of the same problem with the commitments that
   * it could choose relaxed, so that start and no-load costs can show in them.
   */
  relaxedPrices(situation: Situation, spec: ScheduleSpec, count: number): Prices[] {
    const decided = situation.system.units.map((_, unit) => ({ ...spec.decided?.[unit], relaxed: true }));
    const model = buildScheduleModel(situation, { ...spec, decided });
    const { solution } = this.search(model.problem);
    return times(count, (period) => readPrices(model, solution, period));
  }

  clearCompact(situation: Situation, spec: ScheduleSpec, count: number): Cleared | undefined {
    const { gap, maxNodes, search } = this.settings;
    if (search === 'plain') return undefined;
    const model = new CompactModel(situation, spec);
    breakTies(model, spec);
    const triedAtZero = spec.addsOnlyWhatPays ? model.openColumns() : [];
    const found = timed('market', () => searchDepthFirst(model, gap, Math.min(maxNodes, COMPACT_NODES), triedAtZero));
    return found && readCleared(model, found.solution, found.proof, count);
  }

  clearGeneral(situation: Situation, spec: ScheduleSpec, count: number): Cleared {
    const model = buildScheduleModel(situation, spec);
    breakTies(model, spec);
    const { solution, proof } = timed('market', () => this.search(model.problem));
    return readCleared(model, solution, proof, count);
  }
}

function breakTies({ problem, hours, periods }: ScheduleModel, { shiftsEnergy }: ScheduleSpec): void {
  const urgency = shiftsEnergy ? periods.lengthHours[0] * URGENCY_PER_MWH : 0;
  if (shiftsEnergy) problem.addCost(Sum.ofAll(hours[0].balance.shed.totalsMw), urgency);
  problem.addCost(Sum.ofAll(hours[0].balance.renewableCurtailedMw), TIE_BREAK_PER_MWH);
  // A limit is kept where passing it costs the same as shedding.
  for (const { violation } of hours[0].limits)
    if (violation !== ZERO) problem.addCost(Sum.of(violation), urgency + TIE_BREAK_PER_MWH);
}

function readCleared(model: ScheduleModel, solution: Solution, proof: Proof, count: number): Cleared {
  const { units, hours, reservoirs } = model;
  const { values } = solution;
  return {
    hours: times(count, (period) => readClearedPeriod(model, solution, period)),
    online: units.map((unit) => hours.map((_, period) => unit.onlineAt(values, period) > 0.5)),
    reservoirMw: hours.map((_, period) => readReservoirs(model, solution, period)),
    allowances: reservoirs.allowances.map(({ budget, first, end, endsDay, amount }) => ({
      budget,
      first,
      end,
      endsDay,
      amount: amount.valueAt(values),
    })),
    steeredMwh: reservoirs.steeredMwh.valueAt(values),
    proof,
  };
}

function readReservoirs(model: ScheduleModel, solution: Solution, period: number): ReservoirMw {
  const { situation, periods, reservoirs, hours } = model;
  const [{ system }, { values }] = [situation, solution];
  const read = (sums: readonly Sum[]): number => sums[period].valueAt(values);
  return {
    storageMw: reservoirs.storageMw.map(read),
    hydroMw: reservoirs.hydroMw.map(read),
    spareMwh: reservoirs.spareMwh.map(read),
    roomMwh: reservoirs.roomMwh.map(read),
    used: budgetsOf(system).map((budget) =>
      budget.isLimited ? amountUsed(system, budget, runningIn(model, values, period), periods.lengthHours[period]) : 0,
    ),
    budgetPrice: budgetsOf(system).map(({ side }) => {
      const own = hours[period].limits.find((limit) => limit.side === side);
      return own ? shadowPriceOf(model, solution, period, own) : 0;
    }),
  };
}

/** By hour and farm, for the hours wanted. */
export function windRatiosAt(
  { windRatios }: Pick<Commitment, 'windRatios'>,
  hours: readonly number[],
): ScheduleSpec['windRatios'] {
  return windRatios && hours.map((hour) => windRatios.map((ratios) => ratios[hour]));
}
