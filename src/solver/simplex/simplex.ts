import { copy, Flags, grown, Reals, reals, widened, zero } from './arrays';
import { boundFrom, isFeasible } from './certificate';
import { stopIfLate } from './host';
import { Ending, pivot } from './pivot';
import { Program } from './program';
import { RatioTest } from './ratio-test';
import { DUAL_TOLERANCE, PRIMAL_TOLERANCE, Tableau, UP } from './tableau';

/** Relative to a cost. Without it, ties among costs stall the method. */
const PERTURBATION = 3e-5;
/** What an exact solve leaves between its objective and its bound. */
const ROUNDING = 1e-10;
/** Of fresh starts after numerical trouble, in one solve. */
const MOST_SETBACKS = 12;
/** Values and reduced costs drift more slowly than the factors fill up. */
const FACTORINGS_A_REFRESH = 6;
/** At the clock. */
const ITERATIONS_A_LOOK = 64;

/**
 * The dual simplex method, for many short solves of one problem whose bounds change and whose rows grow. It keeps its
 * factors and edge weights between them, and an iteration costs by the entries it touches, not by the problem's size.
 */
export class Simplex {
  iterations: i64 = 0;
  /** After `Optimal` or `Cutoff`: no solution costs less. */
  bound: f64 = -Infinity;
  /** With the bound, scaled: by row and by column. */
  prices: Reals = reals();
  reducedCosts: Reals;
  private perturbedCosts: Reals | null = null;
  readonly tableau: Tableau;
  private readonly test: RatioTest;
  private costsInUse: Reals | null = null;
  private isFactored: bool = false;
  private isPriced: bool = false;

  constructor(readonly program: Program) {
    const tableau = new Tableau(program);
    this.tableau = tableau;
    this.test = new RatioTest(tableau);
    this.reducedCosts = reals(program.columnCount);
  }

  get perturbed(): Reals {
    const known = this.perturbedCosts;
    const costs = known ? known : perturbedCosts(this.program);
    this.perturbedCosts = costs;
    return costs;
  }

  get objective(): f64 {
    let objective: f64 = 0;
    for (let column = 0; column < this.program.columnCount; column++) {
      objective += this.program.cost[column] * this.tableau.values[column];
    }
    return objective;
  }

  /** The model's newest, which begin outside the basis. */
  addColumns(more: i32): void {
    const program = this.program;
    const tableau = this.tableau;
    const first = program.columnCount;
    const count = program.variableCount;
    tableau.allow(count + more);
    widened(tableau.isBasic, count, first, more);
    widened(tableau.nonbasicMove, count, first, more);
    widened(tableau.edgeWeights, count, first, more);
    program.addColumns(more);
    for (let column = first; column < first + more; column++) this.setStatus(column, false, UP, 1);
    this.reducedCosts = grown(this.reducedCosts, first + more);
    this.perturbedCosts = null;
    this.noteNewBasis();
  }

  /** Its slack begins in the basis. */
  addRow(modelRow: i32, toColumns: bool = true): void {
    const tableau = this.tableau;
    const slack = this.program.variableCount;
    this.program.addRow(modelRow, toColumns);
    tableau.allow(slack + 1);
    this.setStatus(slack, true, 0, 1);
    tableau.costs[slack] = tableau.reduced[slack] = 0;
    this.isFactored = false;
  }

  /** Deletes the other rows, whose slacks must be basic. */
  keepRows(isKept: Flags): void {
    const program = this.program;
    program.compact(this.tableau.isBasic, isKept, program.columnCount);
    program.compact(this.tableau.nonbasicMove, isKept, program.columnCount);
    program.compact(this.tableau.edgeWeights, isKept, program.columnCount);
    program.keepRows(isKept);
    this.noteNewBasis();
  }

  @inline setStatus(variable: i32, isBasic: bool, nonbasicMove: i8, edgeWeight: f64): void {
    this.tableau.isBasic[variable] = isBasic;
    this.tableau.nonbasicMove[variable] = nonbasicMove;
    this.tableau.edgeWeights[variable] = edgeWeight;
  }

  /** After statuses have been set. */
  noteNewBasis(): void {
    this.costsInUse = null;
    this.isFactored = false;
  }

