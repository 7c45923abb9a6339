import { findFractions } from './fractions.js';
import type { Problem } from './problem.js';
import type { LinearSolution, Relaxation } from './relaxation.js';
import { Sum, type Column } from './sum.js';

const MOST_CUTS = 20;
const MOST_TERMS = 600;
/** Nearer to a whole number, the rounding is ill-conditioned. */
const LEAST_FRACTION = 0.02;
/** A term that can move the cut by less than this is replaced by its largest value. */
const NEGLIGIBLE = 1e-3;
/** Each cut gives up this much of its right side of 1, for rounding in its own arithmetic. */
const MARGIN = 1e-7;

/**
 * Adds Gomory's mixed-integer cuts for the most important fractions of the relaxation's last solution. Each is
 * derived from the problem's own rows and bounds, and holds for any multipliers, however inexact. Returns whether any was.
 */
export function addGomoryCuts(problem: Problem, relaxation: Relaxation, { values }: LinearSolution): boolean {
  const isWhole = [...problem.integer];
  for (const { columns } of problem.chains) for (const column of columns) isWhole[column] = true;
  const cuts = findFractions(problem, values)
    .filter(({ value }) => Math.abs(value - Math.round(value)) > LEAST_FRACTION)
    .slice(0, MOST_CUTS)
    .flatMap(({ column }) => gomoryCut(problem, isWhole, relaxation.combinationFor(column), values) ?? []);
  for (const cut of cuts) problem.addRow(0, cut, Infinity, 'cut');
  return cuts.length > 0;
}

/** A sum that is never negative in a solution. */
function gomoryCut(
  { lower, upper }: Problem,
  isWhole: readonly boolean[],
  combination: ReturnType<Relaxation['combinationFor']>,
  values: Float64Array,
): Sum | undefined {
  // The equation is written in distances from the nearer bound, of columns and of rows, none of which is negative.
  const distances: { sum: Sum; size: number; isWhole: boolean }[] = [];
  let right = 0;
  const addDistance = (sum: Sum, least: number, most: number, size: number, whole: boolean): void => {
    const value = sum.valueAt(values);
    const [sign, bound] = value - least <= most - value ? [1, least] : [-1, most];
    right -= size * bound;
    if (least === most) return;
    const distance = new Sum(-sign * bound).addSum(sum, sign);
    distances.push({ sum: distance, size: sign * size, isWhole: whole && Number.isInteger(bound) });
  };
  const equation = new Map<Column, number>();
  for (const { row, multiple } of combination) {
    accumulate(equation, row.sum, multiple);
    addDistance(row.sum, row.lower, row.upper, -multiple, false);
  }
  for (const [column, size] of equation) {
    if (Math.abs(size) > 1e-12) addDistance(Sum.of(column), lower[column], upper[column], size, isWhole[column]);
  }
  const fraction = right - Math.floor(right);
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION)) return undefined;

  const terms = new Map<Column, number>();
  const cut = new Sum(MARGIN - 1);
  for (const { sum, size, isWhole: whole } of distances) {
    const part = size - Math.floor(size);
    const weight = whole
      ? Math.min(part / fraction, (1 - part) / (1 - fraction))
      : Math.max(size / fraction, -size / (1 - fraction));
    accumulate(terms, sum, weight);
    cut.constant += weight * sum.constant;
  }
  for (const [column, size] of terms) {
    if (size === 0) continue;
    if (Math.abs(size) * (upper[column] - lower[column]) >= NEGLIGIBLE) cut.add(column, size);
    else cut.constant += size * (size > 0 ? upper : lower)[column];
  }
  const isSteady = cut.coefficients.every((size) => Math.abs(size) < 1e4);
  return isSteady && cut.columns.length <= MOST_TERMS && cut.valueAt(values) < -0.1 ? cut : undefined;
}

function accumulate(terms: Map<Column, number>, { columns, coefficients }: Sum, multiple: number): void {
  columns.forEach((column, term) => terms.set(column, (terms.get(column) ?? 0) + multiple * coefficients[term]));
}
