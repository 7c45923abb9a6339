import { costPerHourAt } from '../grid/costs.js';
import type { Unit } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { UnitCommitment } from './commitment.js';

/** Which of several alike units runs matters far less than how many do. */
const MEMBER_WEIGHT = 0.01;

/**
 * Tells the search what to decide: first how many units of each kind are online, then which. Forbidding one unit only
 * hands its fraction to a twin, whereas a count moves the bound.
 */
export function addChains(problem: Problem, commitments: readonly UnitCommitment[]): void {
  const kinds: UnitCommitment[][] = [];
  for (const commitment of commitments) {
    if (commitment.relaxed) continue;
    if (commitment.online.every((column) => problem.lower[column] === problem.upper[column])) continue;
    const kind = kinds.find(([first]) => areAlike(first.unit, commitment.unit));
    if (kind) kind.push(commitment);
    else kinds.push([commitment]);
  }
  for (const kind of kinds) {
    const share = kind.length > 1 ? MEMBER_WEIGHT : 1;
    for (const { online, unit } of kind) problem.chains.push({ columns: online, weight: share * unit.maxMw });
    if (kind.length === 1) continue;
    const columns = kind[0].online.map((_, hour) => {
      const count = problem.addColumn(0, kind.length);
      const excess = Sum.of(count, -1);
      for (const { online } of kind) excess.add(online[hour]);
      problem.addRow(0, excess, 0);
      return count;
    });
    problem.chains.push({ columns, weight: kind[0].unit.maxMw });
  }
}

function areAlike(one: Unit, other: Unit): boolean {
  const within = (ratio: number, measure: (unit: Unit) => number): boolean =>
    Math.max(measure(one), measure(other)) <= ratio * Math.min(measure(one), measure(other));
  return (
    within(1.2, ({ maxMw }) => maxMw) &&
    within(2, ({ minUpHours }) => minUpHours) &&
    within(2, ({ costCurve, maxMw }) => Math.abs(costPerHourAt(costCurve, maxMw)))
  );
}
