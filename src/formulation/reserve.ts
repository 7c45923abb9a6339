import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { UnitOutput } from './output.js';

/**
 * One hour's spinning reserve requirement (Papavasiliou and Oren, eq. 30). Returns the shortfall, which an infinite
 * price forbids.
 */
export function addReserveRequirement(
  problem: Problem,
  outputs: readonly UnitOutput[],
  hour: number,
  requiredMw: number,
  shortfallCostPerMwh: number,
): Column {
  if (requiredMw <= 0) return ZERO;
  const shortfallMw = shortfallCostPerMwh === Infinity ? ZERO : problem.addColumn(0, requiredMw, shortfallCostPerMwh);
  const heldMw = Sum.of(shortfallMw);
  for (const output of outputs) heldMw.addSum(output.reserveMw[hour]);
  problem.atLeast(heldMw, requiredMw);
  return shortfallMw;
}
