import type { Path } from '../../formulation/path.js';
import type { Problem } from '../../solver/problem.js';
import type { LinearSolution } from '../../solver/relaxation.js';
import type { Column, Sum } from '../../solver/sum.js';
import type { HourCase, Vertex } from './budget-set.js';

/** A violation this small is the solver's rounding. */
export const NOISE_MWH = 1e-3;

/** The recourse of a fixed plan, with the committed wind left open. */
export interface Subproblem {
  readonly problem: Problem;
  /** By farm and hour. */
  readonly windMw: readonly (readonly Column[])[];
  /** One for each hour, or one for all. */
  readonly paths: readonly Path[];
  readonly violationsMwh: readonly Sum[];
  readonly solveAt: (vertex: Vertex) => LinearSolution;
}

/** The worst that a search found, and what the master must learn from it. */
export interface WorstCase {
  readonly violationMwh: number;
  /** Whether no vertex is worse. */
  readonly isExact: boolean;
  readonly hours?: readonly HourCase[];
  readonly group?: readonly HourCase[];
  readonly path?: Vertex;
}
