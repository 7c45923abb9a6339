import type { Row } from '../problem.js';
import { boundFrom, provesInfeasible, violationOf } from './certificate.js';
import { pivot } from './pivot.js';
import { Program, type LinearProblem } from './program.js';
import { RatioTest } from './ratio-test.js';
import { DUAL_TOLERANCE, PRIMAL_TOLERANCE, Tableau } from './tableau.js';
import { stopIfLate } from '../deadline.js';

/** Where a solve can start from. Rows that have joined since then begin with their slacks basic. */
export interface Basis {
  readonly isBasic: Uint8Array;
  readonly nonbasicMove: Int8Array;
  readonly edgeWeights: Float32Array;
}

export interface Goal {
  /** The share of the objective by which the bound may fall short of it. At 0 the duals are exact. */
  readonly accuracy: number;
  /** The solve ends once its bound reaches this. */
  readonly cutoff: number;
}

/** All but `failed` are certified. */
export type Ending = 'optimal' | 'infeasible' | 'cutoff' | 'failed';

/** Relative to a cost. Without it, ties among costs stall the method. */
const PERTURBATION = 3e-5;
/** What an exact solve leaves between its objective and its bound. */
const ROUNDING = 1e-10;
/** Of fresh starts after numerical trouble, in one solve. */
const MOST_SETBACKS = 12;
/** At the clock. */
const ITERATIONS_A_LOOK = 64;

/**
 * The dual simplex method, for many short solves of one problem whose bounds change and whose rows grow. It keeps its
 * factors and edge weights between them, and an iteration costs by the entries it touches, not by the problem's size.
 */
export class Simplex {
  readonly program: Program;
  iterations = 0;
  /** After `optimal` or `cutoff`: no solution costs less. */
  bound = -Infinity;
  /** With the bound, scaled: by row and by column. */
  prices = new Float64Array(0);
  readonly reducedCosts: Float64Array;
  private readonly tableau: Tableau;
  private readonly test: RatioTest;
  readonly perturbed: Float64Array;
  private costsInUse: Float64Array | undefined;
  private isFactored = false;
  private isPriced = false;
  /** The last one saved or restored, while the tableau still has it. */
  private current: Basis | undefined;

  constructor(problem: LinearProblem) {
    const program = (this.program = new Program(problem));
    this.tableau = new Tableau(program);
    this.test = new RatioTest(this.tableau);
    this.reducedCosts = new Float64Array(program.columnCount);
    this.perturbed = program.cost.map((cost, column) => {
      const spread = 1 + (Math.imul(column + 1, 0x9e3779b1) >>> 0) / 2 ** 32;
      const size = PERTURBATION * spread * (10 + Math.min(1e4, Math.abs(cost)));
      if (program.lower[column] === -Infinity) return cost;
      // The bound is at the true costs, and a column without a limit must not be cheaper there.
      if (program.upper[column] === Infinity) return cost > size ? cost - size : cost;
      return cost < 0 ? cost - size : cost + size;
    });
  }

  /** Scaled, by variable. */
  get values(): Float64Array {
    return this.tableau.values;
  }

  get objective(): number {
    const { cost, columnCount } = this.program;
    const { values } = this.tableau;
    let objective = 0;
    for (let column = 0; column < columnCount; column++) objective += cost[column] * values[column];
    return objective;
  }

  addRows(rows: readonly Row[]): void {
    const { program, tableau } = this;
    const first = program.variableCount;
    for (const row of rows) program.addRow(row);
    tableau.allow(program.variableCount);
    tableau.isBasic.fill(1, first, program.variableCount);
    tableau.edgeWeights.fill(1, first, program.variableCount);
    for (const array of [tableau.nonbasicMove, tableau.costs, tableau.reduced])
      array.fill(0, first, program.variableCount);
    this.isFactored = false;
  }

  /** Deletes the other rows, whose slacks must be basic. */
  keepRows(isKept: readonly boolean[]): void {
    const { program, tableau } = this;
    const { isBasic, nonbasicMove, edgeWeights } = tableau;
    for (const array of [isBasic, nonbasicMove, edgeWeights]) program.compact(array, isKept);
    program.keepRows(isKept);
    this.current = this.costsInUse = undefined;
    this.isFactored = false;
  }

  save(): Basis {
    const { isBasic, nonbasicMove, edgeWeights } = this.tableau;
    const count = this.program.variableCount;
    return (this.current ??= {
      isBasic: isBasic.slice(0, count),
      nonbasicMove: nonbasicMove.slice(0, count),
      edgeWeights: new Float32Array(edgeWeights.subarray(0, count)),
    });
  }

  restore(basis: Basis): void {
    if (basis === this.current) return;
    const { isBasic, nonbasicMove, edgeWeights } = this.tableau;
    const count = this.program.variableCount;
    isBasic.fill(1, basis.isBasic.length, count).set(basis.isBasic);
    nonbasicMove.fill(0, basis.nonbasicMove.length, count).set(basis.nonbasicMove);
    edgeWeights.fill(1, basis.edgeWeights.length, count).set(basis.edgeWeights);
    this.current = basis;
    this.costsInUse = undefined;
    this.isFactored = false;
  }

