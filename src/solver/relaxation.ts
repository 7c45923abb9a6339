import { uses } from './aids.js';
import { stopIfLate } from './deadline.js';
import { loadHighs, type Highs } from './highs.js';
import { EXACT, Kernel, type Basis, type Goal } from './kernel.js';
import type { Problem, Restriction } from './problem.js';
import { rescue } from './rescue.js';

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

/** Up to this many rows, holding them all costs less than another round of solving. */
const FEW_ROWS = 2000;
/** From this many rows on, it pays to solve the parts first. */
const PARTED_ROWS = 5000;
/** What factoring, checking and reading a solve cost. */
const ITERATIONS_A_SOLVE = 30;

/** The problem without integrality, kept alive so that each solve starts from the last basis. */
export class Relaxation {
  solves = 0;
  /** The solves that the simplex method could not certify, and HiGHS took over. */
  rescues = 0;
  private readonly kernel: Kernel;
  private restrictions: readonly Restriction[] = [];

  constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
  ) {
    this.kernel = new Kernel(problem, problem.rows.length <= FEW_ROWS);
  }

  /** Once it is no longer needed, so that the next one can have its memory. Its solutions stay valid. */
  release(): void {
    this.kernel.release();
  }

  /** In iterations, which unlike time are the same on every machine. */
  get effort(): number {
    return this.kernel.iterations + ITERATIONS_A_SOLVE * this.solves;
  }

  /** The rows that it solves with at present. */
  get held(): Int32Array {
    return this.kernel.held;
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
    const { problem, kernel } = this;
    stopIfLate();
    if (!this.restrict(restrictions)) return undefined;
    kernel.holdNew();
    const isFirst = this.solves === 0 && restrictions.length === 0;
    if (isFirst && problem.rows.length > PARTED_ROWS && uses('start from parts')) kernel.startFromParts();
    this.solves += 1;
    const ending = kernel.solve(goal);
    if (ending === 'infeasible' || ending === 'cutoff') return undefined;
    if (ending === 'failed') this.rescues += 1;
    const found = ending === 'failed' ? rescue(this.highs, problem, restrictions, kernel) : kernel.read(goal);
    if (!found) return undefined;
    const { objective, values, reducedCosts, duals } = found;
    const [basis, dualOf] = [kernel.save(), byRow(kernel.held, duals)];
    for (const round of problem.roundings) round(values);
    problem.separate(values);
    const complete = ![kernel.holdViolated(values), kernel.holdNew()].includes(true);
    return { objective, values, reducedCosts, basis, complete, dualOf };
  }

  /** After a solve: lets go of the lazy rows that have not bound for so many solves. Returns whether there were any. */
  dropSlackRows(idleSolves = 1): boolean {
    return this.kernel.dropSlackRows(this.problem.rows.length <= FEW_ROWS, idleSolves);
  }

  /** Like `solve`, with every cut moved out of the way. They are implied here, but one that binds would distort prices. */
  solveWhole(restrictions: readonly Restriction[], cutoff: number): LinearSolution | undefined {
    return this.kernel.withoutCuts(() => this.solve(restrictions, { accuracy: 0, cutoff }));
  }

  restoreBasis(basis: Basis): void {
    this.kernel.restore(basis);
  }

  /** False if they contradict one another. */
  private restrict(restrictions: readonly Restriction[]): boolean {
    const { problem, kernel } = this;
    for (const { column } of this.restrictions) kernel.setBounds(column, problem.lower[column], problem.upper[column]);
    this.restrictions = restrictions;
    return restrictions.every(({ column, lower, upper }) => kernel.narrow(column, lower, upper));
  }
}

/** Most rows are held at their own position, and few solutions are ever asked for the others' duals. */
export function byRow(held: Int32Array, duals: Float64Array): (row: number) => number {
  const known: number[] = [];
  return (row) => {
    if (held[row] === row) return duals[row];
    if (known.length === 0) held.forEach((own, position) => (known[own] = duals[position]));
    return known[row] ?? 0;
  };
}

export async function createRelaxation(problem: Problem): Promise<Relaxation> {
  return new Relaxation(await loadHighs(), problem);
}
