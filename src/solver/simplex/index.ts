import { Bytes, bytes, Flags, flags, grown, IntList, Ints, ints, Reals, reals } from './arrays';
import { Kind, Model } from './model';
import { Part } from './part';
import { Ending } from './pivot';
import { startFromParts as startWholeFromParts } from './price-rounds';

// What `../kernel.ts` calls, and explains. An instance has one problem at a time, and arrays cross as addresses.

/** A status beside the moves of a variable outside the basis. */
const BASIC: i8 = 3;

/** The problem at hand, and the arrays through which the caller reads and writes. */
class Session {
  readonly values: Reals;
  readonly reducedCosts: Reals;
  byRow: Reals = reals();
  statuses: Bytes = bytes();
  edgeWeights: StaticArray<f32> = new StaticArray<f32>(0);
  solvedCount: i32 = 0;

  constructor(
    readonly model: Model,
    readonly whole: Part,
  ) {
    this.values = reals(model.cost.length);
    this.reducedCosts = reals(model.cost.length);
  }
}

let model!: Model;
let session!: Session;

export { freeAll } from './arrays';

export function allocate(byteCount: i32): Bytes {
  return bytes(byteCount);
}

export function setColumns(cost: Reals, lower: Reals, upper: Reals, isInteger: Flags): void {
  model = new Model(cost, lower, upper, isInteger);
}

export function addRows(
  kinds: Bytes,
  isShared: Flags,
  lower: Reals,
  upper: Reals,
  ends: Ints,
  index: Ints,
  value: Reals,
): void {
  model.addRows(kinds, isShared, lower, upper, ends, index, value);
}

export function begin(holdsLazy: bool): void {
  const columns = counting(model.cost.length);
  session = new Session(model, new Part(model, columns, columns.items, counting(model.rowCount)));
  if (holdsLazy) session.whole.hold(flags(model.rowCount).fill(true));
}

export function holdFrom(firstRow: i32): void {
  for (let row = firstRow; row < model.rowCount; row++) session.whole.simplex.addRow(row);
}

export function holdViolated(): bool {
  return session.whole.holdViolated(session.values);
}

export function dropSlackRows(cutsOnly: bool): bool {
  return session.whole.dropSlackRows(session.solvedCount, cutsOnly);
}

export function shiftCuts(heldCount: i32, by: f64): void {
  const program = session.whole.simplex.program;
  for (let row = 0; row < heldCount; row++) {
    if (model.kindOf(program.modelRows[row]) === Kind.Cut) program.upper[program.columnCount + row] += by;
  }
}

export function setBounds(column: i32, lower: f64, upper: f64): void {
  session.whole.simplex.program.setBounds(column, lower, upper);
}

export function narrow(column: i32, lower: f64, upper: f64): bool {
  return session.whole.simplex.program.narrow(column, lower, upper);
}

export function startFromParts(): void {
  startWholeFromParts(model, session.whole);
}

export function solve(accuracy: f64, cutoff: f64): Ending {
  session.solvedCount = session.whole.simplex.program.variableCount;
  return session.whole.simplex.solve(accuracy, cutoff);
}

export function iterations(): f64 {
  return f64(session.whole.simplex.iterations);
}

export function objective(): f64 {
  return session.whole.simplex.objective;
}

export function bound(): f64 {
  return session.whole.simplex.bound;
}

export function heldCount(): i32 {
  return session.whole.simplex.program.rowCount;
}

export function heldRows(): Ints {
  return session.whole.simplex.program.modelRows;
}

export function values(): Reals {
  session.whole.readValues(session.values);
  return session.values;
}

export function reducedCosts(): Reals {
  const simplex = session.whole.simplex;
  for (let column = 0; column < simplex.program.columnCount; column++) {
    session.reducedCosts[column] = simplex.reducedCosts[column] / simplex.program.scale[column];
  }
  return session.reducedCosts;
}

export function duals(): Reals {
  const program = session.whole.simplex.program;
  const duals = (session.byRow = grown(session.byRow, program.rowCount));
  for (let row = 0; row < program.rowCount; row++) {
    duals[row] = session.whole.simplex.prices[row] / program.scale[program.columnCount + row];
  }
  return duals;
}

export function combinationFor(column: i32): Reals {
  const simplex = session.whole.simplex;
  const scale = simplex.program.scale;
  const inverse = simplex.tableau.row;
  const multiples = (session.byRow = grown(session.byRow, simplex.program.rowCount).fill(0));
  if (!simplex.findInverseRow(column)) return multiples;
  for (let entry = 0; entry < inverse.count; entry++) {
    const slot = inverse.places[entry];
    const row = simplex.tableau.factor.rowAt[slot];
    multiples[row] = (inverse.values[slot] * scale[column]) / scale[simplex.program.columnCount + row];
  }
  return multiples;
}

export function statuses(): Bytes {
  return (session.statuses = grown(session.statuses, session.whole.simplex.program.variableCount));
}

export function edgeWeights(): StaticArray<f32> {
  return (session.edgeWeights = grown(session.edgeWeights, session.whole.simplex.program.variableCount));
}

export function saveBasis(): void {
  const tableau = session.whole.simplex.tableau;
  const saved = statuses();
  const weights = edgeWeights();
  for (let variable = 0, count = tableau.program.variableCount; variable < count; variable++) {
    saved[variable] = select(BASIC, tableau.nonbasicMove[variable], tableau.isBasic[variable]);
    weights[variable] = f32(tableau.edgeWeights[variable]);
  }
}

export function restoreBasis(savedCount: i32): void {
  const simplex = session.whole.simplex;
  const saved = statuses().fill(BASIC, savedCount);
  const weights = edgeWeights().fill(1, savedCount);
  for (let variable = 0, count = simplex.program.variableCount; variable < count; variable++) {
    const isBasic = saved[variable] === BASIC;
    simplex.setStatus(variable, isBasic, select(i8(0), saved[variable], isBasic), weights[variable]);
  }
  simplex.noteNewBasis();
}

function counting(count: i32): IntList {
  const list = new IntList();
  list.items = ints(count);
  for (let item = 0; item < count; item++) list.push(item);
  return list;
}
