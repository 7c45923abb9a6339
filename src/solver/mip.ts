import { SolverError } from './errors.js';
import { isInfeasible, statusOf, withModel, type Highs } from './highs.js';
import type { SearchState } from './search-state.js';

/** What ended a search before it reached its gap. */
export type Limit = 'nodes' | 'time' | 'iterations';

/** HiGHS's own branch and cut, started from the best solution so far, and run again while it overlooks rows. */
export function branchAndCut(highs: Highs, state: SearchState, maxNodes: number): Limit | undefined {
  const { problem } = state;
  for (;;) {
    const rowCount = problem.rows.length;
    const options = {
      mip_rel_gap: state.wantedGap,
      ...(state.absoluteGap > 0 && { mip_abs_gap: state.absoluteGap }),
      mip_max_nodes: maxNodes,
      time_limit: Math.max(0.01, state.secondsLeft),
    };
    const { status, values } = withModel(highs, problem, { integer: true, options }, (model) => {
      if (state.best) model.setSolution({ colValue: state.best.values });
      model.run();
      const ending = statusOf(highs, model);
      if (isInfeasible(ending) && !state.best) return { status: ending };
      if (!['optimal', 'solutionLimit', 'timeLimit'].includes(ending)) {
        throw new SolverError(`the solver ended a search with status "${ending}"`);
      }
      state.raiseBound(Number(model.info.get('mip_dual_bound')));
      const isSolved = model.info.get('primal_solution_status') === highs.constants.solutionStatus.feasible;
      return { status: ending, values: isSolved ? model.getSolution().colValue : undefined };
    });
    if (values) {
      problem.separate(values);
      state.offer(values);
    }
    if (state.isProven) return undefined;
    if (status === 'timeLimit') return 'time';
    if (status === 'solutionLimit') return 'nodes';
    if (problem.rows.length === rowCount) return undefined;
  }
}
