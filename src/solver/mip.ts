import { isInfeasible, SolverError, statusOf, withModel, type Bounds, type Highs, type HighsOptions } from './highs.js';
import type { Problem, Row } from './problem.js';

export interface MipSpec {
  readonly bounds?: Bounds;
  readonly rows?: readonly Row[];
  readonly start?: Float64Array;
  readonly options: HighsOptions;
}

export interface MipOutcome {
  /** The best solution found. It may violate rows that the separators have not added yet. */
  readonly values: Float64Array | undefined;
  /** Nothing within the bounds is cheaper. Infinity if nothing is feasible. */
  readonly bound: number;
  readonly limit: Limit | undefined;
}

/** What ended a search before it reached its gap. */
export type Limit = 'nodes' | 'time';

/** One run of HiGHS's branch and cut on the rows that the problem has so far. */
export function solveMip(
  highs: Highs,
  problem: Problem,
  { bounds, rows = problem.rows, start, options }: MipSpec,
): MipOutcome {
  return withModel(highs, problem, { rows, bounds, integer: true, options }, (model) => {
    if (start) model.setSolution({ colValue: start });
    model.run(
      process.env.LOG === '3'
        ? (model.options.set({ output_flag: true }),
          {
            0: (e) => {
              process.stdout.write(e.message);
              return undefined;
            },
          })
        : undefined,
    );
    const status = statusOf(highs, model);
    if (isInfeasible(status)) return { values: undefined, bound: Infinity, limit: undefined };
    if (!['optimal', 'objectiveTarget', 'solutionLimit', 'timeLimit'].includes(status)) {
      throw new SolverError(`the solver ended a search with status "${status}"`);
    }
    const hasSolution = model.info.get('primal_solution_status') === highs.constants.solutionStatus.feasible;
    return {
      values: hasSolution ? model.getSolution().colValue : undefined,
      bound: Number(model.info.get('mip_dual_bound')),
      limit: status === 'timeLimit' ? 'time' : status === 'solutionLimit' ? 'nodes' : undefined,
    };
  });
}
