import { EXACT, Kernel } from './kernel.js';
import { grown } from './memory.js';
import type { Problem } from './problem.js';
import { byRow, type LinearSolution } from './relaxation.js';
import { boundThatProves } from './search-state.js';
import { proofOf, type Proof } from './search.js';
import type { Column } from './sum.js';

/** A column that must be whole, and is not. */
export interface Branch {
  readonly column: Column;
  readonly value: number;
}

/** A model that writes its rows, and some columns, only once a solution calls for them. */
export interface LazyModel {
  readonly problem: Problem;
  /** Adds rows that the values break. Without `all`, only the cheap kinds. */
  separate(values: Float64Array, all: boolean): void;
  /** It may be a column that is added for the purpose. */
  chooseBranch(values: Float64Array): Branch | undefined;
}

type Solution = Pick<LinearSolution, 'objective' | 'values' | 'dualOf'>;

/** Too much of something can be left unused, while too little must be made up for. */
const ROUND_UP_FROM = 0.1;

/**
 * Branch and bound for easy problems, with no cuts and no saved bases. The proof has a limit if the nodes ran out or a solve
 * failed. The columns `triedAtZero` are held there for a first solution, which then stays unless a cheaper one is needed.
 */
export function searchDepthFirst(
  model: LazyModel,
  gap: number,
  maxNodes: number,
  triedAtZero: readonly Column[] = [],
): { solution: Solution; proof: Proof } | undefined {
  const { problem } = model;
  const kernel = new Kernel(problem, true);
  const narrowed = new Map<Column, readonly [lower: number, upper: number]>();
  let best: Solution | undefined;
  let [nodes, sufficientBound] = [0, Infinity];

  /** Returns a bound on all solutions within the current bounds of the columns, or NaN. */
  const explore = (): number => {
    const isRoot = ++nodes === 1;
    if (nodes > maxNodes) return NaN;
    for (;;) {
      const ending = kernel.solve({ accuracy: 0, cutoff: sufficientBound }, false);
      if (ending === 'failed') return NaN;
      const bound = ending === 'infeasible' ? Infinity : kernel.bound;
      if (bound >= sufficientBound) return bound;
      const values = kernel.peekValues();
      model.separate(values, isRoot);
      if (kernel.holdNew()) continue;
      const branch = model.chooseBranch(values);
      if (branch) return split(branch, bound);
      if (!isRoot) model.separate(values, true);
      if (kernel.holdNew()) continue;
      keep();
      return bound;
    }
  };

  const split = ({ column, value }: Branch, bound: number): number => {
    kernel.holdNew();
    const [lower, upper] = narrowed.get(column) ?? [problem.lower[column], problem.upper[column]];
    const narrow = (least: number, most: number): void => {
      narrowed.set(column, [least, most]);
      kernel.setBounds(column, least, most);
    };
    const child = (up: boolean): number => {
      narrow(up ? Math.ceil(value) : lower, up ? upper : Math.floor(value));
      return Math.max(bound, explore());
    };
    const upFirst = value - Math.floor(value) > ROUND_UP_FROM;
    const first = child(upFirst);
    const second = Number.isNaN(first) || bound >= sufficientBound ? bound : child(!upFirst);
    narrow(lower, upper);
    return Math.min(first, second);
  };

  const keep = (): void => {
    const { objective, values, duals } = kernel.read(EXACT);
    if (best && objective >= best.objective) return;
    best = { objective, values, dualOf: byRow(kernel.held, duals) };
    sufficientBound = boundThatProves(objective, gap);
  };

  try {
    if (triedAtZero.length > 0) {
      for (const column of triedAtZero) kernel.setBounds(column, problem.lower[column], problem.lower[column]);
      explore();
      for (const column of triedAtZero) kernel.setBounds(column, problem.lower[column], problem.upper[column]);
      nodes = 0;
    }
    const bound = explore();
    if (!best) return undefined;
    // The columns that were added after it count as zero.
    const solution = { ...best, values: grown(best.values, problem.cost.length) };
    return { solution, proof: proofOf(best.objective, Number.isNaN(bound) ? -Infinity : bound, gap, 'nodes') };
  } finally {
    kernel.release();
  }
}
