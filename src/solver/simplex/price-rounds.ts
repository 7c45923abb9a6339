import { copy, flags, Reals, reals } from './arrays';
import { Model, VIOLATION } from './model';
import { Part } from './part';
import { isLinking, Parts } from './parts';
import { Simplex } from './simplex';
import { UP } from './tableau';

// With a balance in the basis, every iteration touches the whole problem. So the balances are first replaced by prices,
// which rounds of solving the parts bring near their duals, and the few wide iterations that are left start from there.
// No result rests on it.

const ROUNDS = 14;
/** A price's step, after a move the same way as the last, and after a turn (Riedmiller and Braun's Rprop). */
const LONGER = 1.2;
const SHORTER = 0.5;
/** A balance has at least this many columns with a cost. */
const LEAST_OFFERS = 12;

class Balance {
  private step: f64;
  private lastDirection: f64 = 0;

  constructor(
    private readonly row: i32,
    private price: f64,
  ) {
    this.step = abs(price) / 4;
  }

  charge(model: Model, scale: Reals, costs: Reals): void {
    const rows = model.rows;
    for (let at = rows.start[this.row], end = rows.end(this.row); at < end; at++) {
      costs[rows.index[at]] -= this.price * rows.value[at] * scale[rows.index[at]];
    }
  }

  adjust(model: Model, values: Reals): void {
    const direction = Math.sign(model.rowLower[this.row] - model.rows.dot(this.row, values));
    const hasTurned = direction * this.lastDirection < 0;
    this.step *= hasTurned ? SHORTER : direction === this.lastDirection ? LONGER : 1;
    this.lastDirection = hasTurned ? 0 : direction;
    this.price += direction * this.step;
  }
}

/** Gives the whole a first basis, if it has any balance. */
export function startFromParts(model: Model, whole: Part): void {
  const balances = findBalances(model);
  if (balances.length === 0) return;
  const simplex = whole.simplex;
  const parts = new Parts(model);
  const costs = reals(model.columnCount);
  for (let round = 1; round <= ROUNDS; round++) {
    copy(simplex.perturbed, costs.length, costs);
    for (let next = 0; next < balances.length; next++) balances[next].charge(model, simplex.program.scale, costs);
    parts.solve(costs);
    for (let next = 0; next < balances.length; next++) balances[next].adjust(model, parts.values);
  }
  parts.handTo(whole);
  discourageBlocked(model, simplex, parts.values, costs);
  simplex.settle(costs);
}

/**
 * Many columns cost nothing, such as the reserve that each unit holds, and the method would try them in an arbitrary
 * order. Those that a row of their own part blocks, as with a unit that is off, are perturbed more so as to come last.
 */
function discourageBlocked(model: Model, simplex: Simplex, values: Reals, costs: Reals): void {
  const rows = model.rows;
  const isBlocked = flags(costs.length);
  for (let row = 0; row < model.rowCount; row++) {
    if (isLinking(model, row)) continue;
    const level = rows.dot(row, values);
    const isFull = level > model.rowUpper[row] - VIOLATION;
    const isEmpty = level < model.rowLower[row] + VIOLATION;
    for (let at = rows.start[row]; at < rows.end(row); at++) {
      if (rows.value[at] > 0 ? isFull : isEmpty) isBlocked[rows.index[at]] = true;
    }
  }
  for (let column = 0; column < costs.length; column++) {
    const isIdle = model.cost[column] === 0 && simplex.tableau.nonbasicMove[column] === UP;
    if (!isIdle || !isBlocked[column] || model.upper[column] === Infinity) continue;
    const more = simplex.perturbed[column] * simplex.program.scale[column];
    costs[column] += more;
    simplex.perturbed[column] += more;
  }
}

/**
 * Only equations get a price, since theirs changes no optimum once they are back. The first is the lower quartile of
 * what the columns cost for each unit that they give to the row.
 */
function findBalances(model: Model): Balance[] {
  const rows = model.rows;
  const balances: Balance[] = [];
  const rates: f64[] = [];
  for (let row = 0; row < model.rowCount; row++) {
    if (!isLinking(model, row) || model.rowLower[row] !== model.rowUpper[row]) continue;
    rates.length = 0;
    for (let at = rows.start[row]; at < rows.end(row); at++) {
      const rate = model.cost[rows.index[at]] / rows.value[at];
      if (rate > 0 && !model.isInteger[rows.index[at]]) rates.push(rate);
    }
    if (rates.length >= LEAST_OFFERS) balances.push(new Balance(row, rates.sort()[rates.length >> 2]));
  }
  return balances;
}
