import { uses } from './aids.js';
import { findFractions, heldAtNearest, rounded, type Fraction } from './fractions.js';
import { scaleOf, type SearchState } from './search-state.js';
import type { LinearSolution } from './relaxation.js';
import type { Problem, Restriction } from './problem.js';
import { WHOLE } from './tolerances.js';

/** Too much of something can be left unused, while too little must be made up for, so rounding leans upwards. */
const ROUND_UP_FROM = 0.3;
/** A step that costs more than this share of the wanted gap is tried the other way too. */
const DEAR_STEP = 0.1;
/** A step that costs less than this share of a dear one doubles the batch. */
const CHEAP_STEP = 0.25;
const LEAST_GAP = 1e-4;
/**
 * A step that costs this many dear ones either way is a dead end, where earlier roundings down keep out the cheap remedy.
 * Those within `reach` places are then taken back, if that spares the share `spared` of its cost, a few times at most.
 */
const DEAD_END = { dearSteps: 2, reach: 2, spared: 0.3, retries: 2 };

interface Step extends Restriction {
  /** In its chain. One without is never taken back. */
  readonly place?: number;
}

interface Position {
  readonly restrictions: readonly Step[];
  readonly solution: LinearSolution | undefined;
}

/**
 * Looks for a solution by rounding the most important fraction and solving again, until none is left. While steps
 * come cheap, ever more fractions are rounded at once. If it `isCoarse`, it rounds whole stretches of integer columns,
 * the longest first, which takes far fewer steps. Returns what the steps cost, by position in the chains.
 */
export function dive(
  state: SearchState,
  restrictions: readonly Step[],
  start: LinearSolution,
  isCoarse = false,
): number[] {
  const { problem, relaxation } = state;
  const solveAt = (at: readonly Step[], from: LinearSolution, cutoff = Infinity): Position => {
    relaxation.restoreBasis(from.basis);
    return { restrictions: at, solution: relaxation.solveOnce(at, state.goal(cutoff)) };
  };
  const upFrom = isCoarse ? 0.5 : ROUND_UP_FROM;
  const leansUp = ({ value }: Fraction): boolean => value - Math.floor(value) > upFrom;
  const stepsOf = (fraction: Fraction, up: boolean): Step[] =>
    (isCoarse ? fraction.stretch : [fraction.column]).map((column) => stepOf({ ...fraction, column }, up));
  const retries: number[] = [];
  const retry = (taken: readonly Step[], from: LinearSolution, fraction: Fraction): Position | undefined => {
    const { place } = fraction;
    const kept = taken.filter(
      (step) => step.upper === Infinity || !(Math.abs((step.place ?? NaN) - place) <= DEAD_END.reach),
    );
    retries[place] = (retries[place] ?? 0) + 1;
    if (kept.length === taken.length || retries[place] > DEAD_END.retries) return undefined;
    const up = solveAt([...kept, stepOf(fraction, true)], from);
    const down = solveAt([...kept, rounded(fraction, false)], from, costOf(up));
    return costOf(down) < costOf(up) ? down : up;
  };
  let position: Position = { restrictions, solution: start };
  let batchSize = 1;
  const losses: number[] = [];
  for (;;) {
    const { restrictions: taken, solution } = position;
    if (!solution || solution.objective >= state.objective) break;
    if (state.best && state.secondsLeft <= 0) break;
    const fractions = findFractions(problem, solution.values);
    if (fractions.length === 0) {
      if (solution.complete) {
        state.offer(solution.values, taken);
        break;
      }
      position = solveAt(taken, solution);
      continue;
    }
    if (state.secondsLeft <= 0) {
      // Any solution will do now, and more online seldom breaks a row.
      const hurried = solveAt(
        [...taken, ...fractions.filter(({ column }) => problem.integer[column]).map((own) => rounded(own, true))],
        solution,
      );
      if (hurried.solution && hurried.restrictions.length > taken.length) {
        position = hurried;
        continue;
      }
    }
    const dearLoss = DEAR_STEP * Math.max(LEAST_GAP, state.wantedGap) * scaleOf(solution.objective);
    const dear = solution.objective + dearLoss;
    const batch = (isCoarse ? longestFirst(problem, fractions) : fractions).slice(0, batchSize);
    const steps = batch.flatMap((fraction) => stepsOf(fraction, leansUp(fraction)));
    position = solveAt([...taken, ...steps], solution, batch.length > 1 ? dear : Infinity);
    if (costOf(position) <= dear) {
      if (costOf(position) - solution.objective < CHEAP_STEP * dearLoss) batchSize = 2 * batch.length;
    } else if (batch.length > 1) {
      position = { restrictions: taken, solution };
      batchSize = Math.ceil(batch.length / 4);
    } else {
      const first = position;
      const other = solveAt([...taken, ...stepsOf(batch[0], !leansUp(batch[0]))], solution, costOf(first));
      if (costOf(other) < costOf(first)) position = other;
      const loss = costOf(position) - solution.objective;
      const isDeadEnd = loss > DEAD_END.dearSteps * dearLoss && uses('dead ends');
      const freed = isDeadEnd ? retry(taken, solution, batch[0]) : undefined;
      if (freed && costOf(freed) - solution.objective < (1 - DEAD_END.spared) * loss) position = freed;
    }
    for (const { place } of position.solution ? batch : [])
      losses[place] = (losses[place] ?? 0) + (costOf(position) - solution.objective) / batch.length;
  }
  return Array.from(losses, (loss) => loss ?? 0);
}

/** Steps that hold the chains which are whole in a solution, so that no rounding makes new fractions in them (Berthold). */
export function keepingWhole({ chains, integer, rows }: Problem, { values }: LinearSolution): Step[] {
  // The solution may still break some rows of a chain's own.
  const isUnsettled = new Uint8Array(values.length);
  rows.shared.forEach((isShared, row) => {
    const level = isShared ? NaN : rows.valueAt(row, values);
    if (level < rows.lower[row] - WHOLE || level > rows.upper[row] + WHOLE)
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) isUnsettled[rows.columns[at]] = 1;
  });
  return chains
    .filter(({ columns }) =>
      columns.every((column) => !isUnsettled[column] && Math.abs(values[column] - Math.round(values[column])) <= WHOLE),
    )
    .flatMap(({ columns }) => columns.filter((column) => integer[column]))
    .map((column) => heldAtNearest(values, column));
}

/** Without the counts, which are whole once their members are. */
function longestFirst({ integer }: Problem, fractions: readonly Fraction[]): Fraction[] {
  const own = fractions.filter(({ column }) => integer[column]);
  return (own.length > 0 ? own : fractions).toSorted((left, right) => right.stretch.length - left.stretch.length);
}

function stepOf(fraction: Fraction, up: boolean): Step {
  return { ...rounded(fraction, up), place: fraction.place };
}

function costOf({ solution }: Position): number {
  return solution?.objective ?? Infinity;
}
