import { addGomoryCuts } from './gomory-cuts.js';
import { addKnapsackCuts } from './knapsack-cuts.js';
import { scaleOf, type SearchState } from './search-state.js';
import type { LinearSolution } from './relaxation.js';
import { timed } from './timing.js';
import { findFractions } from './fractions.js';

const CUT_ROUNDS = 8;
/** Gomory's cuts are denser than the knapsacks', which get this many rounds to themselves. */
const KNAPSACK_ROUNDS = 1;
/** Cutting stops once a round closes less than this share of the wanted gap. */
const STALLED_ROUND = 0.05;

/** The relaxation's optimum after rounds of cuts. Undefined if nothing is feasible. */
export function tightenedRoot(state: SearchState): LinearSolution | undefined {
  const first = timed('first relaxation', () => state.relaxation.solve([], state.goal(Infinity)));
  return first && timed('cuts', () => cut(state, first));
}

function cut(state: SearchState, first: LinearSolution): LinearSolution | undefined {
  const { problem, relaxation, wantedGap } = state;
  const goal = state.goal(Infinity);
  let root: LinearSolution | undefined = first;
  for (let round = 0; root && round < CUT_ROUNDS; round++) {
    if (state.secondsLeft <= 0 || findFractions(problem, root.values).length === 0) break;
    const before: number = root.objective;
    const hasCovers = addKnapsackCuts(problem, root.values);
    const triesAll = !hasCovers || round >= KNAPSACK_ROUNDS;
    const hasGomory = triesAll && addGomoryCuts(problem, relaxation, root);
    if (!hasCovers && !hasGomory) break;
    relaxation.dropSlackRows();
    root = relaxation.solveOnce([], goal);
    if (root && triesAll && root.objective - before < STALLED_ROUND * wantedGap * scaleOf(before)) break;
  }
  return root && (relaxation.dropSlackRows() || !root.complete) ? relaxation.solve([], goal) : root;
}
