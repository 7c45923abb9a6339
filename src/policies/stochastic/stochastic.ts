import { windowsOf } from '../../formulation/fleet.js';
import { addPathCovers } from '../../formulation/path.js';
import type { ReserveNeed } from '../../formulation/reserve.js';
import { addFirstStage, addSecondStage, readSlow } from '../../formulation/two-stage.js';
import { sumOf } from '../../grid/arrays.js';
import { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { WeightedPath } from '../../uncertainty/forecast/forecast.js';
import { withFastUnits } from '../deterministic.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { commitByDecomposition } from './lagrangian.js';
import { selectScenarios, type SelectionOptions } from './selection.js';

/** The objective is `1 - weight` times the mean cost, plus `weight` times the mean of the costs above the `level` quantile. */
export interface Risk {
  readonly level: number;
  readonly weight: number;
}

export interface StageOptions {
  readonly fastUnits: 'relaxed' | 'integer';
  readonly risk?: Risk;
}

export interface StochasticOptions extends SelectionOptions, StageOptions {
  readonly method: 'extensive' | 'lagrangian';
  readonly maxIterations: number;
}

export async function commitStochastic(
  input: PolicyInput,
  reserve: ReserveNeed,
  options: StochasticOptions,
): Promise<Commitment> {
  const scenarios = selectScenarios(input, reserve, options);
  const { online, proof, notes } =
    options.method === 'lagrangian'
      ? await commitByDecomposition(input, reserve, scenarios, options)
      : commitExtensive(input, reserve, scenarios, options);
  return {
    online: withFastUnits(input, reserve, online),
    reserve,
    proof,
    notes: { scenarios: scenarios.length, ...notes },
  };
}

/** The whole of Papavasiliou and Oren's SUC as one problem. Fast units are left offline in what it returns. */
export function commitExtensive(
  input: PolicyInput,
  reserve: ReserveNeed,
  scenarios: readonly WeightedPath[],
  { fastUnits, risk }: StageOptions,
): Commitment & { penaltyCost: number } {
  const problem = new Problem();
  const first = addFirstStage(problem, windowsOf(input, input.forecast.hours));
  const stages = scenarios.map(({ hours, probability }) => ({
    probability,
    ...addSecondStage(problem, input, first, { hours, reserve, relaxFast: fastUnits === 'relaxed' }),
  }));
  for (const { path, cost, probability } of stages) {
    addPathCovers(problem, input, path);
    problem.addCost(cost, (1 - (risk?.weight ?? 0)) * probability);
  }
  if (risk?.weight) addTailCost(problem, stages, risk);
  const { solution, proof } = input.search(problem);
  const penaltyCost = sumOf(stages, (stage) => stage.probability * stage.penaltyCost.valueAt(solution.values));
  return { online: readSlow(first, solution.values), reserve, proof, penaltyCost };
}

/** Conditional value at risk, after Rockafellar and Uryasev. */
function addTailCost(
  problem: Problem,
  stages: readonly { probability: number; cost: Sum }[],
  { level, weight }: Risk,
): void {
  // In thousands of dollars, so that rows with a day's cost in them meet the solver's tolerance.
  const unit = 1000;
  const threshold = problem.addColumn(-Infinity, Infinity, weight * unit);
  for (const { probability, cost } of stages) {
    const excess = problem.addColumn(0, Infinity, (weight * unit * probability) / (1 - level));
    problem.atLeast(Sum.ofAll([threshold, excess]).addSum(cost, -1 / unit), 0);
  }
}
