import { Problem } from './problem.js';
import { Sum, type Column } from './sum.js';

/** A column of a linear problem that someone else sets: to `base`, plus each step whose switch is on. */
export interface Parameter {
  readonly column: Column;
  readonly base: number;
  readonly steps: readonly number[];
}

/**
 * The problem of choosing switches so that a linear problem's optimum is largest. The inner problem is replaced by its
 * dual, and each product of a switch and a price is made linear; `mostPrice` must bound what one unit of any parameter
 * can move the optimum. The result is a minimisation, of minus the optimum, to which the caller adds its own rows.
 */
export function worstCaseProblem(
  inner: Problem,
  parameters: readonly Parameter[],
  mostPrice: number,
): { problem: Problem; switches: Column[][] } {
  const problem = new Problem();
  /** The price of `lower <= something <= upper`, with its part of the dual objective. */
  const addPrice = (lower: number, upper: number): Sum => {
    if (lower === upper) return Sum.of(problem.addColumn(-Infinity, Infinity, -lower));
    const price = new Sum();
    if (lower > -Infinity) price.add(problem.addColumn(0, Infinity, -lower));
    if (upper < Infinity) price.add(problem.addColumn(0, Infinity, upper), -1);
    return price;
  };
  const charges = inner.cost.map(() => new Sum());
  for (const { lower, upper, sum } of inner.rows.list()) {
    const price = addPrice(lower, upper);
    sum.columns.forEach((column, term) => charges[column].addSum(price, sum.coefficients[term]));
  }

  const switches = parameters.map(({ column, base, steps }) => {
    const price = problem.addColumn(-mostPrice, mostPrice, -base);
    charges[column].add(price);
    return steps.map((step) => {
      const isOn = problem.addColumn(0, step === 0 ? 0 : 1, 0, true);
      if (step === 0) return isOn;
      // The gain is maximised, so only its upper limits are needed.
      const gain = problem.addColumn(-mostPrice, mostPrice, -Math.abs(step));
      problem.atMost(Sum.of(gain).add(isOn, -mostPrice), 0);
      problem.atMost(Sum.of(gain).add(price, -Math.sign(step)).add(isOn, mostPrice), mostPrice);
      problem.chains.push({ columns: [isOn], weight: Math.abs(step) });
      return isOn;
    });
  });
  const isParameter = new Set(parameters.map(({ column }) => column));
  charges.forEach((charge, column) => {
    if (!isParameter.has(column)) charge.addSum(addPrice(inner.lower[column], inner.upper[column]));
    problem.addRow(inner.cost[column], charge, inner.cost[column]);
  });
  return { problem, switches };
}
