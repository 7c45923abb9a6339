import { uses } from './aids.js';
import { dive } from './dive.js';
import { heldAtNearest } from './fractions.js';
import type { Restriction } from './problem.js';
import type { LinearSolution } from './relaxation.js';
import { SearchState, scaleOf } from './search-state.js';

type TreeSearch = (
  state: SearchState,
  root: LinearSolution,
  hasEnough: (nodes: number) => boolean,
  within: readonly Restriction[],
) => void;

/** Once there is a solution, this share of a tree's iterations may go to dives. */
const DIVING_SHARE = 0.3;

/** After a dive, this many windows are searched, which reach this far to either side of their centres. */
const MENDING = { windows: 3, reach: 4 };
const WINDOW_NODES = 5;
/** A window is worth a search if this share of the wanted gap is lost in it, and until it is known that closely. */
const WINDOW_GAP_SHARE = 0.2;

/**
 * The ways in which one tree finds solutions. Its bound rises ever more slowly, so on a hard problem a solution that is
 * better by a sixth of the gap halves the tree.
 */
export class Heuristics {
  private readonly firstEffort: number;
  private divingEffort = 0;
  private hasDived = false;

  /** A tree that searches a window has no windows of its own, and so no `search`. */
  constructor(
    private readonly state: SearchState,
    private readonly search: TreeSearch | undefined,
  ) {
    this.firstEffort = state.relaxation.effort;
  }

  get mayDive(): boolean {
    return !this.state.best || this.divingEffort <= DIVING_SHARE * this.effort;
  }

  /** `start` is the solution within these restrictions, and no solution at all is cheaper than `bound`. */
  dive(restrictions: readonly Restriction[], start: LinearSolution, bound: number, isCoarse = false): void {
    const { state, effort } = this;
    const { best } = state;
    const losses = dive(state, restrictions, start, isCoarse);
    if (uses('mending') && (!this.hasDived || state.best !== best)) this.mend(losses, bound);
    this.hasDived = true;
    this.divingEffort += this.effort - effort;
  }

  private get effort(): number {
    return this.state.relaxation.effort - this.firstEffort;
  }

  private get worthwhile(): number {
    return WINDOW_GAP_SHARE * this.state.wantedGap * scaleOf(this.state.objective);
  }

  private wantsWindows(bound: number): boolean {
    const { best, sufficientBound, secondsLeft } = this.state;
    return best !== undefined && bound < sufficientBound && secondsLeft > 0;
  }

  /** A dive goes wrong in a few places. This searches a window around each again. */
  private mend(givenLosses: readonly number[], bound: number): void {
    const { windows, reach } = MENDING;
    let losses = givenLosses;
    for (let window = 0; window < windows && this.wantsWindows(bound); window++) {
      const nearby = losses.map((_, centre) =>
        losses.reduce((sum, loss, place) => sum + loss * Math.max(0, 1 - Math.abs(place - centre) / (2 * reach)), 0),
      );
      const centre = nearby.indexOf(Math.max(...nearby));
      if (!(nearby[centre] > this.worthwhile && this.searchWindow(centre, reach))) return;
      losses = losses.map((loss, place) => (Math.abs(place - centre) <= reach ? 0 : loss));
    }
  }

  /** With the rest of the best solution fixed. False if there is no such window. */
  private searchWindow(centre: number, reach: number): boolean {
    const { state, search } = this;
    const { problem, relaxation, wantedGap, best } = state;
    if (!best || !search) return false;
    const fixed = problem.chains.flatMap(({ columns }) =>
      columns
        .filter((_, place) => Math.abs(place - centre) > reach)
        .map((column) => heldAtNearest(best.values, column)),
    );
    if (fixed.length === 0) return false;
    const local = new SearchState(problem, relaxation, WINDOW_GAP_SHARE * wantedGap, state.secondsLeft);
    local.best = best;
    relaxation.restoreBasis(best.basis);
    const root = relaxation.solve(fixed, local.goal(local.sufficientBound));
    if (root) search(local, root, (nodes) => nodes >= WINDOW_NODES, fixed);
    state.best = local.best;
    return true;
  }
}
