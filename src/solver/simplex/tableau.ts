import { Factor } from './factor.js';
import { grown } from './lists.js';
import type { Program } from './program.js';
import { Vector } from './vector.js';

/** The way in which a variable outside the basis can move. One that is basic or fixed has 0. */
export const UP = 1;
export const DOWN = -1;
export const EITHER = 2;

export const PRIMAL_TOLERANCE = 1e-9;
export const DUAL_TOLERANCE = 1e-7;
/** Stands in for a bound that a variable lacks, until the variable enters the basis. */
const FAR = 1e4;

/** A basis, with the values and reduced costs that go with it. Arrays are by variable. */
export class Tableau {
  isBasic = new Uint8Array(0);
  ways = new Int8Array(0);
  values = new Float64Array(0);
  /** The costs in use, which may be perturbed and shifted. */
  costs = new Float64Array(0);
  reduced = new Float64Array(0);
  /** Of a basic variable: the squared norm of its row of the inverse. */
  weights = new Float64Array(0);
  /** At `costs`. */
  objective = 0;
  readonly row = new Vector();
  readonly column = new Vector();
  readonly spare = new Vector();
  readonly factor: Factor;
  /** The square of how far a basic variable lies beyond its bounds, and a list with all for which that is not 0. */
  private excess = new Float64Array(0);
  private suspects = new Int32Array(0);
  private isSuspect = new Uint8Array(0);
  private suspectCount = 0;

  constructor(readonly program: Program) {
    this.factor = new Factor(program, [this.row, this.column, this.spare]);
    this.allow(program.scale.length);
  }

  allow(count: number): void {
    this.isBasic = grown(this.isBasic, count);
    this.ways = grown(this.ways, count);
    this.values = grown(this.values, count);
    this.costs = grown(this.costs, count);
    this.reduced = grown(this.reduced, count);
    this.weights = grown(this.weights, count);
    this.excess = grown(this.excess, count);
    this.suspects = grown(this.suspects, count);
    this.isSuspect = grown(this.isSuspect, count);
  }

  computeReducedCosts(): void {
    const { factor, costs, reduced, spare } = this;
    const { columnCount, variableCount } = this.program;
    const { start, length, index, value } = this.program.rows;
    const { inverses, variableAt, rowAt, slotCount } = factor;
    for (let slot = 0; slot < slotCount; slot++) {
      if (inverses[slot] !== 0 && costs[variableAt[slot]] !== 0) spare.add(slot, costs[variableAt[slot]]);
    }
    factor.solveTransposed(spare);
    reduced.set(costs.subarray(0, variableCount));
    for (let entry = 0; entry < spare.count; entry++) {
      const price = spare.values[spare.places[entry]];
      const row = rowAt[spare.places[entry]];
      reduced[columnCount + row] -= price;
      for (let at = start[row], end = at + length[row]; at < end; at++) reduced[index[at]] -= price * value[at];
    }
    spare.clear();
    for (let slot = 0; slot < slotCount; slot++) if (inverses[slot] !== 0) reduced[variableAt[slot]] = 0;
  }

  /**
   * Puts every variable outside the basis at the bound that its reduced cost asks for, which makes any basis dual
   * feasible, and solves for the rest. Where that bound is lacking, a cost up to `mostShift` is shifted instead.
   */
  computeValues(mostShift: number): void {
    const { isBasic, ways, values, costs, reduced, spare, factor } = this;
    const { lower, upper, variableCount } = this.program;
    let objective = 0;
    for (let variable = 0; variable < variableCount; variable++) {
      if (isBasic[variable]) continue;
      const least = lower[variable];
      const most = upper[variable];
      const cost = reduced[variable];
      let way = 0;
      let value = least;
      if (least !== most) {
        way = cost > DUAL_TOLERANCE ? UP : cost < -DUAL_TOLERANCE ? DOWN : ways[variable] === DOWN ? DOWN : UP;
        value = way === UP ? least : most;
        if (!Number.isFinite(value)) {
          const other = way === UP ? most : least;
          value = Number.isFinite(other) ? other : 0;
          if (Math.abs(cost) > mostShift) {
            value -= way * FAR;
          } else {
            costs[variable] -= cost;
            reduced[variable] = 0;
            way = Number.isFinite(other) ? -way : EITHER;
          }
        }
      }
      ways[variable] = way;
      values[variable] = value;
      if (value === 0) continue;
      objective += costs[variable] * value;
      this.addColumn(spare, variable, -value);
    }
    factor.solve(spare);
    this.isSuspect.fill(0);
    this.suspectCount = 0;
    const { inverses, variableAt, slotCount } = factor;
    const solved = spare.values;
    for (let slot = 0; slot < slotCount; slot++) {
      if (inverses[slot] === 0) continue;
      this.setBasicValue(variableAt[slot], solved[slot]);
      objective += costs[variableAt[slot]] * solved[slot];
    }
    spare.clear();
    this.objective = objective;
  }

  addColumn(vector: Vector, variable: number, multiple: number): void {
    const { slotOfRow } = this.factor;
    const { columnCount, columns } = this.program;
    if (variable >= columnCount) return vector.add(slotOfRow[variable - columnCount], multiple);
    const { index, value } = columns;
    for (let at = columns.start[variable], end = at + columns.length[variable]; at < end; at++) {
      vector.add(slotOfRow[index[at]], multiple * value[at]);
    }
  }

  /** Takes a multiple of a solved column from the basic variables. */
  step({ values: solved, places, count }: Vector, multiple: number): void {
    const { values } = this;
    const { variableAt } = this.factor;
    for (let entry = 0; entry < count; entry++) {
      const variable = variableAt[places[entry]];
      this.setBasicValue(variable, values[variable] - multiple * solved[places[entry]]);
    }
  }

  setBasicValue(variable: number, value: number): void {
    this.values[variable] = value;
    const below = this.program.lower[variable] - value;
    const beyond = below > 0 ? below : value - this.program.upper[variable];
    if (beyond <= PRIMAL_TOLERANCE) {
      this.excess[variable] = 0;
      return;
    }
    this.excess[variable] = beyond * beyond;
    if (this.isSuspect[variable]) return;
    this.isSuspect[variable] = 1;
    this.suspects[this.suspectCount++] = variable;
  }

  /** By dual steepest edge (Forrest and Goldfarb). -1 if every basic variable is within its bounds. */
  chooseLeaving(): number {
    const { suspects, isSuspect, excess, weights } = this;
    let count = this.suspectCount;
    let leaving = -1;
    let best = 0;
    for (let entry = 0; entry < count; entry++) {
      const variable = suspects[entry];
      if (excess[variable] === 0) {
        isSuspect[variable] = 0;
        suspects[entry--] = suspects[--count];
      } else if (excess[variable] > best * weights[variable]) {
        best = excess[variable] / weights[variable];
        leaving = variable;
      }
    }
    this.suspectCount = count;
    return leaving;
  }
}