  /**
   * First at perturbed costs if it `perturbs`, and then at the true ones if that leaves the bound short of the objective by more than
   * the share `accuracy`. It ends once the bound reaches `cutoff`. Every ending but `Failed` is certified.
   */
  solve(accuracy: f64, cutoff: f64, perturbs: bool): Ending {
    const program = this.program;
    const firstCosts = perturbs ? this.perturbed : program.cost;
    if (this.costsInUse !== firstCosts) this.useCosts(firstCosts);
    const lastIteration = this.iterations + 1000 + 10 * i64(program.variableCount);
    for (let setbacks = 0, stopAt = cutoff; setbacks < MOST_SETBACKS; setbacks++) {
      const ending = this.iterate(stopAt, lastIteration);
      if (ending === Ending.Failed) break;
      if (ending === Ending.Infeasible && (this.provesInfeasible(1) || this.provesInfeasible(-1))) return ending;
      if (ending === Ending.Cutoff) {
        if (this.certify() >= cutoff) return ending;
        stopAt += 2 * (this.tableau.objective - this.bound) + ROUNDING * abs(cutoff);
        if (setbacks > 1) stopAt = Infinity;
      } else if (ending !== Ending.Optimal || !isFeasible(program, this.tableau.values, 2 * PRIMAL_TOLERANCE)) {
        this.isFactored = this.isPriced = false;
      } else {
        const isTrue = this.costsInUse === program.cost;
        if (isTrue || accuracy > 0) {
          const objective = this.objective;
          const allowed = max(accuracy, ROUNDING) * max(abs(objective), 1) + (isTrue ? 10 * DUAL_TOLERANCE : 0);
          if (objective - this.certify() <= allowed) return ending;
        }
        if (isTrue) this.isFactored = false;
        this.useCosts(program.cost);
      }
    }
    return Ending.Failed;
  }

  /** Moves to a basis that is optimal at these scaled costs, as a start. Nothing is certified. */
  settle(costs: Reals): void {
    this.useCosts(costs);
    const ending = this.iterate(Infinity, this.iterations + 10 * i64(this.program.variableCount));
    if (ending !== Ending.Optimal) this.isFactored = this.isPriced = false;
  }

  private iterate(cutoff: f64, lastIteration: i64): Ending {
    const tableau = this.tableau;
    if (!this.refresh()) return Ending.Failed;
    for (let factorings = 0; this.iterations < lastIteration; this.iterations++) {
      if (this.iterations % ITERATIONS_A_LOOK === 0) stopIfLate();
      if (tableau.factor.isStale) {
        this.isFactored = ++factorings % FACTORINGS_A_REFRESH !== 0 && tableau.factorise();
        this.isPriced = this.isFactored;
        if (!this.isFactored && !this.refresh()) return Ending.Failed;
      }
      const leaving = tableau.chooseLeaving();
      if (leaving < 0) return Ending.Optimal;
      if (tableau.objective > cutoff) return Ending.Cutoff;
      const ending = pivot(tableau, this.test, leaving);
      if (ending !== Ending.NotYet) return ending;
    }
    return Ending.Failed;
  }

  /** False if the basis is singular even when repaired. */
  private refresh(): bool {
    if (!this.isFactored && !this.tableau.factorise()) {
      this.tableau.repair();
      this.isPriced = false;
      if (!this.tableau.factorise()) return false;
    }
    this.isFactored = true;
    if (!this.isPriced) this.tableau.computeReducedCosts();
    this.isPriced = true;
    this.tableau.computeValues(this.costsInUse === this.program.cost ? DUAL_TOLERANCE : 0.1);
    return true;
  }

  private useCosts(costs: Reals): void {
    this.costsInUse = costs;
    zero(this.tableau.costs, this.program.variableCount);
    copy(costs, this.program.columnCount, this.tableau.costs);
    this.isPriced = false;
  }

  private certify(): f64 {
    const program = this.program;
    const prices = (this.prices = grown(this.prices, program.rowCount));
    for (let row = 0, slack = program.columnCount; row < program.rowCount; row++, slack++) {
      prices[row] = this.tableau.costs[slack] - this.tableau.reduced[slack];
    }
    copy(program.cost, program.columnCount, this.reducedCosts);
    return (this.bound = boundFrom(program, prices, this.reducedCosts, DUAL_TOLERANCE));
  }

  /** Whether this multiple of the tableau's `row` combines the rows into one that no values can meet (Farkas). */
  private provesInfeasible(sign: f64): bool {
    const program = this.program;
    const row = this.tableau.row;
    const prices = (this.prices = grown(this.prices, program.rowCount));
    zero(prices, program.rowCount);
    zero(this.reducedCosts, program.columnCount);
    for (let entry = 0; entry < row.count; entry++) {
      prices[this.tableau.factor.rowAt[row.places[entry]]] = sign * row.values[row.places[entry]];
    }
    return boundFrom(program, prices, this.reducedCosts, 1e-11) > 1e-10;
  }
}

function perturbedCosts(program: Program): Reals {
  const costs = reals(program.columnCount);
  for (let column = 0; column < costs.length; column++) {
    const cost = program.cost[column];
    const spread = 1 + f64(u32(column + 1) * u32(0x9e3779b1)) / 4294967296;
    const size = PERTURBATION * spread * (10 + min(abs(cost), 1e4));
    if (program.lower[column] === -Infinity) costs[column] = cost;
    // The bound is at the true costs, and a column without a limit must not be cheaper there.
    else if (program.upper[column] === Infinity) costs[column] = cost > size ? cost - size : cost;
    else costs[column] = cost < 0 ? cost - size : cost + size;
  }
  return costs;
}
