import { Factor } from './factor.js';
import { grown } from './lists.js';
import type { Program } from './program.js';
import { Vector } from './vector.js';

/** The direction in which a nonbasic variable can move. One that is basic or fixed has 0. */
export const UP = 1;
export const DOWN = -1;
export const FREE = 2;

export const PRIMAL_TOLERANCE = 1e-9;
export const DUAL_TOLERANCE = 1e-7;
/** Stands in for a bound that a variable lacks, until the variable enters the basis. */
const FAR = 1e4;

/** A basis, with the values and reduced costs that go with it. Arrays are by variable. */
export class Tableau {
  isBasic = new Uint8Array(0);
  nonbasicMove = new Int8Array(0);
  values = new Float64Array(0);
  /** The costs in use, which may be perturbed and shifted. */
  costs = new Float64Array(0);
  reduced = new Float64Array(0);
  /** Of a basic variable: the squared norm of its row of the inverse. */
  edgeWeights = new Float64Array(0);
  /** At `costs`. */
  objective = 0;
  readonly row = new Vector();
  readonly column = new Vector();
  readonly spare = new Vector();
  readonly factor: Factor;
  /** The square of how far a basic variable lies beyond its bounds, and a list with all for which that is not 0. */
  private infeasibility = new Float64Array(0);
  private infeasibleList = new Int32Array(0);
  private isListed = new Uint8Array(0);
  private listedCount = 0;

  constructor(readonly program: Program) {
    this.factor = new Factor(program, [this.row, this.column, this.spare]);
    this.allow(program.scale.length);
  }

  allow(count: number): void {
    this.isBasic = grown(this.isBasic, count);
    this.nonbasicMove = grown(this.nonbasicMove, count);
    this.values = grown(this.values, count);
    this.costs = grown(this.costs, count);
    this.reduced = grown(this.reduced, count);
    this.edgeWeights = grown(this.edgeWeights, count);
    this.infeasibility = grown(this.infeasibility, count);
    this.infeasibleList = grown(this.infeasibleList, count);
    this.isListed = grown(this.isListed, count);
  }

  computeReducedCosts(): void {
    const { factor, costs, reduced, spare } = this;
    const { columnCount, variableCount } = this.program;
    const { start, length, index, value } = this.program.rows;
    const { inverses, variableAt, rowAt, slotCount } = factor;
    for (let slot = 0; slot < slotCount; slot++) {
      if (inverses[slot] !== 0 && costs[variableAt[slot]] !== 0) spare.add(slot, costs[variableAt[slot]]);
    }
    factor.btran(spare);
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
    const { isBasic, nonbasicMove, values, costs, reduced, spare, factor } = this;
    const { lower, upper, variableCount } = this.program;
    let objective = 0;
    for (let variable = 0; variable < variableCount; variable++) {
      if (isBasic[variable]) continue;
      const least = lower[variable];
      const most = upper[variable];
      const cost = reduced[variable];
      let move = 0;
      let value = least;
      if (least !== most) {
        move = cost > DUAL_TOLERANCE ? UP : cost < -DUAL_TOLERANCE ? DOWN : nonbasicMove[variable] === DOWN ? DOWN : UP;
        value = move === UP ? least : most;
        if (!Number.isFinite(value)) {
          const other = move === UP ? most : least;
          value = Number.isFinite(other) ? other : 0;
          if (Math.abs(cost) > mostShift) {
            value -= move * FAR;
          } else {
            costs[variable] -= cost;
            reduced[variable] = 0;
            move = Number.isFinite(other) ? -move : FREE;
          }
        }
      }
      nonbasicMove[variable] = move;
      values[variable] = value;
      if (value === 0) continue;
      objective += costs[variable] * value;
      this.addColumn(spare, variable, -value);
    }
    factor.ftran(spare);
    this.isListed.fill(0);
    this.listedCount = 0;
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
      this.infeasibility[variable] = 0;
      return;
    }
    this.infeasibility[variable] = beyond * beyond;
    if (this.isListed[variable]) return;
    this.isListed[variable] = 1;
    this.infeasibleList[this.listedCount++] = variable;
  }

  /** By dual steepest edge (Forrest and Goldfarb). -1 if every basic variable is within its bounds. */
  chooseLeaving(): number {
    const { infeasibleList, isListed, infeasibility, edgeWeights } = this;
    let count = this.listedCount;
    let leaving = -1;
    let best = 0;
    for (let entry = 0; entry < count; entry++) {
      const variable = infeasibleList[entry];
      if (infeasibility[variable] === 0) {
        isListed[variable] = 0;
        infeasibleList[entry--] = infeasibleList[--count];
      } else if (infeasibility[variable] > best * edgeWeights[variable]) {
        best = infeasibility[variable] / edgeWeights[variable];
        leaving = variable;
      }
    }
    this.listedCount = count;
    return leaving;
  }
}
