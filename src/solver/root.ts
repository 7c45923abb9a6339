import { uses } from './aids.js';
import { keepingWhole } from './dive.js';
import { findFractions } from './fractions.js';
import { Heuristics } from './heuristics.js';
import { addKnapsackCuts } from './knapsack-cuts.js';
import type { LinearSolution } from './relaxation.js';
import { scaleOf, type SearchState } from './search-state.js';
import { timed } from './timing.js';
import { branchAndBound } from './tree.js';

const ROUNDS = 8;
/** Cutting stops once a round closes less than this share of the wanted gap. */
const STALLED = 0.05;
/** The same for taking in lazy rows. */
const SETTLED = 0.01;
/** Among more chains than this, a step of a dive is dear, and one too many costs so little that no cut may be needed. */
const MANY_CHAINS = 120;

/**
 * The relaxation's optimum after rounds of the knapsacks' cuts, which are cheap. Dearer ones wait until a dive has failed
 * to prove the gap. Undefined if nothing is feasible.
 */
export function tightenedRoot(state: SearchState): LinearSolution | undefined {
  const first = timed('first relaxation', () => nearlySolved(state));
  const hasMany = state.problem.chains.length > MANY_CHAINS && uses('coarse dives');
  const start = first && hasMany ? afterCoarseDives(state, first) : first;
  return start && !state.isProven ? timed('cuts', () => cut(state, start)) : start;
}

/** First with the whole chains held as they are, and then without. Returns the root again. */
function afterCoarseDives(state: SearchState, root: LinearSolution): LinearSolution | undefined {
  const { problem, relaxation } = state;
  state.raiseBound(root.objective);
  relaxation.dropSlackRows();
  const heuristics = new Heuristics(state, branchAndBound);
  for (const steps of [keepingWhole(problem, root), []]) {
    heuristics.dive(steps, root, root.objective, true);
    if (state.isProven) return root;
  }
  relaxation.restoreBasis(root.basis);
  return nearlySolved(state);
}

function cut(state: SearchState, first: LinearSolution): LinearSolution | undefined {
  const { problem, relaxation, wantedGap } = state;
  const goal = state.goal(Infinity);
  let root: LinearSolution | undefined = first;
  for (let round = 0; root && round < ROUNDS; round++) {
    if (state.secondsLeft <= 0 || findFractions(problem, root.values).length === 0) break;
    if (!addKnapsackCuts(problem, root.values)) break;
    const before: number = root.objective;
    relaxation.dropSlackRows();
    root = relaxation.solveOnce([], goal);
    if (root && root.objective - before < STALLED * wantedGap * scaleOf(before)) break;
  }
  if (root) relaxation.dropSlackRows();
  return root && nearlySolved(state, root);
}

/** The last few lazy rows cost a solve each and move nothing, so a solution that is yet to be rounded may break them. */
function nearlySolved(state: SearchState, known?: LinearSolution): LinearSolution | undefined {
  const { problem, relaxation, wantedGap } = state;
  let solution = known ?? relaxation.solveOnce([], state.goal(Infinity));
  while (solution && !solution.complete) {
    const before: number = solution.objective;
    solution = relaxation.solveOnce([], state.goal(Infinity));
    const isSettled = solution && solution.objective - before < SETTLED * wantedGap * scaleOf(before);
    if (solution && isSettled && findFractions(problem, solution.values).length > 0) break;
  }
  return solution;
}
