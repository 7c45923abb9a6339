import { Bytes, bytes, copy, Flags, flags, grown, Ints, ints, Reals, reals, zero } from './arrays';
import { Factor, mostUpdatesFor } from './factor';
import { Program } from './program';
import { Vector } from './vector';

/** The direction in which a nonbasic variable can move. One that is basic or fixed has 0. */
export const UP: i8 = 1;
export const DOWN: i8 = -1;
export const FREE: i8 = 2;

export const PRIMAL_TOLERANCE = 1e-9;
export const DUAL_TOLERANCE = 1e-7;
/** Stands in for a bound that a variable lacks, until the variable enters the basis. */
const FAR = 1e4;

/** A basis, with the values and reduced costs that go with it. Arrays are by variable. */
export class Tableau {
  isBasic: Flags = flags();
  nonbasicMove: Bytes = bytes();
  values: Reals = reals();
  /** The costs in use, which may be perturbed and shifted. */
  costs: Reals = reals();
  reduced: Reals = reals();
  /** Of a basic variable: the squared norm of its row of the inverse. */
  edgeWeights: Reals = reals();
  /** At `costs`. */
  objective: f64 = 0;
  readonly row: Vector = new Vector();
  readonly column: Vector = new Vector();
  readonly spare: Vector = new Vector();
  readonly factor: Factor;
  /** The square of how far a basic variable lies beyond its bounds, and a list with all for which that is not 0. */
  private infeasibility: Reals = reals();
  private infeasibleList: Ints = ints();
  private isListed: Flags = flags();
  private listedCount: i32 = 0;

  constructor(readonly program: Program) {
    this.factor = new Factor(program);
    this.allow(program.scale.length);
  }

  allow(count: i32): void {
    if (count <= this.values.length) return;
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

  /** False if the basis is singular. */
  factorise(): bool {
    const size = this.program.rowCount + mostUpdatesFor(this.program.rowCount);
    this.row.allow(size);
    this.column.allow(size);
    this.spare.allow(size);
    return this.factor.build(this.isBasic, this.program.rowCount);
  }

  /** Makes a singular basis regular. Any basis will do as a start, once its costs and values are computed. */
  repair(): void {
    this.factor.repair(this.isBasic);
    for (let variable = 0; variable < this.program.variableCount; variable++) {
      if (this.isBasic[variable]) this.nonbasicMove[variable] = 0;
      this.edgeWeights[variable] = 1;
    }
  }

  computeReducedCosts(): void {
    const factor = this.factor;
    const spare = this.spare;
    const reduced = this.reduced;
    for (let slot = 0; slot < factor.slotCount; slot++) {
      const cost = this.costs[factor.variableAt[slot]];
      if (cost !== 0 && factor.inverses[slot] !== 0) spare.add(slot, cost);
    }
    factor.btran(spare);
    copy(this.costs, this.program.variableCount, reduced);
    for (let entry = 0; entry < spare.count; entry++) {
      const price = spare.values[spare.places[entry]];
      const row = factor.rowAt[spare.places[entry]];
      reduced[this.program.columnCount + row] -= price;
      this.program.rows.addTo(reduced, row, -price);
    }
    spare.clear();
    for (let slot = 0; slot < factor.slotCount; slot++) {
      if (factor.inverses[slot] !== 0) reduced[factor.variableAt[slot]] = 0;
    }
  }

  /** Places every variable outside the basis, which makes any basis dual feasible, and solves for the rest. */
  computeValues(mostShift: f64): void {
    const factor = this.factor;
    const spare = this.spare;
    const count = this.program.variableCount;
    let objective: f64 = 0;
    for (let variable = 0; variable < count; variable++) {
      if (this.isBasic[variable]) continue;
      const value = this.place(variable, mostShift);
      this.values[variable] = value;
      if (value === 0) continue;
      objective += this.costs[variable] * value;
      this.addColumn(spare, variable, -value);
    }
    factor.ftran(spare);
    zero(this.isListed, this.isListed.length);
    this.listedCount = 0;
    for (let slot = 0; slot < factor.slotCount; slot++) {
      if (factor.inverses[slot] === 0) continue;
      this.setBasicValue(factor.variableAt[slot], spare.values[slot]);
      objective += this.costs[factor.variableAt[slot]] * spare.values[slot];
    }
    spare.clear();
    this.objective = objective;
  }

  /** At the bound that its reduced cost asks for. Where that bound is lacking, a cost up to `mostShift` is shifted instead. */
  @inline private place(variable: i32, mostShift: f64): f64 {
    const least = this.program.lower[variable];
    const most = this.program.upper[variable];
    const cost = this.reduced[variable];
    let move: i8 = 0;
    let value = least;
    if (least !== most) {
      move = cost > DUAL_TOLERANCE ? UP : cost < -DUAL_TOLERANCE || this.nonbasicMove[variable] === DOWN ? DOWN : UP;
      if (move === DOWN) value = most;
      if (!isFinite(value)) {
        const other = move === UP ? most : least;
        value = isFinite(other) ? other : 0;
        if (abs(cost) > mostShift) {
          value -= f64(move) * FAR;
        } else {
          this.costs[variable] -= cost;
          this.reduced[variable] = 0;
          move = isFinite(other) ? -move : FREE;
        }
      }
    }
    this.nonbasicMove[variable] = move;
    return value;
  }

  addColumn(vector: Vector, variable: i32, multiple: f64): void {
    const slotOfRow = this.factor.slotOfRow;
    const columns = this.program.columns;
    if (variable >= this.program.columnCount) {
      vector.add(slotOfRow[variable - this.program.columnCount], multiple);
      return;
    }
    for (let at = columns.start[variable], end = columns.end(variable); at < end; at++) {
      vector.add(slotOfRow[columns.index[at]], multiple * columns.value[at]);
    }
  }

  /** Takes a multiple of a solved column from the basic variables. */
  step(solved: Vector, multiple: f64): void {
    const variableAt = this.factor.variableAt;
    for (let entry = 0, count = solved.count; entry < count; entry++) {
      const slot = solved.places[entry];
      const variable = variableAt[slot];
      this.setBasicValue(variable, this.values[variable] - multiple * solved.values[slot]);
    }
  }

  @inline setBasicValue(variable: i32, value: f64): void {
    this.values[variable] = value;
    const below = this.program.lower[variable] - value;
    const beyond = below > 0 ? below : value - this.program.upper[variable];
    if (beyond <= PRIMAL_TOLERANCE) {
      this.infeasibility[variable] = 0;
    } else {
      this.infeasibility[variable] = beyond * beyond;
      if (!this.isListed[variable]) this.infeasibleList[this.listedCount++] = variable;
      this.isListed[variable] = true;
    }
  }

  /** By dual steepest edge (Forrest and Goldfarb). -1 if every basic variable is within its bounds. */
  chooseLeaving(): i32 {
    const list = this.infeasibleList;
    const infeasibility = this.infeasibility;
    const edgeWeights = this.edgeWeights;
    let count = this.listedCount;
    let leaving = -1;
    let best: f64 = 0;
    for (let entry = 0; entry < count; entry++) {
      const variable = list[entry];
      if (infeasibility[variable] === 0) {
        this.isListed[variable] = false;
        list[entry--] = list[--count];
      } else if (infeasibility[variable] > best * edgeWeights[variable]) {
        best = infeasibility[variable] / edgeWeights[variable];
        leaving = variable;
      }
    }
    this.listedCount = count;
    return leaving;
  }
}
