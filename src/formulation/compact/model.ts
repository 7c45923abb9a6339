import { times } from '../../grid/arrays.js';
import type { Branch, LazyModel } from '../../solver/depth-first.js';
import type { Column } from '../../solver/sum.js';
import { findFractions } from '../../solver/fractions.js';
import { Problem } from '../../solver/problem.js';
import { WHOLE_AS_IT_STANDS } from '../../solver/tolerances.js';
import { budgetsOf } from '../energy/budgets.js';
import type { Reservoirs } from '../energy/reservoirs.js';
import { sidesOf } from '../limits/measures.js';
import { bentUnits } from '../limits/use.js';
import { systemSpecOf, type ScheduleModel, type ScheduleSpec } from '../models/schedule-model.js';
import { hourlyPeriods, type Periods } from '../periods.js';
import { countsOf, type Count } from '../search-aids/chains.js';
import type { Situation } from '../situation.js';
import { addSystemRows, type PathHour } from '../system-rows.js';
import { windowsOf } from '../units/fleet.js';
import { CompactInjections } from './injections.js';
import { CompactTerms } from './terms.js';
import { separateRamps } from './unit-rows.js';
import { CompactUnit } from './unit.js';
import type { ReserveNeed } from '../reserves/reserve.js';
import { systemAt } from '../../grid/hourly.js';

/**
 * The problem of `buildScheduleModel`, for when most of the commitment is decided. It has the same solutions, and is
 * written for the time that building takes, not for a tight relaxation. A unit that may stay offline throughout gets its
 * rows only once a solution uses it.
 */
export class CompactModel implements ScheduleModel, LazyModel {
  readonly problem = new Problem();
  readonly periods: Periods;
  readonly reservoirs: Reservoirs;
  readonly units: readonly CompactTerms[];
  readonly hours: readonly PathHour[];
  private readonly plants: readonly CompactUnit[];
  /** The units without rows so far, and those with rows that must be wholly on or off. */
  private idle: number[] = [];
  private readonly whole: number[] = [];
  private readonly countColumns = new Map<Count, Column[]>();

  constructor(
    readonly situation: Situation,
    spec: ScheduleSpec,
  ) {
    const { system } = situation;
    const { hours, periods = hourlyPeriods(hours.length), reserve } = spec;
    const { problem } = this;
    const systemSpec = systemSpecOf(problem, situation, spec);
    this.periods = periods;
    this.reservoirs = systemSpec.reservoirs;

    const rationed = this.reservoirs.allowances.map(({ budget }) => budgetsOf(system)[budget]);
    const metered = new Set(bentUnits(system, [...rationed, ...sidesOf(system)]));
    const plants = (this.plants = windowsOf(situation, hours, periods, spec.decided).map(
      (window, unit) => new CompactUnit(problem, window, metered.has(unit)),
    ));
    const units = (this.units = plants.map((plant) => new CompactTerms(plant)));
    const injectionsIn = (period: number): CompactInjections =>
      new CompactInjections(problem, systemAt(system, hours[period]), plants, period);
    const afterProducts = (): void => this.addFirstRows(reserve, hours.length);
    this.hours = addSystemRows({ problem, units, injectionsIn, afterProducts }, situation, systemSpec).hours;
    for (const { hour, balance } of this.hours) problem.addCost(balance.productionCost, periods.lengthHours[hour]);
  }

  separate(values: Float64Array, all: boolean): void {
    const { problem } = this;
    const rowCount = problem.rows.length;
    const used = this.idle.filter((unit) => this.units[unit].isUsed(values));
    for (const unit of used) this.addRowsOf(unit);
    if (used.length > 0) this.idle = this.idle.filter((unit) => !used.includes(unit));
    if (!all || problem.rows.length > rowCount) return;
    for (const plant of this.plants) separateRamps(plant, values);
    problem.separate(values);
  }

