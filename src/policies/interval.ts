import { commitFleet, readOnline, windowsOf } from '../formulation/fleet.js';
import { addIntervalPaths } from '../formulation/interval.js';
import { addPathCovers } from '../formulation/path.js';
import type { ReserveNeed } from '../formulation/reserve.js';
import { addReservoirs } from '../formulation/reservoirs.js';
import { Problem } from '../solver/problem.js';
import type { Commitment, PolicyInput } from './policy.js';
import { boundingPaths, type BandOptions } from './wind-bounds.js';

/** Dvorkin's IUC: eq. 2 to 9 and 17 to 26. */
export function commitInterval(
  input: PolicyInput,
  reserve: ReserveNeed,
  options: BandOptions,
): Commitment & { penaltyCost: number } {
  const { hours } = input.forecast;
  const problem = new Problem();
  const commitments = commitFleet(problem, windowsOf(input, hours));
  const central = { commitments, hours, reserve, reservoirs: addReservoirs(problem, input, hours.length) };
  const { paths, penaltyCost, uncoveredMwh } = addIntervalPaths(problem, input, central, boundingPaths(input, options));
  for (const path of paths) addPathCovers(problem, input, path);
  const { solution, proof } = input.search(problem);
  const { values } = solution;
  return {
    online: readOnline(commitments, values),
    reserve,
    proof,
    penaltyCost: penaltyCost.valueAt(values),
    notes: { uncoveredMwh: uncoveredMwh.valueAt(values) },
  };
}
