import { Bytes, bytes, Flags, flags, grown, IntList, Ints, ints, Reals, reals } from './arrays';
import { Kind, Model } from './model';
import { Part } from './part';
import { Ending } from './pivot';
import { startFromParts as startWholeFromParts } from './price-rounds';

// What `../kernel.ts` calls, and explains. An instance has one problem at a time, and arrays cross as addresses.

/** A status beside the moves of a variable outside the basis. */
const BASIC: i8 = 3;
/** Rows that add one entry to this many would make most columns move, which costs more than laying all out afresh. */
const BULK = 8;

/** The problem at hand, and the arrays through which the caller reads and writes. */
class Workspace {
  values: Reals = reals();
  reducedCosts: Reals = reals();
  duals: Reals = reals();
  statuses: Bytes = bytes();
  edgeWeights: StaticArray<f32> = new StaticArray<f32>(0);
  isBinding: Flags = flags();

  constructor(readonly whole: Part) {}
}

let model!: Model;
let workspace!: Workspace;

export { freeAll } from './arrays';

export function allocate(byteCount: i32): Bytes {
  return bytes(byteCount);
}

export function newModel(): void {
  model = new Model();
}

export function addColumns(cost: Reals, lower: Reals, upper: Reals, isInteger: Flags): void {
  model.addColumns(cost, lower, upper, isInteger);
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
  const columns = counting(model.columnCount);
  workspace = new Workspace(new Part(model, columns, columns.items, counting(model.rowCount)));
  if (holdsLazy) workspace.whole.hold(flags(model.rowCount).fill(true));
}

export function holdFrom(firstRow: i32): void {
  const simplex = workspace.whole.simplex;
  if (model.columnCount > simplex.program.columnCount)
    simplex.addColumns(model.columnCount - simplex.program.columnCount);
  if (firstRow === model.rowCount) return;
  const isBulk = model.rows.used - model.rows.start[firstRow] > simplex.program.rows.used / BULK;
  for (let row = firstRow; row < model.rowCount; row++) simplex.addRow(row, !isBulk);
  if (isBulk) simplex.program.rebuildColumns();
}

export function givenValues(): Reals {
  return (workspace.values = grown(workspace.values, model.columnCount));
}

export function holdViolated(): bool {
  return workspace.whole.holdViolated(workspace.values);
}

export function dropSlackRows(cutsOnly: bool, idleSolves: i32): bool {
  return workspace.whole.dropSlackRows(cutsOnly, idleSolves);
}

export function shiftCuts(heldCount: i32, by: f64): void {
  const program = workspace.whole.simplex.program;
  for (let row = 0; row < heldCount; row++) {
    if (model.kindOf(program.modelRows[row]) === Kind.Cut) program.upper[program.columnCount + row] += by;
  }
}

export function setBounds(column: i32, lower: f64, upper: f64): void {
  workspace.whole.simplex.program.setBounds(column, lower, upper);
}

export function narrow(column: i32, lower: f64, upper: f64): bool {
  return workspace.whole.simplex.program.narrow(column, lower, upper);
}

export function startFromParts(): void {
  startWholeFromParts(model, workspace.whole);
}

export function solve(accuracy: f64, cutoff: f64, perturbs: bool): Ending {
  const ending = workspace.whole.simplex.solve(accuracy, cutoff, perturbs);
  workspace.whole.ageRows();
  return ending;
}

export function iterations(): f64 {
  return f64(workspace.whole.simplex.iterations);
}

export function objective(): f64 {
  return workspace.whole.simplex.objective;
}

export function bound(): f64 {
  return workspace.whole.simplex.bound;
}

export function heldCount(): i32 {
  return workspace.whole.simplex.program.rowCount;
}

export function heldRows(): Ints {
  return workspace.whole.simplex.program.modelRows;
}

export function values(): Reals {
  workspace.whole.readValues(givenValues());
  return workspace.values;
}

export function reducedCosts(): Reals {
  const simplex = workspace.whole.simplex;
  workspace.reducedCosts = grown(workspace.reducedCosts, model.columnCount);
  for (let column = 0; column < simplex.program.columnCount; column++) {
    workspace.reducedCosts[column] = simplex.reducedCosts[column] / simplex.program.scale[column];
  }
  return workspace.reducedCosts;
}

export function duals(): Reals {
  const program = workspace.whole.simplex.program;
  const duals = (workspace.duals = grown(workspace.duals, program.rowCount));
  for (let row = 0; row < program.rowCount; row++) {
    duals[row] = workspace.whole.simplex.prices[row] / program.scale[program.columnCount + row];
  }
  return duals;
}

export function statuses(): Bytes {
  return (workspace.statuses = grown(workspace.statuses, model.columnCount + model.rowCount));
}

export function edgeWeights(): StaticArray<f32> {
  return (workspace.edgeWeights = grown(workspace.edgeWeights, model.columnCount + model.rowCount));
}

export function saveBasis(): void {
  const tableau = workspace.whole.simplex.tableau;
  const program = tableau.program;
  const saved = statuses().fill(BASIC, program.columnCount);
  const weights = edgeWeights().fill(1, program.columnCount);
  for (let variable = 0, count = program.variableCount; variable < count; variable++) {
    const place = program.placeInModel(variable);
    saved[place] = select(BASIC, tableau.nonbasicMove[variable], tableau.isBasic[variable]);
    weights[place] = f32(tableau.edgeWeights[variable]);
  }
}

export function restoreBasis(savedCount: i32): void {
  const simplex = workspace.whole.simplex;
  const program = simplex.program;
  const saved = statuses().fill(BASIC, savedCount);
  const weights = edgeWeights().fill(1, savedCount);
  const isBinding = (workspace.isBinding = grown(workspace.isBinding, model.rowCount));
  for (let row = 0; row < model.rowCount; row++) isBinding[row] = saved[program.columnCount + row] !== BASIC;
  workspace.whole.hold(isBinding);
  for (let variable = 0, count = program.variableCount; variable < count; variable++) {
    const place = program.placeInModel(variable);
    const isBasic = saved[place] === BASIC;
    simplex.setStatus(variable, isBasic, select(i8(0), saved[place], isBasic), weights[place]);
  }
  simplex.noteNewBasis();
}

function counting(count: i32): IntList {
  const list = new IntList();
  list.items = ints(count);
  for (let item = 0; item < count; item++) list.push(item);
  return list;
}
