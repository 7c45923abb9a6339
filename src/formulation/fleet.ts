import type { Conditions } from '../grid/conditions.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import { addChains } from './chains.js';
import { addCommitment, type UnitCommitment } from './commitment.js';
import { addOutput, type UnitOutput } from './output.js';
import { hourlyPeriods } from './periods.js';
import { addProductionCost } from './production-cost.js';
import { addRamps } from './ramps.js';
import type { Situation } from './situation.js';
import { addStartCosts } from './start-costs.js';
import type { UnitWindow } from './unit-window.js';

export function windowsOf(
  { system, state, replan }: Situation,
  hours: readonly Conditions[],
  periods = hourlyPeriods(hours.length),
): UnitWindow[] {
  return system.units.map((unit, index) => ({
    unit,
    prior: state[index],
    periods,
    available: hours.map((conditions) => conditions.unitAvailable[index]),
    mayStart: replan?.mayStart[index],
  }));
}

/** The units' commitments, at their start costs. */
export function commitFleet(problem: Problem, windows: readonly UnitWindow[]): UnitCommitment[] {
  const commitments = windows.map((window) => {
    const commitment = addCommitment(problem, window);
    problem.addCost(addStartCosts(problem, commitment));
    return commitment;
  });
  addChains(problem, commitments);
  return commitments;
}

/** One dispatch of those commitments. */
export function dispatchFleet(
  problem: Problem,
  commitments: readonly UnitCommitment[],
  withReserve: boolean,
  activeHours?: readonly boolean[],
): UnitOutput[] {
  return commitments.map((commitment) => {
    const output = addOutput(problem, commitment, withReserve, activeHours);
    addRamps(problem, output);
    return output;
  });
}

export function productionCostOf(problem: Problem, outputs: readonly UnitOutput[]): Sum {
  const cost = new Sum();
  for (const output of outputs) {
    addProductionCost(problem, output).forEach((perHour, hour) =>
      cost.addSum(perHour, output.commitment.periods.lengthHours[hour]),
    );
  }
  return cost;
}

/** By unit and hour. */
export function readOnline(commitments: readonly UnitCommitment[], values: Float64Array): boolean[][] {
  return commitments.map(({ online }) => online.map((column) => values[column] > 0.5));
}
