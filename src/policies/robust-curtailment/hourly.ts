import { sumOf } from '../../grid/arrays.js';
import { Problem } from '../../solver/problem.js';
import type { Search } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import type { Bottleneck } from './bottlenecks.js';
import { deviations, fittingCases, stretchOf, type BudgetSet, type HourCase, type Pattern } from './budget-set.js';
import { ACCEPTED_VIOLATION_MWH, type Subproblem, type WorstCase } from './subproblem.js';

type Failure = HourCase & { readonly mwh: number };

/** The worst vertex of a subproblem whose hours are apart. */
export function worstByHour(
  set: BudgetSet,
  patterns: readonly Pattern[],
  { solveAt, violationsMwh, bottleneckIn }: Subproblem,
  exactSearch: Search,
): WorstCase {
  const tryAll = (fullest: boolean): (Failure & { bottleneck: Bottleneck })[] =>
    patterns
      .filter((pattern) => fullest === (deviations(pattern) === Math.min(set.spaceBudget, set.bands.length)))
      .flatMap((pattern) => {
        const solution = solveAt(violationsMwh.map(() => pattern));
        return violationsMwh.flatMap((violationMwh, hour) => {
          const mwh = violationMwh.valueAt(solution.values);
          return mwh > ACCEPTED_VIOLATION_MWH / 100
            ? [{ hour, pattern, mwh, bottleneck: bottleneckIn(solution, hour) }]
            : [];
        });
      });
  // A pattern with budget to spare lies between two without, so it cannot fail if none of those does.
  const failing = tryAll(true);
  const failures = failing.length > 0 ? [...failing, ...tryAll(false)] : [];
  return { ...worstGroup(set, failures, exactSearch), bottlenecks: failures.map(({ bottleneck }) => bottleneck) };
}

/** Of the patterns that fail in single hours, those that fit into one vertex and add up to most. */
export function worstGroup(set: BudgetSet, failures: readonly Failure[], exactSearch: Search): WorstCase {
  const worstFirst = failures.toSorted(
    (left, right) => right.mwh - left.mwh || deviations(left.pattern) - deviations(right.pattern),
  );
  const eachHoursWorst = fittingCases({ ...set, timeBudget: Infinity }, worstFirst);
  const isAffordable = fittingCases(set, eachHoursWorst).length === eachHoursWorst.length;
  const { group, isExact } = isAffordable
    ? { group: eachHoursWorst, isExact: true }
    : chooseWithinBudget(set, failures, exactSearch);
  return {
    violationMwh: sumOf(group, ({ mwh }) => mwh),
    isExact,
    hours: [...eachHoursWorst, ...group],
    groups: [group.map(stretchOf)],
  };
}

function chooseWithinBudget(
  set: BudgetSet,
  failures: readonly Failure[],
  exactSearch: Search,
): { group: Failure[]; isExact: boolean } {
  const problem = new Problem();
  const columns = failures.map(({ mwh }) => problem.addColumn(0, 1, -mwh, true));
  const countOf = (counts: (failure: Failure) => boolean): Sum =>
    Sum.ofAll(columns.filter((_, index) => counts(failures[index])));
  for (const hour of new Set(failures.map((failure) => failure.hour)))
    problem.atMost(
      countOf((failure) => failure.hour === hour),
      1,
    );
  set.bands.forEach((_, farm) =>
    problem.atMost(
      countOf(({ pattern }) => pattern[farm] !== 0),
      set.timeBudget,
    ),
  );
  for (const column of columns) problem.chains.push({ columns: [column], weight: 1 });
  const { solution, proof } = exactSearch(problem);
  return { group: failures.filter((_, index) => solution.values[columns[index]] > 0.5), isExact: !proof.limit };
}
