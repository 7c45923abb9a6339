import { findBlocks, solveBlock, type Block } from './blocks.js';
import { InfeasibleError } from './errors.js';
import { loadHighs, type Highs } from './highs.js';
import type { Problem } from './problem.js';
import type { Row } from './rows.js';
import { scaleOf, SearchState } from './search-state.js';
import { Relaxation } from './relaxation.js';
import { tightenedRoot } from './root.js';
import { createSearch, proofOf, restingOn, type Search } from './search.js';
import { allowedGap, type SearchSettings } from './settings.js';
import { isHurried } from './deadline.js';

const SWEEPS = 6;
/** Yan and others' M and r (eq. 33). */
const STEP_DECAY = { scale: 20, power: 0.1 };
/** The first step is sized to gain this share of the objective. */
const FIRST_GAIN = 0.001;

/**
 * Surrogate Lagrangian relaxation (Yan and others, eq. 26 to 33). The shared rows are priced, starting from the linear
 * relaxation's duals, and the prices move after each block's solve. Columns that never changed are then fixed, and the
 * ordinary search settles the rest. The bound is the dual function's or the relaxation's, which hold for the whole
 * problem.
 */
export async function createSurrogateSearch(settings: SearchSettings): Promise<Search> {
  const [highs, finish] = [await loadHighs(), await createSearch({ ...settings, gap: settings.gap / 2 })];
  return (problem) => {
    const root = tightenedRoot(
      new SearchState(problem, new Relaxation(highs, problem), settings.gap, settings.timeLimitSeconds),
    );
    if (!root) throw new InfeasibleError('no schedule meets all the constraints');
    // A row that only counts columns for the search's sake restricts nothing.
    const counts = new Set(
      problem.chains.flatMap(({ columns }) => columns.filter((column) => !problem.integer[column])),
    );
    const priced = problem.rows
      .list()
      .flatMap((row, index) =>
        row.shared && !row.sum.columns.some((column) => counts.has(column))
          ? [{ row, price: allowed(row, root.dualOf(index)) }]
          : [],
      );
    const relaxed = new Lagrangian(highs, problem, priced);
    const bound = Math.max(root.objective, relaxed.ascend(root.objective));

    for (const { columns } of problem.chains) {
      for (const column of columns.filter((other) => problem.integer[other] && !relaxed.changed.has(other))) {
        const value = Math.round(relaxed.values[column]);
        if (Math.abs(value - root.values[column]) < 1e-6) problem.lower[column] = problem.upper[column] = value;
      }
    }
    const { solution, proof } = finish(problem);
    return {
      solution,
      proof: restingOn([proof], proofOf(proof.objective, bound, allowedGap(settings, proof.objective), proof.limit)),
    };
  };
}

class Lagrangian {
  readonly values: Float64Array;
  /** The integer columns that have had both values. */
  readonly changed = new Set<number>();
  private readonly blocks: Block[];

  constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
    private readonly priced: { readonly row: Row; price: number }[],
  ) {
    this.values = new Float64Array(problem.cost.length);
    this.blocks = findBlocks(problem);
  }

  /** Returns the best bound. */
  ascend(nearOptimum: number): number {
    const first = this.dualValue();
    this.changed.clear();
    let stepLength: number | undefined;
    for (let turn = 0, step = 1; turn < SWEEPS * this.blocks.length && !isHurried(); turn++) {
      // Eq. 30: the prices move only if the surrogate value has fallen.
      if (this.solve(this.blocks[turn % this.blocks.length], this.costs()).gain <= 1e-9 && step > 1) continue;
      const slopes = this.priced.map(({ row, price }) => slopeOf(row, price, row.sum.valueAt(this.values)));
      const norm = Math.sqrt(slopes.reduce((sum, slope) => sum + slope ** 2, 0));
      if (norm < 1e-9) break;
      // Eq. 31 to 33.
      const decay = 1 - 1 / (STEP_DECAY.scale * step ** (1 - 1 / step ** STEP_DECAY.power));
      const length = (stepLength =
        stepLength === undefined ? (FIRST_GAIN * scaleOf(nearOptimum)) / norm : decay * stepLength);
      this.priced.forEach(
        (entry, index) => (entry.price = allowed(entry.row, entry.price + (length * slopes[index]) / norm)),
      );
      step += 1;
    }
    return Math.max(first, this.dualValue());
  }

  /** Eq. 27: every block at the same prices. */
  private dualValue(): number {
    const costs = this.costs();
    const constant = this.priced.reduce(
      (sum, { row, price }) => sum + (price === 0 ? 0 : price * (price > 0 ? row.lower : row.upper)),
      0,
    );
    return this.blocks.reduce((sum, block) => sum + this.solve(block, costs).bound, constant);
  }

  private solve(block: Block, costs: Float64Array): { bound: number; gain: number } {
    const { bound, values } = solveBlock(this.highs, block, costs);
    let gain = 0;
    block.columns.forEach((column, index) => {
      gain += costs[column] * (this.values[column] - values[index]);
      if (Math.abs(this.values[column] - values[index]) > 0.5) this.changed.add(column);
      this.values[column] = values[index];
    });
    return { bound, gain };
  }

  private costs(): Float64Array {
    const costs = Float64Array.from(this.problem.cost);
    for (const {
      row: { sum },
      price,
    } of this.priced) {
      if (price !== 0) sum.columns.forEach((column, term) => (costs[column] -= price * sum.coefficients[term]));
    }
    return costs;
  }
}

/** A side that the row lacks cannot be priced. */
function allowed({ lower, upper }: Row, price: number): number {
  return (price > 0 ? lower : upper) ** 2 === Infinity ? 0 : price;
}

function slopeOf({ lower, upper }: Row, price: number, value: number): number {
  if (price !== 0) return (price > 0 ? lower : upper) - value;
  return Math.min(upper, Math.max(lower, value)) - value;
}