  /** First at perturbed costs, and then at the true ones if that leaves the bound too far from the objective. */
  solve({ accuracy, cutoff }: Goal): Ending {
    const { program, tableau } = this;
    this.current = undefined;
    this.useCosts(this.perturbed);
    const lastIteration = this.iterations + 1000 + 10 * program.variableCount;
    for (let setbacks = 0, stopAt = cutoff; setbacks < MOST_SETBACKS; setbacks++) {
      const ending = this.iterate(stopAt, lastIteration);
      if (ending === 'failed') break;
      if (ending === 'blocked' && this.isInfeasible()) return 'infeasible';
      if (ending === 'cutoff') {
        if (this.certify() >= cutoff) return 'cutoff';
        stopAt += 2 * (tableau.objective - this.bound) + ROUNDING * Math.abs(cutoff);
        if (setbacks > 1) stopAt = Infinity;
      } else if (ending !== 'optimal' || !(violationOf(program, tableau.values) <= 2 * PRIMAL_TOLERANCE)) {
        this.isFactored = this.isPriced = false;
      } else {
        const isTrue = this.costsInUse === program.cost;
        if (isTrue || accuracy > 0) {
          const { objective } = this;
          const allowed = Math.max(accuracy, ROUNDING) * Math.max(1, Math.abs(objective));
          if (objective - this.certify() <= allowed + (isTrue ? 10 * DUAL_TOLERANCE : 0)) return 'optimal';
        }
        if (isTrue) this.isFactored = false;
        this.costsInUse = undefined;
        this.useCosts(program.cost);
      }
    }
    return 'failed';
  }

  /** Moves to a basis that is optimal at these scaled costs, as a start. Nothing is certified. */
  settle(costs: Float64Array): void {
    const { variableCount } = this.program;
    this.current = undefined;
    this.useCosts(costs);
    const ending = this.iterate(Infinity, this.iterations + 10 * variableCount);
    if (ending !== 'optimal') this.isFactored = this.isPriced = false;
  }

  /** By row, in the problem's units: the multiples of the rows that add up to a basic column's row of the tableau. */
  combinationFor(column: number): [row: number, multiple: number][] {
    const { row, factor, isBasic } = this.tableau;
    const { scale, columnCount } = this.program;
    if (!isBasic[column] || !this.factorise()) return [];
    row.clear();
    row.add(factor.slotOf[column], scale[column]);
    factor.btran(row);
    return Array.from(row.places.subarray(0, row.count), (slot) => [
      factor.rowAt[slot],
      row.values[slot] / scale[columnCount + factor.rowAt[slot]],
    ]);
  }

  private iterate(cutoff: number, lastIteration: number): 'optimal' | 'cutoff' | 'blocked' | 'unsteady' | 'failed' {
    const { tableau, test } = this;
    if (!this.refresh()) return 'failed';
    for (; this.iterations < lastIteration; this.iterations++) {
      if (this.iterations % ITERATIONS_A_LOOK === 0) stopIfLate();
      if (tableau.factor.isStale) {
        this.isFactored = this.isPriced = false;
        if (!this.refresh()) return 'failed';
      }
      const leaving = tableau.chooseLeaving();
      if (leaving < 0) return 'optimal';
      if (tableau.objective > cutoff) return 'cutoff';
      const outcome = pivot(tableau, test, leaving);
      if (outcome !== 'done') return outcome;
    }
    return 'failed';
  }

  /** False if the basis is singular. */
  private factorise(): boolean {
    return (this.isFactored ||= this.tableau.factor.build(this.tableau.isBasic, this.program.rowCount));
  }

  private refresh(): boolean {
    const { tableau, program } = this;
    if (!this.factorise()) return false;
    if (!this.isPriced) tableau.computeReducedCosts();
    this.isPriced = true;
    tableau.computeValues(this.costsInUse === program.cost ? DUAL_TOLERANCE : 0.1);
    return true;
  }

  private useCosts(costs: Float64Array): void {
    if (this.costsInUse === costs) return;
    this.costsInUse = costs;
    this.tableau.costs.fill(0, costs.length).set(costs);
    this.isPriced = false;
  }

  private certify(): number {
    const { program, reducedCosts } = this;
    const { costs, reduced } = this.tableau;
    const { columnCount, rowCount } = program;
    if (this.prices.length !== rowCount) this.prices = new Float64Array(rowCount);
    const { prices } = this;
    for (let row = 0; row < rowCount; row++) prices[row] = costs[columnCount + row] - reduced[columnCount + row];
    reducedCosts.set(program.cost);
    return (this.bound = boundFrom(program, prices, reducedCosts));
  }

  private isInfeasible(): boolean {
    const { row, factor } = this.tableau;
    return [1, -1].some((sign) => {
      const prices = new Float64Array(this.program.rowCount);
      for (const slot of row.places.subarray(0, row.count)) prices[factor.rowAt[slot]] = sign * row.values[slot];
      return provesInfeasible(this.program, prices);
    });
  }
}
