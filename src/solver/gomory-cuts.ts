import { findFractions } from './fractions.js';
import type { Problem } from './problem.js';
import type { LinearSolution, Relaxation } from './relaxation.js';
import { Sum } from './sum.js';

/** Of one cut. Dense rows slow every later iteration. */
const MOST_TERMS = 600;
/** Nearer to a whole number, the rounding is ill-conditioned. */
const LEAST_FRACTION = 0.02;
/** A term that can move the cut by less than this is replaced by its largest value. */
const NEGLIGIBLE = 1e-3;
/** Each cut gives up this much of its right side of 1, for rounding in its own arithmetic. */
const MARGIN = 1e-7;
/** Against that right side: the least violation that is worth a row, and the largest entry that is safe in one. */
const LEAST_DEPTH = 0.1;
const LARGEST_ENTRY = 1e4;
/** What cancelling terms leave behind. */
const ROUNDING = 1e-12;

/** `sign` times how far a row or a column lies above `bound`, and its coefficient in an equation. */
interface Distance {
  readonly isRow: boolean;
  readonly of: number;
  readonly sign: number;
  readonly bound: number;
  readonly size: number;
}

/**
 * Adds Gomory's mixed-integer cuts for the most important fractions of the relaxation's last solution. Each is
 * derived from the problem's own rows and bounds, and holds for any multipliers, however inexact. Returns whether any was.
 */
export function addGomoryCuts(
  problem: Problem,
  relaxation: Relaxation,
  { values }: LinearSolution,
  mostCuts: number,
): boolean {
  const isWhole = [...problem.integer];
  for (const { columns } of problem.chains) for (const column of columns) isWhole[column] = true;
  const cuts = findFractions(problem, values)
    .filter(({ value }) => Math.abs(value - Math.round(value)) > LEAST_FRACTION)
    .slice(0, mostCuts)
    .flatMap(({ column }) => gomoryCut(problem, isWhole, relaxation.combinationFor(column), values) ?? []);
  for (const cut of cuts) problem.addRow(0, cut, Infinity, 'cut');
  return cuts.length > 0;
}

/** A sum that is never negative in a solution. */
function gomoryCut(
  { lower, upper, rows }: Problem,
  isWhole: readonly boolean[],
  combination: ReturnType<Relaxation['combinationFor']>,
  values: Float64Array,
): Sum | undefined {
  // The equation is written in distances from the nearer bound, of rows and of columns, none of which is negative.
  const distances: Distance[] = [];
  let right = 0;
  const addDistance = (isRow: boolean, of: number, least: number, most: number, size: number): void => {
    const value = isRow ? rows.valueAt(of, values) : values[of];
    const sign = value - least <= most - value ? 1 : -1;
    const bound = sign > 0 ? least : most;
    right -= size * bound;
    if (least !== most) distances.push({ isRow, of, sign, bound, size: sign * size });
  };
  const terms = new Float64Array(values.length);
  for (const { row, multiple } of combination) {
    rows.addTo(terms, row, multiple);
    addDistance(true, row, rows.lower[row], rows.upper[row], -multiple);
  }
  for (let column = 0; column < terms.length; column++) {
    if (Math.abs(terms[column]) > ROUNDING) addDistance(false, column, lower[column], upper[column], terms[column]);
  }
  const fraction = right - Math.floor(right);
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION)) return undefined;

  terms.fill(0);
  const cut = new Sum(MARGIN - 1);
  for (const { isRow, of, sign, bound, size } of distances) {
    const part = size - Math.floor(size);
    const weight =
      !isRow && isWhole[of] && Number.isInteger(bound)
        ? Math.min(part / fraction, (1 - part) / (1 - fraction))
        : Math.max(size / fraction, -size / (1 - fraction));
    if (isRow) rows.addTo(terms, of, sign * weight);
    else terms[of] += sign * weight;
    cut.constant -= sign * weight * bound;
  }
  for (let column = 0; column < terms.length; column++) {
    const size = terms[column];
    if (size === 0) continue;
    if (Math.abs(size) * (upper[column] - lower[column]) >= NEGLIGIBLE) cut.add(column, size);
    else cut.constant += size * (size > 0 ? upper : lower)[column];
  }
  const isSteady = cut.coefficients.every((size) => Math.abs(size) < LARGEST_ENTRY);
  return isSteady && cut.columns.length <= MOST_TERMS && cut.valueAt(values) < -LEAST_DEPTH ? cut : undefined;
}
