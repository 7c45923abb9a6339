import { sumOf } from '../../grid/arrays.js';
import { costPerHourAt } from '../../grid/costs.js';
import type { Unit } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { UnitCommitment } from '../units/commitment.js';

/** Which of several alike units runs matters far less than how many do. */
const MEMBER_WEIGHT = 0.01;

/**
 * Tells the search what to decide: how many units of each kind are online, and then which. Forbidding one unit only hands
 * its fraction to a twin, whereas a count over all of them moves the bound.
 */
export function addChains(problem: Problem, commitments: readonly UnitCommitment[]): void {
  const open = commitments.filter(
    ({ relaxed, online }) => !relaxed && online.some((column) => problem.lower[column] !== problem.upper[column]),
  );
  for (const group of groupAlike(open)) addKind(problem, group);
}

/** How many of these units are online. */
export interface Count {
  readonly members: readonly number[];
  readonly weight: number;
}

const knownCounts = new WeakMap<readonly Unit[], Count[]>();

/** The same counts as plain data, for the fast units and for the others, whichever of them are still open. */
export function countsOf(units: readonly Unit[]): readonly Count[] {
  const counts =
    knownCounts.get(units) ??
    [true, false]
      .flatMap((fast) => {
        const groups = groupAlike(units.flatMap((unit, index) => (unit.fast === fast ? [{ unit, index }] : [])));
        return [
          ...groups.flat().map(({ unit, index }) => ({ members: [index], weight: MEMBER_WEIGHT * unit.maxMw })),
          ...groups.map((group) => ({ members: group.map(({ index }) => index), weight: group[0].unit.maxMw })),
        ];
      })
      .sort((left, right) => right.weight - left.weight);
  knownCounts.set(units, counts);
  return counts;
}

function groupAlike<Item extends { readonly unit: Unit }>(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => areAlike(first.unit, item.unit));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

function addKind(problem: Problem, group: readonly UnitCommitment[]): void {
  const share = group.length > 1 ? MEMBER_WEIGHT : 1;
  for (const { online, unit } of group) problem.chains.push({ columns: online, weight: share * unit.maxMw });
  if (group.length === 1) return;
  const columns = group[0].online.map((_, hour) => {
    const members = group.map(({ online }) => online[hour]);
    const count = problem.addColumn(
      0,
      sumOf(members, (column) => problem.upper[column]),
    );
    if (count !== ZERO) problem.addRow(0, Sum.ofAll(members).add(count, -1), 0);
    return count;
  });
  problem.chains.push({ columns, weight: group[0].unit.maxMw });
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
