import { dive } from './dive.js';
import { InfeasibleError, SolverError } from './errors.js';
import { loadHighs, type Highs } from './highs.js';
import { branchAndCut, type Limit } from './mip.js';
import type { Problem, Restriction } from './problem.js';
import { SearchState, scaleOf } from './search-state.js';
import { Relaxation, type LinearSolution } from './relaxation.js';
import { tightenedRoot } from './root.js';
import { timed } from './timing.js';
import { branchAndBound } from './tree.js';
import type { SearchSettings } from './settings.js';
import { OutOfTimeError } from './deadline.js';

export interface Proof {
  readonly objective: number;
  /** No solution of the whole problem is cheaper. */
  readonly bound: number;
  readonly gap: number;
  readonly limit: Limit | undefined;
  /** A search on the way here ran out of time, so the result may not repeat, even if its gap is proven. */
  readonly hitClock?: boolean;
}

/** What is known from solving a looser form of the same problem. */
export interface HeadStart {
  /** No solution is cheaper. */
  readonly bound: number;
  /** Of a solution that was good there. It need not be feasible here. */
  readonly choices: readonly Restriction[];
  /** If they prove this gap against that bound, there is no search. */
  readonly keptWithin: number;
}

export class NoSolutionYetError extends SolverError {
  constructor(readonly limit: Limit) {
    super(`the search reached its limit of ${limit} before it had any schedule`);
  }
}

/** The solution has its integer columns fixed, so its duals are prices. `gap` replaces that of the settings. */
export type Search = (
  problem: Problem,
  headStart?: HeadStart,
  gap?: number,
) => { solution: LinearSolution; proof: Proof };

/** For a gap below this, HiGHS's general cuts and conflicts pay once the tree is large. For a wider one they never do. */
const TIGHT_GAP = { below: 0.005, treeNodes: 3000 };
/** On a small problem they cost little, and pay sooner. */
const SMALL_PROBLEM = { columns: 2500, treeNodes: 100 };
/** Even then, a tree goes on for as long as each doubling of its nodes closes this share of what its bound lacks. */
const LEAST_PROGRESS = 0.2;
/** Each open node keeps a basis, of 6 bytes for every column and row. This bounds the memory of them all. */
const MOST_BASIS_ENTRIES = 1e8;

/** Earlier choices that now cost this share more than the bound are not worth solving to the end. */
const HOPELESS = 0.1;

/** For a method that finds solutions and bounds in a way of its own. If they lie too far apart, it ran out of rounds. */
export function proofOf(objective: number, bound: number, wantedGap: number, limit: Limit = 'iterations'): Proof {
  const gap = (objective - bound) / scaleOf(objective);
  const isProven = gap <= wantedGap + 1e-8;
  return {
    objective,
    bound: Math.min(bound, objective),
    gap: gap <= 1e-8 ? 0 : gap,
    limit: isProven ? undefined : limit,
  };
}

/** The same search, which also adds each proof to `searched`. */
export function recording(search: Search, searched: Proof[]): Search {
  return (problem, headStart, gap) => {
    try {
      const found = search(problem, headStart, gap);
      searched.push(found.proof);
      return found;
    } catch (error) {
      if (error instanceof NoSolutionYetError) {
        const { limit } = error;
        searched.push({ objective: Infinity, bound: -Infinity, gap: Infinity, limit, hitClock: limit === 'time' });
      }
      throw error;
    }
  };
}

/** The proof of a result that rests on all these searches. */
export function restingOn(searched: readonly Proof[], proof: Proof): Proof {
  return searched.some(({ hitClock }) => hitClock) ? { ...proof, hitClock: true } : proof;
}

export async function createSearch(settings: SearchSettings): Promise<Search> {
  return searchWith(await loadHighs(), settings);
}

export function searchWith(highs: Highs, settings: SearchSettings): Search {
  const search: Search = (problem, headStart, wanted = settings.gap) => {
    const { timeLimitSeconds, absoluteGap } = settings;
    const state = new SearchState(problem, new Relaxation(highs, problem), wanted, timeLimitSeconds, absoluteGap);
    let limit: Limit | undefined;
    try {
      limit = headStart && resume(state, headStart) ? undefined : advance(highs, state, settings);
    } catch (error) {
      if (!(error instanceof OutOfTimeError && state.best)) throw error;
      limit = 'time';
    } finally {
      state.relaxation.release();
    }
    const { best, objective, bound, gap } = state;
    if (!best && limit) throw new NoSolutionYetError(limit);
    if (!best) throw new InfeasibleError('no schedule meets all the constraints');
    const proof = { objective, bound: Math.min(bound, objective), gap, limit };
    const hitClock = limit === 'time' || (problem.chains.length > 0 && state.secondsLeft <= 0);
    return { solution: best, proof: hitClock ? { ...proof, hitClock } : proof };
  };
  return (problem, headStart, gap) => timed('search', () => search(problem, headStart, gap));
}

/** Whether the earlier choices will do. */
function resume(state: SearchState, { bound, choices, keptWithin }: HeadStart): boolean {
  state.raiseBound(bound);
  const start = state.relaxation.solve(choices, state.goal(bound + HOPELESS * scaleOf(bound)));
  if (start) dive(state, choices, start);
  return state.best !== undefined && state.gap <= keptWithin;
}

function advance(highs: Highs, state: SearchState, { search, maxNodes }: SearchSettings): Limit | undefined {
  const { chains, integer, lower, upper } = state.problem;
  if (chains.length === 0) {
    // There is nothing to choose, but a start may still have a column, whose value follows from its rows.
    const isImplied = integer.some((isInteger, column) => isInteger && lower[column] < upper[column]);
    const values = isImplied ? state.relaxation.solve()?.values : Float64Array.from(lower);
    if (values) state.offer(values);
    state.raiseBound(state.objective);
    return undefined;
  }
  if (search === 'plain') return branchAndCut(highs, state, maxNodes);

  const root = tightenedRoot(state);
  if (!root) return undefined;
  state.raiseBound(root.objective);
  const nodes = branchAndBound(state, root, treeLimit(state, maxNodes));
  if (state.isProven || state.bound === Infinity) return undefined;
  if (state.secondsLeft <= 0) return 'time';
  return nodes >= maxNodes ? 'nodes' : branchAndCut(highs, state, maxNodes - nodes);
}

/** Says, node by node, whether the tree is to end. Short of `maxNodes`, HiGHS then takes over. */
function treeLimit(state: SearchState, maxNodes: number): (nodes: number) => boolean {
  const { cost, rows } = state.problem;
  const roomFor = MOST_BASIS_ENTRIES / (cost.length + rows.length);
  const isSmall = cost.length < SMALL_PROBLEM.columns;
  const enough = isSmall ? SMALL_PROBLEM.treeNodes : state.wantedGap < TIGHT_GAP.below ? TIGHT_GAP.treeNodes : Infinity;
  const lacks: number[] = [];
  return (nodes) => {
    lacks[nodes] = state.sufficientBound - state.bound;
    const hasStalled = nodes >= enough && !(lacks[nodes] < (1 - LEAST_PROGRESS) * lacks[nodes >> 1]);
    return hasStalled || nodes >= Math.min(maxNodes, roomFor);
  };
}
