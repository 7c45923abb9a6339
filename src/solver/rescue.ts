import { SolverError, UnboundedError } from './errors.js';
import { isInfeasible, statusOf, withModel, type Highs } from './highs.js';
import type { Problem, Row } from './problem.js';
import type { Simplex } from './simplex/simplex.js';
import { DOWN, UP } from './simplex/tableau.js';

/** In the problem's own units. */
export interface Optimum {
  readonly objective: number;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  /** By row held. */
  readonly duals: Float64Array;
}

/** Has HiGHS solve afresh what the simplex method could not certify, and hands its basis back. Undefined if infeasible. */
export function rescue(highs: Highs, problem: Problem, rows: readonly Row[], simplex: Simplex): Optimum | undefined {
  const { columnCount, lower, upper, scale } = simplex.program;
  const unscaled = (bounds: Float64Array): Float64Array =>
    bounds.slice(0, columnCount).map((bound, column) => bound * scale[column]);
  const bounds = { lower: unscaled(lower), upper: unscaled(upper) };
  const { basic, upper: atUpper } = highs.constants.basisStatus;
  const startFrom = (statuses: readonly number[]): void =>
    simplex.restore({
      isBasic: Uint8Array.from(statuses, (status) => Number(status === basic)),
      // A slack is at its lower bound when its row is at its upper one.
      nonbasicMove: Int8Array.from(statuses, (status, variable) =>
        status === basic ? 0 : (status === atUpper) === variable < columnCount ? DOWN : UP,
      ),
      edgeWeights: new Float32Array(statuses.length).fill(1),
    });

  return withModel(highs, problem, { rows, integer: false, bounds }, (model) => {
    model.run();
    if (statusOf(highs, model) === 'unboundedOrInfeasible') {
      // Only the presolve cannot tell the two apart.
      model.options.set({ presolve: 'off' });
      model.run();
    }
    const status = statusOf(highs, model);
    if (status === 'unbounded') throw new UnboundedError();
    if (isInfeasible(status)) {
      startFrom(problem.cost.map(() => atUpper));
      return undefined;
    }
    if (status !== 'optimal') throw new SolverError(`the solver ended a linear problem with status "${status}"`);
    const { colStatus, rowStatus } = model.getBasis();
    startFrom([...colStatus, ...rowStatus]);
    const { colValue: values, colDual: reducedCosts, rowDual: duals } = model.getSolution();
    return { objective: model.getObjectiveValue(), values, reducedCosts, duals };
  });
}
