import { loadHighs, type Highs } from './highs.js';
import { approachPrices } from './price-rounds.js';
import { isViolated, type Problem, type Row } from './problem.js';
import { rescue, type Optimum } from './rescue.js';
import { Simplex, type Basis, type Goal } from './simplex/simplex.js';
import type { Column } from './sum.js';
import { stopIfLate } from './deadline.js';

export type { Basis, Goal };

export interface LinearSolution {
  /** What the values cost. Short of an exact solve, it is the bound just below that. */
  readonly objective: number;
  readonly values: Float64Array;
  /** By column: the objective's change for one more unit of it, where it is at a bound. */
  readonly reducedCosts: Float64Array;
  readonly basis: Basis;
  /** Whether it meets every row. If not, the objective is only a lower bound. */
  readonly complete: boolean;
  /** The objective's change for one more unit on the right of a row, by its position in the problem. */
  readonly dualOf: (row: number) => number;
}

/** Narrows a column's own bounds. */
export interface Restriction {
  readonly column: Column;
  readonly lower: number;
  readonly upper: number;
}

const EXACT: Goal = { accuracy: 0, cutoff: Infinity };

/** Up to this many rows, holding them all costs less than another round of solving. */
const FEW_ROWS = 2000;
/** From this many rows on, it pays to solve the parts first. */
const PARTED_ROWS = 5000;
/** What factoring, checking and reading a solve cost. */
const ITERATIONS_A_SOLVE = 30;
/** Scaled. A row this near its limit is likely to bind again. */
const NEARLY_BINDING = 0.02;

/** The problem without integrality, kept alive so that each solve starts from the last basis. */
export class Relaxation {
  solves = 0;
  /** The solves that the simplex method could not certify, and HiGHS took over. */
  rescues = 0;
  private readonly simplex: Simplex;
  /** The rows in the simplex, and by row of the problem its position among them, or -1. */
  private held: Row[] = [];
  private positions: number[] = [];
  /** The rows of the problem that are not held. */
  private waiting: number[] = [];
  private restrictions: readonly Restriction[] = [];

  constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
  ) {
    this.simplex = new Simplex(problem);
    this.admit((row) => row.kind !== 'lazy' || problem.rows.length <= FEW_ROWS);
  }

  /** In iterations, which unlike time are the same on every machine. */
  get effort(): number {
    return this.simplex.iterations + ITERATIONS_A_SOLVE * this.solves;
  }

  /** The optimum, rows not yet held included. Undefined if nothing is feasible, or if the cutoff ended the solve. */
  solve(restrictions: readonly Restriction[] = [], goal = EXACT): LinearSolution | undefined {
    for (;;) {
      const solution = this.solveOnce(restrictions, goal);
      if (!solution || solution.complete) return solution;
    }
  }

  /** The optimum on the rows held so far. Those that it violates are held from now on. */
  solveOnce(restrictions: readonly Restriction[], goal = EXACT): LinearSolution | undefined {
    const { problem, simplex, positions } = this;
    const known = positions.length;
    stopIfLate();
    if (!this.restrict(restrictions)) return undefined;
    if (known < problem.rows.length) this.admit((_, index) => index >= known);
    if (this.solves === 0 && restrictions.length === 0 && problem.rows.length > PARTED_ROWS) this.startFromParts();
    this.solves += 1;
    const ending = simplex.solve(goal);
    if (ending === 'infeasible' || ending === 'cutoff') return undefined;
    if (ending === 'failed') this.rescues += 1;
    const found = ending === 'failed' ? rescue(this.highs, problem, this.held, simplex) : this.read(goal);
    if (!found) return undefined;
    const { objective, values, reducedCosts, duals } = found;
    const basis = simplex.save();
    for (const round of problem.roundings) round(values);
    const firstFound = problem.rows.length;
    problem.separate(values);
    const complete = !this.admit((row, index) => index >= firstFound || isViolated(row, values));
    return { objective, values, reducedCosts, basis, complete, dualOf: (row) => duals[positions[row] ?? -1] ?? 0 };
  }

  /** After a solve: the sum of rows in which this is the only basic column. Empty if it is not basic. */
  combinationFor(column: Column): { row: Row; multiple: number }[] {
    return this.simplex.combinationFor(column).map(([row, multiple]) => ({ row: this.held[row], multiple }));
  }

  /** Lets go of the lazy rows that the last solution is well within, if any. Bases from before are then of no use. */
  dropSlackRows(): boolean {
    const { held, positions, problem } = this;
    const { isBasic } = this.simplex.save();
    const { values, program } = this.simplex;
    const isKept = held.map(({ kind }, position) => {
      const slack = program.columnCount + position;
      if (kind === 'core' || slack >= isBasic.length || !isBasic[slack]) return true;
      const room = Math.min(values[slack] - program.lower[slack], program.upper[slack] - values[slack]);
      return kind !== 'cut' && (room < NEARLY_BINDING || problem.rows.length <= FEW_ROWS);
    });
    if (!isKept.includes(false)) return false;
    let kept = 0;
    const renumbered = isKept.map((stays) => (stays ? kept++ : -1));
    // Earlier solutions keep the old positions, by which they find their duals.
    this.positions = positions.map((position, row) => {
      if (position >= 0 && !isKept[position]) this.waiting.push(row);
      return position >= 0 ? renumbered[position] : position;
    });
    this.held = held.filter((_, position) => isKept[position]);
    this.simplex.keepRows(isKept);
    return true;
  }

  /** Like `solve`, with every cut moved out of the way. They are implied here, but one that binds would distort prices. */
  solveWhole(restrictions: readonly Restriction[], cutoff: number): LinearSolution | undefined {
    const { program } = this.simplex;
    const shift = (by: number): void =>
      cuts.forEach((position) => (program.upper[program.columnCount + position] += by));
    const cuts = [...this.held.keys()].filter((position) => this.held[position].kind === 'cut');
    shift(1);
    const solution = this.solve(restrictions, { accuracy: 0, cutoff });
    shift(-1);
    return solution;
  }

  restoreBasis(basis: Basis): void {
    this.simplex.restore(basis);
  }

  private startFromParts(): void {
    const start = approachPrices(this.problem, this.simplex);
    if (!start) return;
    const wanted = new Set(start.parts.held);
    this.admit((_, index) => wanted.has(index));
    this.simplex.restore(start.parts.basis(this.positions, this.held.length));
    this.simplex.settle(start.costs);
  }

  private read({ accuracy }: Goal): Optimum {
    const { simplex } = this;
    const { columnCount, rowCount, scale } = simplex.program;
    const values = simplex.values.slice(0, columnCount);
    const reducedCosts = simplex.reducedCosts.slice();
    const duals = simplex.prices.slice();
    for (let column = 0; column < columnCount; column++) {
      values[column] *= scale[column];
      reducedCosts[column] /= scale[column];
    }
    for (let row = 0; row < rowCount; row++) duals[row] /= scale[columnCount + row];
    return { objective: accuracy > 0 ? simplex.bound : simplex.objective, values, reducedCosts, duals };
  }

  /** Holds the rows that are wanted from now on, and says whether there were any. */
  private admit(isWanted: (row: Row, index: number) => boolean): boolean {
    const { held, positions } = this;
    const { rows } = this.problem;
    while (positions.length < rows.length) this.waiting.push(positions.push(-1) - 1);
    const wanted = this.waiting.filter((row) => isWanted(rows[row], row));
    if (wanted.length === 0) return false;
    for (const row of wanted) positions[row] = held.push(rows[row]) - 1;
    this.waiting = this.waiting.filter((row) => positions[row] < 0);
    this.simplex.addRows(wanted.map((row) => rows[row]));
    return true;
  }

  /** False if they contradict one another. */
  private restrict(restrictions: readonly Restriction[]): boolean {
    const { problem } = this;
    const { program } = this.simplex;
    for (const { column } of this.restrictions) program.setBounds(column, problem.lower[column], problem.upper[column]);
    for (const { column, lower, upper } of restrictions) program.narrow(column, lower, upper);
    this.restrictions = restrictions;
    return restrictions.every(({ column }) => program.lower[column] <= program.upper[column]);
  }
}

export async function createRelaxation(problem: Problem): Promise<Relaxation> {
  return new Relaxation(await loadHighs(), problem);
}
