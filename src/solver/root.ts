import { addGomoryCuts } from './gomory-cuts.js';
import { addKnapsackCuts } from './knapsack-cuts.js';
import { scaleOf, type SearchState } from './search-state.js';
import type { LinearSolution } from './relaxation.js';
import { timed } from './timing.js';
import { findFractions } from './fractions.js';

/** Cutting stops once a round closes less than the share `stalledRound` of the wanted gap. */
const QUICK = { rounds: 8, gomoryCutsARound: 20, stalledRound: 0.05 };
const THOROUGH = { rounds: 30, gomoryCutsARound: 50, stalledRound: 0.005 };
/** Cuts that close this many times the wanted gap show a weak relaxation, where more of them spare a large tree. */
const WEAK_FROM = 4;
/** Gomory's cuts are denser than the knapsacks', which get this many rounds to themselves. */
const KNAPSACK_ROUNDS = 1;

/** The relaxation's optimum after rounds of cuts. Undefined if nothing is feasible. */
export function tightenedRoot(state: SearchState): LinearSolution | undefined {
  const first = timed('first relaxation', () => state.relaxation.solve([], state.goal(Infinity)));
  return first && timed('cuts', () => cut(state, first));
}

function cut(state: SearchState, first: LinearSolution): LinearSolution | undefined {
  const { problem, relaxation, wantedGap } = state;
  const goal = state.goal(Infinity);
  let root: LinearSolution | undefined = first;
  const gapSize = wantedGap * scaleOf(first.objective);
  for (let round = 0, cutting = QUICK; root && round < cutting.rounds; round++) {
    if (state.secondsLeft <= 0 || findFractions(problem, root.values).length === 0) break;
    const before: number = root.objective;
    const hasCovers = addKnapsackCuts(problem, root.values);
    const triesAll = !hasCovers || round >= KNAPSACK_ROUNDS;
    const hasGomory = triesAll && addGomoryCuts(problem, relaxation, root, cutting.gomoryCutsARound);
    if (!hasCovers && !hasGomory) break;
    relaxation.dropSlackRows();
    root = relaxation.solveOnce([], goal);
    if (root && gapSize > 0 && root.objective - first.objective > WEAK_FROM * gapSize) cutting = THOROUGH;
    if (root && triesAll && root.objective - before < cutting.stalledRound * gapSize) break;
  }
  return root && (relaxation.dropSlackRows() || !root.complete) ? relaxation.solve([], goal) : root;
}
