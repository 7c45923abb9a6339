import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { Injections, Pace, Swing } from '../form.js';
import type { CompactUnit } from './unit.js';
import type { System } from '../../grid/system.js';

/** Lines in series overload together, and one limit often mends them all. */
const PACE: Pace = { nearlyFull: 1, limitsARound: 3, isLate: true };

/** The injections of the compact form: one list of terms, beside which the units write theirs straight into each row. */
export class CompactInjections implements Injections {
  readonly pace = PACE;
  readonly swings: readonly Swing[] = [];
  private readonly fixedMw: number[];
  private readonly terms: { readonly bus: number; readonly column: Column; readonly mw: number }[] = [];
  private otherSupplyMw: readonly (Sum | undefined)[] = [];

  constructor(
    private readonly problem: Problem,
    /** That of the hour. */
    private readonly system: System,
    private readonly plants: readonly CompactUnit[],
    private readonly period: number,
  ) {
    this.fixedMw = system.buses.map(() => 0);
  }

  addFixed(bus: number, mw: number): void {
    this.fixedMw[bus] += mw;
  }

  add(bus: number, column: Column, mw: number): void {
    if (column !== ZERO) this.terms.push({ bus, column, mw });
  }

  addSum(bus: number, { constant, columns, coefficients }: Sum): void {
    this.fixedMw[bus] += constant;
    for (let term = 0; term < columns.length; term++) this.add(bus, columns[term], coefficients[term]);
  }

  addSupply(otherMw: readonly (Sum | undefined)[]): number[] {
    this.otherSupplyMw = otherMw;
    const mostMw = otherMw.map((mw, bus) => {
      if (mw) this.addSum(bus, mw);
      return mw ? mw.constant : 0;
    });
    for (const { unit, decided } of this.plants) if (decided[this.period] !== false) mostMw[unit.bus] += unit.maxMw;
    for (const { bus, maxMw } of this.system.hydro) mostMw[bus] += maxMw;
    return mostMw;
  }

  supplyMw(bus: number): Sum {
    for (const plant of this.plants) if (plant.unit.bus === bus) plant.writeOutput(this.period, 1);
    const otherMw = this.otherSupplyMw[bus];
    if (otherMw) this.problem.write(otherMw);
    return this.problem.takeRow();
  }

  addBalanceRow(buses: readonly number[]): number {
    const inside = this.fixedMw.map(() => 0);
    for (const bus of buses) inside[bus] = 1;
    this.write(inside);
    return this.problem.addRow(0, new Sum(), 0);
  }

  addFlowRow(factors: Float64Array, moreMw: Sum, roomMw: number): number {
    this.write(factors);
    return this.problem.addRow(-Infinity, moreMw, roomMw);
  }

  valuesAt(values: Float64Array): number[] {
    const injectedMw = this.fixedMw.slice();
    for (const { bus, column, mw } of this.terms) injectedMw[bus] += mw * values[column];
    for (const plant of this.plants) injectedMw[plant.unit.bus] += plant.outputAt(values, this.period);
    return injectedMw;
  }

  private write(factors: ArrayLike<number>): void {
    const { fixedMw, problem } = this;
    for (let bus = 0; bus < fixedMw.length; bus++) problem.writeConstant(factors[bus] * fixedMw[bus]);
    for (const { bus, column, mw } of this.terms) if (factors[bus] !== 0) problem.writeTerm(column, factors[bus] * mw);
    for (const plant of this.plants)
      if (factors[plant.unit.bus] !== 0) plant.writeOutput(this.period, factors[plant.unit.bus]);
  }
}
