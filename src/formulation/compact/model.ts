import { times } from '../../grid/arrays.js';
import type { LazyModel } from '../../solver/compact/branch-and-bound.js';
import type { CompactProgram, Variable } from '../../solver/compact/program.js';
import { findFractions } from '../../solver/fractions.js';
import { Problem } from '../../solver/problem.js';
import { countsOf, type Count } from '../search-aids/chains.js';
import { hourlyPeriods, type Periods } from '../periods.js';
import { addReservoirs, type Reservoirs } from '../energy/reservoirs.js';
import type { ScheduleSpec } from '../models/schedule-model.js';
import type { Situation } from '../situation.js';
import { CompactBalance, writeSum } from './balance.js';
import { CompactReserves } from './reserves.js';
import { addUnitRows, separateRamps } from './unit-rows.js';
import { CompactUnit, NONE } from './unit.js';
import { systemAt } from '../../grid/hourly.js';
import { addExchanges } from '../network/exchanges.js';
import { windowsOf } from '../units/fleet.js';
import { hasFuelLimits } from '../energy/fuel.js';
import { addOtherHolders } from '../reserves/other-holders.js';
import { WHOLE_AS_IT_STANDS } from '../../solver/tolerances.js';

/** Each binds a row or two, and the compact solver's work grows with the square of those. */
const MOST_STORE_HOURS = 400;

/** The compact model lacks import groups and limits on fuel. */
export function fitsCompactModel({ system }: Situation, { reserve, hours }: ScheduleSpec): boolean {
  return (
    !reserve?.importGroups.length && !hasFuelLimits(system) && system.storage.length * hours.length <= MOST_STORE_HOURS
  );
}

/**
 * The problem of `buildScheduleModel`, for when most of the commitment is decided. It has the same solutions, and is
 * written for the time that building takes, not for a tight relaxation. A unit that may stay offline throughout gets its
 * rows only once a solution uses it.
 */
export class CompactModel implements LazyModel {
  readonly periods: Periods;
  readonly reservoirs: Reservoirs;
  readonly plants: CompactUnit[];
  readonly reserves: CompactReserves[];
  readonly balances: CompactBalance[];
  /** Storage, hydro and the exchanges are written in the general form, and their columns come first. */
  private readonly general = new Problem();
  /** The units without rows so far, and those with rows that must be wholly on or off. */
  private idle: number[] = [];
  private readonly whole: number[] = [];
  private readonly countRows = new Map<Count, Variable[]>();

  constructor(
    readonly program: CompactProgram,
    readonly situation: Situation,
    spec: ScheduleSpec,
  ) {
    const { hours, periods = hourlyPeriods(hours.length), reserve } = spec;
    const { general } = this;
    this.periods = periods;
    this.reservoirs = spec.addReservoirs?.(general) ?? addReservoirs(general, situation, hours);
    const systems = hours.map((conditions) => systemAt(situation.system, conditions));
    const sides = hours.map((conditions, period) => {
      const exchanges = addExchanges(general, systems[period], conditions);
      general.addCost(exchanges.cost, periods.lengthHours[period]);
      const others = addOtherHolders(
        general,
        systems[period],
        this.reservoirs,
        period,
        conditions.productMw,
        periods.lengthHours[period],
      );
      return { exchanges, others };
    });
    general.cost.forEach((cost, column) => program.addColumn(general.lower[column], general.upper[column], cost));
    for (const { lower, sum, upper } of general.rows.list()) {
      writeSum(program, sum);
      program.endRow(lower, upper);
    }

    const plants = (this.plants = windowsOf(situation, hours, periods, spec.decided).map(
      (window) => new CompactUnit(program, window),
    ));
    this.reserves = hours.map((conditions, period) => {
      const reserves = new CompactReserves(
        program,
        situation,
        plants,
        period,
        periods.lengthHours[period],
        conditions,
        sides[period].others,
      );
      if (reserve && reserve.totalMw[period] > 0) reserves.addSpinningColumns();
      return reserves;
    });
    const hasOffline = situation.system.reserves.some(({ offline }) => offline);
    plants.forEach(({ unit, decided, hasOpenPeriods }, index) => {
      if (decided.includes(true) || (unit.fast && reserve?.fastShare)) this.addRowsOf(index);
      else if (hasOpenPeriods || (unit.fast && hasOffline)) this.idle.push(index);
    });
    if (reserve) for (const reserves of this.reserves) reserves.addRule(reserve);
    this.balances = hours.map(
      (conditions, period) =>
        new CompactBalance(
          program,
          { system: systems[period], market: situation.market },
          period,
          periods.lengthHours[period],
          conditions,
          {
            plants,
            exchanges: sides[period].exchanges,
            hydroMw: this.reservoirs.hydroMw.map((mw) => mw[period]),
            storageMw: this.reservoirs.storageMw.map((mw) => mw[period]),
            windRatios: spec.windRatios?.[period],
          },
        ),
    );
  }