  /** As in the general search, the count of each kind is settled first, and then which. */
  chooseBranch(values: Float64Array): Branch | undefined {
    const { plants } = this;
    const periods = this.hours.length;
    const online: (number[] | undefined)[] = [];
    let isWhole = true;
    for (const unit of this.whole) {
      online[unit] = times(periods, (period) =>
        isBranchable(plants[unit], period) ? plants[unit].onlineAt(values, period) : 0,
      );
      isWhole &&= online[unit].every((share) => distanceFromWhole(share) <= WHOLE_AS_IT_STANDS);
    }
    if (isWhole) return this.chooseOtherBranch(values);

    let best = { count: undefined as Count | undefined, period: 0, value: 0, importance: -1 };
    const sums = times(periods, () => 0);
    for (const count of countsOf(this.situation.system.units)) {
      if (count.weight * Math.sqrt(periods / 2) <= best.importance || !count.members.some((unit) => online[unit]))
        continue;
      sums.fill(0);
      for (const unit of count.members) online[unit]?.forEach((share, period) => (sums[period] += share));
      // Rounding the middle of a stretch with one fraction usually rounds it all.
      for (let first = 0, end = 1; first < periods; first = end++) {
        const distance = distanceFromWhole(sums[first]);
        if (distance <= WHOLE_AS_IT_STANDS) continue;
        while (end < periods && Math.abs(sums[end] - sums[first]) <= WHOLE_AS_IT_STANDS / 2) end += 1;
        const importance = count.weight * Math.sqrt(distance * (end - first));
        if (importance > best.importance)
          best = { count, period: (first + end - 1) >> 1, value: sums[first], importance };
      }
    }
    return best.count && { column: this.countColumn(best.count, best.period), value: best.value };
  }

  /** The columns of the open hours that must be whole. */
  openColumns(): Column[] {
    const columns: Column[] = [];
    for (const plant of this.plants) {
      for (let period = 0; period < this.hours.length; period++) {
        if (!isBranchable(plant, period)) continue;
        for (let column = plant.firsts[period]; column < plant.firsts[period + 1]; column++) columns.push(column);
      }
    }
    return columns;
  }

  private countColumn(count: Count, period: number): Column {
    const { problem, plants } = this;
    const columns = this.countColumns.get(count) ?? [];
    this.countColumns.set(count, columns);
    if (columns[period] !== undefined) return columns[period];
    const open = count.members.filter((unit) => isBranchable(plants[unit], period));
    for (const unit of open) plants[unit].writeOnline(period, 1);
    problem.writeTerm((columns[period] = problem.addColumn(0, open.length)), -1);
    problem.endRow(0, 0);
    return columns[period];
  }

  /** Among the choices that are not the units', such as which way a store runs. */
  private chooseOtherBranch(given: Float64Array): Branch | undefined {
    const { problem } = this;
    if (problem.chains.length === 0) return undefined;
    const values = given.slice();
    for (const round of problem.roundings) round(values);
    return findFractions(problem, values).at(0);
  }

  private addFirstRows(reserve: ReserveNeed | undefined, periods: number): void {
    reserve?.totalMw.slice(0, periods).forEach((mw, period) => {
      if (mw > 0) for (const unit of this.units) unit.prepareReserve(period);
    });
    const hasOffline = this.situation.system.reserves.some(({ offline }) => offline);
    this.plants.forEach(({ unit, decided, hasOpenPeriods }, index) => {
      if (decided.includes(true) || (unit.fast && reserve?.fastShare)) this.addRowsOf(index);
      else if (hasOpenPeriods || (unit.fast && hasOffline)) this.idle.push(index);
    });
  }

  private addRowsOf(unit: number): void {
    const plant = this.plants[unit];
    this.units[unit].addRows();
    if (plant.hasOpenPeriods && !plant.window.relaxed) this.whole.push(unit);
  }
}

function isBranchable({ decided, window }: CompactUnit, period: number): boolean {
  return decided[period] === undefined && !window.relaxed && period < (window.wholeHours ?? Infinity);
}

function distanceFromWhole(value: number): number {
  return Math.abs(value - Math.round(value));
}
