import type { Problem } from '../solver/problem.js';
import { addChains } from './chains.js';
import { addCommitment, type UnitCommitment } from './commitment.js';
import { addOutput, type UnitOutput } from './output.js';
import { addProductionCost } from './production-cost.js';
import { addRamps } from './ramps.js';
import { addStartCosts } from './start-costs.js';
import type { UnitWindow } from './unit-window.js';

/** The units' commitments, with their start costs in the objective. */
export function commitFleet(problem: Problem, windows: readonly UnitWindow[]): UnitCommitment[] {
  const commitments = windows.map((window) => {
    const commitment = addCommitment(problem, window);
    problem.addCost(addStartCosts(problem, commitment));
    return commitment;
  });
  addChains(problem, commitments);
  return commitments;
}

/** One dispatch of those commitments, with its production cost in the objective. */
export function dispatchFleet(
  problem: Problem,
  commitments: readonly UnitCommitment[],
  withReserve: boolean,
): UnitOutput[] {
  return commitments.map((commitment) => {
    const output = addOutput(problem, commitment, withReserve);
    addRamps(problem, output);
    for (const cost of addProductionCost(problem, output)) problem.addCost(cost);
    return output;
  });
}
