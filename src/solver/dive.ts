import { findFractions, rounded, type Fraction } from './fractions.js';
import { scaleOf, type Progress } from './progress.js';
import type { LinearSolution, Restriction } from './relaxation.js';

/** Too much of something can be left unused, while too little must be made up for, so rounding leans upwards. */
const ROUND_UP_FROM = 0.3;
/** A step that costs more than this share of the wanted gap is tried the other way too. */
const DEAR_STEP = 0.1;
/** A step that costs less than this share of a dear one doubles the batch. */
const CHEAP_STEP = 0.25;
/** A step that costs this many dear ones either way is put down to earlier steps, of which a few are reversed in turn. */
const TRAP = 3;
const REVERSALS = 4;
const LEAST_GAP = 1e-4;

interface Position {
  readonly restrictions: readonly Restriction[];
  readonly solution: LinearSolution | undefined;
}

/**
 * Looks for a solution by rounding the most important fraction and solving again, until none is left. While steps
 * come cheap, ever more fractions are rounded at once. Returns what the steps cost, by position in the chains.
 */
export function dive(progress: Progress, restrictions: readonly Restriction[], start: LinearSolution): number[] {
  const { problem, relaxation } = progress;
  const solveAt = (at: readonly Restriction[], from: LinearSolution, cutoff = Infinity): Position => {
    relaxation.restoreBasis(from.basis);
    return { restrictions: at, solution: relaxation.solveOnce(at, progress.goal(cutoff)) };
  };
  const reversed = new Set<number>();

  /**
   * Rounding down hands a small need from one column to the next, until none is left that can meet it cheaply. The
   * reduced costs then point at the steps that are in the way.
   */
  const escape = (trapped: Position, from: LinearSolution, loss: number): Position => {
    const { solution } = trapped;
    if (!solution) return trapped;
    const regret = ({ column, lower }: Restriction): number =>
      (lower === -Infinity ? -1 : 1) * solution.reducedCosts[column];
    const blamed = trapped.restrictions
      .slice(restrictions.length)
      .filter((step) => regret(step) > loss / 2 && !reversed.has(step.column))
      .filter(
        ({ column, lower, upper }) => Math.abs(solution.values[column] - (lower === -Infinity ? upper : lower)) < 0.5,
      );
    const rest = trapped.restrictions.filter((step) => !blamed.includes(step));
    let best = trapped;
    const last = trapped.restrictions.at(-1);
    for (const step of blamed.filter((other) => other !== last).slice(0, REVERSALS)) {
      const other = solveAt([...rest, opposite(step)], from, costOf(best));
      if (costOf(other) < costOf(best)) best = other;
    }
    if (best !== trapped) reversed.add(best.restrictions[rest.length].column);
    return best;
  };

  let position: Position = { restrictions, solution: start };
  let batchSize = 1;
  const losses: number[] = [];
  while (position.solution && position.solution.objective < progress.objective) {
    if (progress.best && progress.secondsLeft <= 0) break;
    const { restrictions: taken, solution } = position;
    const fractions = findFractions(problem, solution.values);
    if (fractions.length === 0) {
      if (solution.complete) {
        progress.offer(solution.values, taken);
        break;
      }
      position = solveAt(taken, solution);
      continue;
    }
    const dearLoss = DEAR_STEP * Math.max(LEAST_GAP, progress.wantedGap) * scaleOf(solution.objective);
    const dear = solution.objective + dearLoss;
    const batch = fractions.slice(0, batchSize);
    const steps = batch.map((fraction) => rounded(fraction, leansUp(fraction)));
    position = solveAt([...taken, ...steps], solution, batch.length > 1 ? dear : Infinity);
    if (costOf(position) <= dear) {
      if (costOf(position) - solution.objective < CHEAP_STEP * dearLoss) batchSize = 2 * batch.length;
    } else if (batch.length > 1) {
      position = { restrictions: taken, solution };
      batchSize = Math.ceil(batch.length / 4);
    } else {
      const first = position;
      const other = solveAt([...taken, opposite(steps[0])], solution, costOf(first));
      if (costOf(other) < costOf(first)) position = other;
      const loss = costOf(position) - solution.objective;
      if (loss > TRAP * dearLoss) {
        const way = escape(first, solution, loss);
        if (costOf(way) < costOf(position)) position = way;
      }
    }
    for (const { chain, column } of position.solution ? batch : []) {
      const place = chain.columns.indexOf(column);
      losses[place] = (losses[place] ?? 0) + (costOf(position) - solution.objective) / batch.length;
    }
  }
  return Array.from(losses, (loss) => loss ?? 0);
}

function opposite({ column, lower, upper }: Restriction): Restriction {
  return lower === -Infinity
    ? { column, lower: upper + 1, upper: Infinity }
    : { column, lower: -Infinity, upper: lower - 1 };
}

function leansUp({ value }: Fraction): boolean {
  return value - Math.floor(value) > ROUND_UP_FROM;
}

function costOf({ solution }: Position): number {
  return solution?.objective ?? Infinity;
}
