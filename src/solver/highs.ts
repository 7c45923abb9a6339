import highsModule from 'highs';
import type { Highs, InitOptions, Model, OptionValue, RowData } from 'highs';
import type { Problem } from './problem.js';
import { secondsToStop, stopIfLate } from './deadline.js';
import { SolverError } from './errors.js';

export type { Highs, Model };
export type HighsOptions = Readonly<Record<string, OptionValue>>;

let loaded: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, where the loader sits one level deeper.
  const load = highsModule as unknown as (options: InitOptions) => Promise<Highs>;
  return (loaded ??= load({ print: () => undefined, printErr: () => undefined }));
}

export interface ModelSpec {
  /** Positions in the problem. By default, all. */
  readonly rows?: Int32Array;
  readonly integer: boolean;
  /** By column, in place of the problem's. */
  readonly bounds?: { readonly lower: ArrayLike<number>; readonly upper: ArrayLike<number> };
  readonly options?: HighsOptions;
}

/** Lends a model to `use`. Its memory is outside the garbage collector's reach, so it is freed here. */
export function withModel<Result>(
  highs: Highs,
  problem: Problem,
  { rows = Int32Array.from(problem.rows.kinds.keys()), integer, bounds = problem, options }: ModelSpec,
  use: (model: Model) => Result,
): Result {
  stopIfLate();
  const { lower, upper, matrix } = packRows(problem, rows);
  const model = highs.createModel();
  try {
    const seconds = Math.min(Number(options?.time_limit ?? Infinity), Math.max(0.01, secondsToStop()));
    model.options.set({ output_flag: false, ...options, ...(seconds < Infinity && { time_limit: seconds }) });
    model.passModel({
      numCols: problem.cost.length,
      numRows: rows.length,
      colCost: Float64Array.from(problem.cost),
      colLower: Float64Array.from(bounds.lower),
      colUpper: Float64Array.from(bounds.upper),
      rowLower: lower,
      rowUpper: upper,
      matrix,
      integrality: integer ? Int32Array.from(problem.integer, Number) : undefined,
    });
    return use(model);
  } catch (error) {
    if (error instanceof Error && error.message.startsWith('Aborted(')) {
      // Only a fresh instance recovers from this.
      loaded = undefined;
      throw new SolverError('the solver ran out of its 2 GiB of memory', { cause: error });
    }
    stopIfLate();
    throw error;
  } finally {
    model.dispose();
  }
}

function packRows(problem: Problem, rows: Int32Array): Omit<RowData, 'count'> {
  const given = problem.rows;
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => (starts[index + 1] = starts[index] + given.starts[row + 1] - given.starts[row]));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(starts[rows.length]);
  rows.forEach((row, index) => {
    for (let at = starts[index], from = given.starts[row]; at < starts[index + 1]; at++, from++) {
      indices[at] = given.columns[from];
      values[at] = given.coefficients[from];
    }
  });
  const [lower, upper] = [given.lower, given.upper].map((bounds) => Float64Array.from(rows, (row) => bounds[row]));
  const matrix = {
    format: 'csr' as const,
    numRows: rows.length,
    numCols: problem.cost.length,
    starts,
    indices,
    values,
  };
  return { lower, upper, matrix };
}

export type Status = keyof Highs['constants']['modelStatus'];

export function statusOf(highs: Highs, model: Model): Status {
  const codes = highs.constants.modelStatus;
  const code = model.getModelStatus();
  return (Object.keys(codes) as Status[]).find((name) => codes[name] === code) ?? 'unknown';
}

export function isInfeasible(status: Status): boolean {
  return status === 'infeasible' || status === 'unboundedOrInfeasible';
}
