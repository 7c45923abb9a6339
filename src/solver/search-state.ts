import type { Problem, Restriction } from './problem.js';
import type { Goal, LinearSolution, Relaxation } from './relaxation.js';
import { currentDeadline } from './deadline.js';
import { heldAtNearest } from './fractions.js';
import { allowedGap } from './settings.js';
import { OBJECTIVE_NOISE } from './tolerances.js';

/** How far a search has come: the best solution, and the bound below which there is none. */
export class SearchState {
  best: LinearSolution | undefined;
  bound = -Infinity;
  private readonly deadlineMs: number;

  constructor(
    readonly problem: Problem,
    readonly relaxation: Relaxation,
    readonly wantedGap: number,
    timeLimitSeconds: number,
    readonly absoluteGap = 0,
  ) {
    this.deadlineMs = Math.min(Date.now() + 1000 * timeLimitSeconds, currentDeadline()?.hurryMs ?? Infinity);
  }

  get objective(): number {
    return this.best?.objective ?? Infinity;
  }

  /** A bound of this much proves the best solution good enough. */
  get sufficientBound(): number {
    if (!this.best) return Infinity;
    const gap = allowedGap({ gap: this.wantedGap, absoluteGap: this.absoluteGap }, this.objective);
    return boundThatProves(this.objective, gap);
  }

  /** For a relaxation that is of no interest from `cutoff` upwards. */
  goal(cutoff = this.objective): Goal {
    return { accuracy: accuracyFor(this.wantedGap), cutoff };
  }

  get isProven(): boolean {
    return this.best !== undefined && this.bound >= this.sufficientBound;
  }

  get gap(): number {
    const gap = (this.objective - this.bound) / scaleOf(this.objective);
    return gap <= OBJECTIVE_NOISE ? 0 : gap;
  }

  get secondsLeft(): number {
    return (this.deadlineMs - Date.now()) / 1000;
  }

  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, bound);
  }

  /** Fixes the integer columns as in `values` and solves the rest, so that the duals of what is kept are prices. */
  offer(values: Float64Array, restrictions: readonly Restriction[] = []): void {
    const fixed = this.problem.integer.flatMap((isInteger, column) =>
      isInteger ? [heldAtNearest(values, column)] : [],
    );
    // Lifting the restrictions that led to them would change nothing but the basis.
    const solution = this.relaxation.solveWhole([...restrictions, ...fixed], this.objective);
    if (solution && solution.objective < this.objective) this.best = solution;
  }
}

/** How closely a relaxation is solved in a search for this gap. Its bound holds regardless. */
function accuracyFor(wantedGap: number): number {
  return wantedGap / 100;
}

/** The least bound that puts a solution within this gap, whatever the rounding. */
export function boundThatProves(objective: number, gap: number): number {
  return objective - Math.max(gap * (1 - OBJECTIVE_NOISE), OBJECTIVE_NOISE) * scaleOf(objective);
}

/** Gaps are relative to the objective, or to 1 where that is nearer to zero. */
export function scaleOf(objective: number): number {
  return Math.max(1, Math.abs(objective));
}
