import { SolverError } from './errors.js';
import { statusOf, withModel, type Highs } from './highs.js';
import { Problem } from './problem.js';
import { Sum, type Column } from './sum.js';

/** Columns that only shared rows tie to the rest, as a problem of their own. */
export interface Block {
  readonly columns: readonly Column[];
  readonly problem: Problem;
}

export function findBlocks(whole: Problem): Block[] {
  const own = whole.rows.list().filter((row) => !row.shared && row.sum.columns.length > 0);
  const roots = whole.cost.map((_, column) => column);
  const rootOf = (column: Column): Column => {
    while (roots[column] !== column) column = roots[column] = roots[roots[column]];
    return column;
  };
  for (const { sum } of own) for (const column of sum.columns) roots[rootOf(column)] = rootOf(sum.columns[0]);

  // Parts without integer columns are many and small, and one solve does for them all.
  const isInteger = new Set(whole.cost.flatMap((_, column) => (whole.integer[column] ? [rootOf(column)] : [])));
  const blocks = new Map<Column, { columns: Column[]; problem: Problem }>([
    [-1, { columns: [], problem: new Problem() }],
  ]);
  const blockOf = (column: Column): { columns: Column[]; problem: Problem } => {
    const key = isInteger.has(rootOf(column)) ? rootOf(column) : -1;
    const block = blocks.get(key) ?? { columns: [], problem: new Problem() };
    blocks.set(key, block);
    return block;
  };
  const local = whole.cost.map((_, column) => {
    const { columns, problem } = blockOf(column);
    columns.push(column);
    const added = problem.addColumn(0, 1, 0, whole.integer[column]);
    [problem.lower[added], problem.upper[added]] = [whole.lower[column], whole.upper[column]];
    return added;
  });
  for (const { lower, upper, sum } of own) {
    const terms = sum.columns.reduce(
      (mapped, column, term) => mapped.add(local[column], sum.coefficients[term]),
      new Sum(),
    );
    blockOf(sum.columns[0]).problem.addRow(lower, terms, upper);
  }
  return [...blocks.values()];
}

/** `costs` are by column of the whole, and `values` follow the block's columns. */
export function solveBlock(
  highs: Highs,
  { columns, problem }: Block,
  costs: Float64Array,
): { bound: number; values: Float64Array } {
  const offset = problem.cost.length - columns.length;
  columns.forEach((column, index) => (problem.cost[offset + index] = costs[column]));
  const integer = problem.integer.includes(true);

  return withModel(highs, problem, { integer, options: { mip_rel_gap: 1e-4 } }, (model) => {
    model.run();
    const status = statusOf(highs, model);
    if (status !== 'optimal') throw new SolverError(`the solver ended a part of a problem with status "${status}"`);
    const bound = integer ? Number(model.info.get('mip_dual_bound')) : model.getObjectiveValue();
    return { bound, values: model.getSolution().colValue.slice(offset) };
  });
}