  separate(all: boolean): boolean {
    const used = this.idle.filter((unit) => this.isUsed(unit));
    if (used.length > 0) {
      for (const unit of used) this.addRowsOf(unit);
      this.idle = this.idle.filter((unit) => !used.includes(unit));
      return true;
    }
    if (!all) return false;
    let found = false;
    for (const plant of this.plants) found = separateRamps(plant) || found;
    for (const balance of this.balances) found = balance.separate() || found;
    return found;
  }

  /** As in the general search, the capacity online is settled first, then the count of each kind, and then which. */
  chooseBranch(): Variable {
    const { plants, program } = this;
    const periods = this.balances.length;
    const online: (number[] | undefined)[] = [];
    let isWhole = true;
    for (const unit of this.whole) {
      online[unit] = times(periods, (period) =>
        isBranchable(plants[unit], period) ? plants[unit].onlineAt(program.value, period) : 0,
      );
      isWhole &&= online[unit].every((share) => distanceFromWhole(share) <= WHOLE_AS_IT_STANDS);
    }
    if (isWhole) return this.chooseGeneralBranch();

    let best = { count: undefined as Count | undefined, period: 0, importance: -1 };
    const sums = times(periods, () => 0);
    for (const count of countsOf(this.situation.system.units)) {
      if (count.weight * Math.sqrt(periods / 2) <= best.importance || !count.members.some(({ unit }) => online[unit]))
        continue;
      sums.fill(0);
      for (const { unit, multiple } of count.members)
        online[unit]?.forEach((share, period) => (sums[period] += multiple * share));
      // Rounding the middle of a stretch with one fraction usually rounds it all.
      for (let first = 0, end = 1; first < periods; first = end++) {
        const distance = distanceFromWhole(sums[first]);
        if (distance <= WHOLE_AS_IT_STANDS) continue;
        while (end < periods && Math.abs(sums[end] - sums[first]) <= WHOLE_AS_IT_STANDS / 2) end += 1;
        const importance = count.weight * Math.sqrt(distance * (end - first));
        if (importance > best.importance) best = { count, period: (first + end - 1) >> 1, importance };
      }
    }
    return best.count ? this.countRow(best.count, best.period) : NONE;
  }

  /** The columns of the open hours that must be whole. */
  openColumns(): Variable[] {
    const columns: Variable[] = [];
    for (const plant of this.plants) {
      for (let period = 0; period < this.balances.length; period++) {
        if (!isBranchable(plant, period)) continue;
        for (let column = plant.firsts[period]; column < plant.firsts[period + 1]; column++) columns.push(column);
      }
    }
    return columns;
  }

  private countRow(count: Count, period: number): Variable {
    const rows = this.countRows.get(count) ?? [];
    this.countRows.set(count, rows);
    if (rows[period] !== undefined) return rows[period];
    let [most, sizeMw] = [0, Infinity];
    for (const { unit, multiple } of count.members) {
      if (!isBranchable(this.plants[unit], period)) continue;
      this.plants[unit].writeOnline(period, multiple);
      most += multiple;
      sizeMw = Math.min(sizeMw, this.plants[unit].scale);
    }
    return (rows[period] = this.program.endRow(0, most, sizeMw));
  }

  private chooseGeneralBranch(): Variable {
    const { general } = this;
    if (general.chains.length === 0) return NONE;
    const values = this.program.value.slice(0, general.cost.length);
    for (const round of general.roundings) round(values);
    return findFractions(general, values)[0]?.column ?? NONE;
  }

  private isUsed(unit: number): boolean {
    const plant = this.plants[unit];
    for (let period = 0; period < this.reserves.length; period++) {
      if (plant.onlineAt(this.program.value, period) > 0 || this.reserves[period].holdsAny(unit)) return true;
    }
    return false;
  }

  private addRowsOf(unit: number): void {
    const plant = this.plants[unit];
    addUnitRows(plant);
    if (this.situation.system.reserves.length > 0) for (const reserves of this.reserves) reserves.addLimitsOf(unit);
    if (plant.hasOpenPeriods && !plant.window.relaxed) this.whole.push(unit);
  }
}

function isBranchable({ decided, window }: CompactUnit, period: number): boolean {
  return decided[period] === undefined && !window.relaxed && period < (window.wholeHours ?? Infinity);
}

function distanceFromWhole(value: number): number {
  return Math.abs(value - Math.round(value));
}
