import {
  InfeasibleError,
  isInfeasible,
  packRows,
  SolverError,
  statusOf,
  withModel,
  type Bounds,
  type Highs,
  type Model,
} from './highs.js';
import type { Problem, Row } from './problem.js';

export interface Solution {
  readonly objective: number;
  readonly values: Float64Array;
}

export interface LinearSolution extends Solution {
  readonly reducedCosts: Float64Array;
  /** The objective's change for one more unit on the right of a row, by its position in the problem. */
  readonly dualOf: (row: number) => number;
}

const VIOLATION = 1e-6;

/** The problem without integrality, kept alive so that each solve starts from the last basis. */
export class Relaxation {
  /** For each of the problem's rows that the model holds, its position there. */
  private readonly positions = new Map<Row, number>();
  private bounds: Bounds;

  private constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
    private readonly model: Model,
    rows: readonly Row[],
  ) {
    this.bounds = problem;
    this.hold(rows);
  }

  static use<Result>(highs: Highs, problem: Problem, use: (relaxation: Relaxation) => Result): Result {
    const rows = problem.rows.filter((row) => row.kind !== 'lazy' || (process.env.SM && problem.rows.length < 5000));
    const options = {
      presolve: process.env.PRE ?? 'off',
      simplex_dual_edge_weight_strategy: Number(process.env.EW ?? 1),
      ...JSON.parse(process.env.LO ?? '{}'),
    };
    return withModel(highs, problem, { rows, integer: false, options }, (model) =>
      use(new Relaxation(highs, problem, model, rows)),
    );
  }

  holds(row: Row): boolean {
    return this.positions.has(row);
  }

  /** The optimum of the whole relaxation, rows not yet held included. */
  solve(): LinearSolution {
    const solution = this.solveWithin(this.problem);
    if (!solution) throw new InfeasibleError('no schedule meets all the constraints');
    return solution;
  }

  /** Undefined if nothing is feasible within the bounds. */
  solveWithin(bounds: Bounds): LinearSolution | undefined {
    this.changeBounds(bounds);
    for (;;) {
      if (!this.run()) return undefined;
      const { colValue, colDual, rowDual } = this.model.getSolution();
      this.problem.separate(colValue);
      const missing = this.problem.rows.filter(
        (row) => row.kind !== 'core' && (row.kind === 'found' || isViolated(row, colValue)) && !this.holds(row),
      );
      if (process.env.LOG === '2')
        console.log(
          '  lp',
          performance.now().toFixed(0),
          this.model.getObjectiveValue(),
          this.model.info.get('simplex_iteration_count'),
          this.positions.size,
          missing.length,
        );
      if (missing.length === 0) {
        return {
          objective: this.model.getObjectiveValue(),
          values: colValue,
          reducedCosts: colDual,
          dualOf: (row) => rowDual[this.positions.get(this.problem.rows[row]) ?? -1] ?? 0,
        };
      }
      this.model.addRows(packRows(this.problem, missing));
      this.hold(missing);
    }
  }

  private run(): boolean {
    this.model.run();
    const status = statusOf(this.highs, this.model);
    if (status === 'optimal') return true;
    if (isInfeasible(status)) return false;
    throw new SolverError(`the solver ended a linear problem with status "${status}"`);
  }

  private hold(rows: readonly Row[]): void {
    for (const row of rows) this.positions.set(row, this.positions.size);
  }

  private changeBounds({ lower, upper }: Bounds): void {
    const indices: number[] = [];
    for (let column = 0; column < lower.length; column++) {
      if (lower[column] !== this.bounds.lower[column] || upper[column] !== this.bounds.upper[column]) {
        indices.push(column);
      }
    }
    if (indices.length === 0) return;
    const pick = (values: readonly number[]): number[] => indices.map((column) => values[column]);
    this.model.changeColsBounds({ kind: 'set', indices }, pick(lower), pick(upper));
    this.bounds = { lower: [...lower], upper: [...upper] };
  }
}

function isViolated({ lower, upper, sum }: Row, values: Float64Array): boolean {
  const value = sum.valueAt(values);
  return value < lower - VIOLATION || value > upper + VIOLATION;
}
