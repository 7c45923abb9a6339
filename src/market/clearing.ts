import { CompactModel, fitsCompactModel } from '../formulation/compact/model.js';
import { readOnline } from '../formulation/units/fleet.js';
import type { Reservoirs } from '../formulation/energy/reservoirs.js';
import { buildScheduleModel, TIE_BREAK_PER_MWH, type ScheduleSpec } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { times } from '../grid/arrays.js';
import type { Commitment } from '../policies/policy.js';
import { CompactSearch } from '../solver/compact/branch-and-bound.js';
import type { Highs } from '../solver/highs.js';
import { NoSolutionYetError, searchWith, type Proof, type Search } from '../solver/search.js';
import type { SearchSettings } from '../solver/settings.js';
import { Sum } from '../solver/sum.js';
import { timed } from '../solver/timing.js';
import { readClearedPeriod, readCompactPeriod, readPrices, type ClearedPeriod, type Prices } from './cleared-period.js';
import type { ReservoirMw } from './follow-reservoirs.js';
import { readBurnMmbtu, type FuelBudget } from '../formulation/energy/fuel.js';

export interface Cleared {
  /** The first periods, as many as were asked for. */
  readonly hours: readonly ClearedPeriod[];
  /** By unit and period. */
  readonly online: readonly (readonly boolean[])[];
  /** By period. */
  readonly reservoirMw: readonly ReservoirMw[];
  /** Each as the solution has it. */
  readonly fuelBudgets: readonly (Omit<FuelBudget, 'mmbtu' | 'overdraft'> & { readonly mmbtu: number })[];
  /** What storage, hydro and fuel paid a steering penalty for. */
  readonly steeredMwh: number;
  readonly proof: Proof;
}

/** A problem that needs more than this is quicker with the general search's cuts. */
const COMPACT_NODES = 2000;
const SHORT_SEARCH_NODES = 300;
/** Where many ramps bind, a re-plan's inverse fills up and is slow. This much work on it takes as long as the general search. */
const REPLAN_EFFORT = 4000;

/** Its arrays serve every problem of the thread. Nothing is kept from one to the next. */
const compact = new CompactSearch();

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
    if (search === 'plain' || !fitsCompactModel(situation, spec)) return undefined;
    compact.simplex.clear(situation.replan ? REPLAN_EFFORT : Infinity);
    const model = new CompactModel(compact.simplex.program, situation, spec);
    const triedAtZero = spec.addsOnlyWhatPays ? model.openColumns() : [];
    const proof = timed('market', () => compact.run(model, gap, Math.min(maxNodes, COMPACT_NODES), triedAtZero));
    return (
      proof && {
        hours: times(count, (period) => readCompactPeriod(model, compact, period)),
        online: model.plants.map((plant) =>
          spec.hours.map((_, period) => plant.onlineAt(compact.values, period) > 0.5),
        ),
        reservoirMw: readReservoirs(model.reservoirs, spec, compact.values, () => []),
        fuelBudgets: [],
        steeredMwh: model.reservoirs.steeredMwh.valueAt(compact.values),
        proof,
      }
    );
  }

  clearGeneral(situation: Situation, spec: ScheduleSpec, count: number): Cleared {
    const model = buildScheduleModel(situation, spec);
    const { problem, path } = model;
    problem.addCost(Sum.ofAll(path.hours[0].balance.renewableCurtailedMw), TIE_BREAK_PER_MWH);
    const { solution, proof } = timed('market', () => this.search(problem));
    return {
      hours: times(count, (period) => readClearedPeriod(model, solution, period)),
      online: readOnline(path.spec.commitments, solution.values),
      reservoirMw: readReservoirs(path.spec.reservoirs, spec, solution.values, (period) =>
        readBurnMmbtu(situation.system, path.outputs, solution.values, period),
      ),
      fuelBudgets: path.spec.reservoirs.fuelBudgets.map(({ fuel, first, end, mmbtu }) => ({
        fuel,
        first,
        end,
        mmbtu: mmbtu.valueAt(solution.values),
      })),
      steeredMwh: path.spec.reservoirs.steeredMwh.valueAt(solution.values),
      proof,
    };
  }
}

function readReservoirs(
  { storageMw, hydroMw, spareMwh, roomMwh }: Reservoirs,
  { hours }: ScheduleSpec,
  values: Float64Array,
  burnIn: (period: number) => number[],
): ReservoirMw[] {
  return hours.map((_, period) => {
    const read = (sums: readonly Sum[]): number => sums[period].valueAt(values);
    return {
      storageMw: storageMw.map(read),
      hydroMw: hydroMw.map(read),
      spareMwh: spareMwh.map(read),
      roomMwh: roomMwh.map(read),
      fuelMmbtu: burnIn(period),
    };
  });
}

/** By hour and farm, for the hours wanted. */
export function windRatiosAt(
  { windRatios }: Pick<Commitment, 'windRatios'>,
  hours: readonly number[],
): ScheduleSpec['windRatios'] {
  return windRatios && hours.map((hour) => windRatios.map((ratios) => ratios[hour]));
}
