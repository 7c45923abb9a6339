import type { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { PLANT_NOISE_MW } from '../../grid/tolerances.js';

/** In each hour, only one of two opposite flows may run. Both at once would burn a surplus in their losses. */
export function keepApart(problem: Problem, ones: readonly Column[], others: readonly Column[]): void {
  const isOne = ones.map((one, hour) => {
    const column = problem.addColumn(0, 1, 0, true);
    const [oneMw, otherMw] = [problem.upper[one], problem.upper[others[hour]]];
    problem.atMost(Sum.of(one).add(column, -oneMw), 0);
    problem.atMost(Sum.of(others[hour]).add(column, otherMw), otherMw);
    return column;
  });
  problem.chains.push({ columns: isOne, weight: Math.max(...others.map((column) => problem.upper[column])) / 10 });
  problem.roundings.push((values) =>
    isOne.forEach((column, hour) => {
      const [oneRuns, otherRuns] = [values[ones[hour]] > PLANT_NOISE_MW, values[others[hour]] > PLANT_NOISE_MW];
      if (!(oneRuns && otherRuns)) values[column] = oneRuns ? 1 : otherRuns ? 0 : Math.round(values[column]);
    }),
  );
}
