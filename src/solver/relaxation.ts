import { isInfeasible, packRows, SolverError, statusOf, withModel, type Highs, type Model } from './highs.js';
import type { Problem, Row } from './problem.js';
import type { Column } from './sum.js';

export interface LinearSolution {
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

export interface Basis {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

const VIOLATION = 1e-6;
/** Up to this many rows, holding them all costs less than another round of solving. */
const FEW_ROWS = 2000;
/** Presolve would discard the basis. */
const OPTIONS = { presolve: 'off' };
const PRICING = { devex: 1, steepestEdge: 2 };
/**
 * Exact edge weights must be rebuilt after every change of rows, which costs more than they save in a short solve. In
 * the long first solves of a problem with more rows than this, approximate ones lose their way.
 */
const MANY_ROWS = 16_000;

/** The problem without integrality, kept alive so that each solve starts from the last basis. */
export class Relaxation {
  /** A measure of effort that, unlike time, is the same on every machine. */
  solves = 0;
  /** For each of the problem's rows that the model holds, its position there. */
  private readonly positions = new Map<Row, number>();
  private restricted = new Map<Column, Restriction>();

  private constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
    private readonly model: Model,
    rows: readonly Row[],
  ) {
    this.hold(rows);
  }

  static use<Result>(highs: Highs, problem: Problem, use: (relaxation: Relaxation) => Result): Result {
    const rows = problem.rows.filter((row) => row.kind !== 'lazy' || problem.rows.length <= FEW_ROWS);
    return withModel(highs, problem, { rows, integer: false, options: OPTIONS }, (model) =>
      use(new Relaxation(highs, problem, model, rows)),
    );
  }

  /** The optimum, rows not yet held included. Undefined if nothing is feasible. */
  solve(restrictions: readonly Restriction[] = []): LinearSolution | undefined {
    for (;;) {
      const solution = this.solveOnce(restrictions);
      if (!solution || solution.complete) return solution;
    }
  }

  /** The optimum on the rows held so far. Those that it violates are held from now on. */
  solveOnce(restrictions: readonly Restriction[]): LinearSolution | undefined {
    this.restrict(restrictions);
    if (!this.run()) return undefined;
    const objective = this.model.getObjectiveValue();
    const { colValue: values, colDual: reducedCosts, rowDual } = this.model.getSolution();
    const { colStatus, rowStatus } = this.model.getBasis();
    const basis = { columns: new Uint8Array(colStatus), rows: new Uint8Array(rowStatus) };
    for (const round of this.problem.roundings) round(values);
    this.problem.separate(values);
    const missing = this.problem.rows.filter(
      (row) => row.kind !== 'core' && (row.kind === 'found' || isViolated(row, values)) && !this.positions.has(row),
    );
    if (missing.length > 0) this.model.addRows(packRows(this.problem, missing));
    this.hold(missing);
    const dualOf = (row: number): number => rowDual[this.positions.get(this.problem.rows[row]) ?? -1] ?? 0;
    return { objective, values, reducedCosts, basis, complete: missing.length === 0, dualOf };
  }

  restoreBasis({ columns, rows }: Basis): void {
    const rowStatus = new Int32Array(this.positions.size).fill(this.highs.constants.basisStatus.basic);
    rowStatus.set(rows);
    this.model.setBasis({ colStatus: new Int32Array(columns), rowStatus });
  }

  private run(mayRestart = true): boolean {
    this.solves += 1;
    this.model.options.set({
      simplex_dual_edge_weight_strategy:
        this.positions.size > MANY_ROWS && this.restricted.size === 0 ? PRICING.steepestEdge : PRICING.devex,
    });
    this.model.run();
    const status = statusOf(this.highs, this.model);
    if (status === 'optimal') return true;
    if (isInfeasible(status)) return false;
    if (!mayRestart) throw new SolverError(`the solver ended a linear problem with status "${status}"`);
    // An inherited basis can be too ill-conditioned to finish from.
    this.model.clearSolver();
    return this.run(false);
  }

  private hold(rows: readonly Row[]): void {
    for (const row of rows) this.positions.set(row, this.positions.size);
  }

  private restrict(restrictions: readonly Restriction[]): void {
    const { problem, restricted } = this;
    const boundsOf = (column: Column, among: Map<Column, Restriction>): Restriction =>
      among.get(column) ?? { column, lower: problem.lower[column], upper: problem.upper[column] };
    const wanted = new Map<Column, Restriction>();
    for (const { column, lower, upper } of restrictions) {
      const known = boundsOf(column, wanted);
      wanted.set(column, { column, lower: Math.max(lower, known.lower), upper: Math.min(upper, known.upper) });
    }
    const changes = [...new Set([...restricted.keys(), ...wanted.keys()])]
      .sort((left, right) => left - right)
      .map((column) => boundsOf(column, wanted))
      .filter(({ column, lower, upper }) => {
        const old = boundsOf(column, restricted);
        return old.lower !== lower || old.upper !== upper;
      });
    this.restricted = wanted;
    if (changes.length === 0) return;
    this.model.changeColsBounds(
      { kind: 'set', indices: changes.map(({ column }) => column) },
      changes.map(({ lower }) => lower),
      changes.map(({ upper }) => upper),
    );
  }
}

function isViolated({ lower, upper, sum }: Row, values: Float64Array): boolean {
  const value = sum.valueAt(values);
  return value < lower - VIOLATION || value > upper + VIOLATION;
}
