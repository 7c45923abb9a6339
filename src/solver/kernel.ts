import type { Problem } from './problem.js';
import type { Column } from './sum.js';
import { instantiate, type Exports } from './wasm.js';

/** Where a solve can start from, by column and then by row. Rows that have joined since begin as basic. */
export interface Basis {
  readonly statuses: Int8Array;
  readonly edgeWeights: Float32Array;
}

export const STATUS = { atLower: 1, atUpper: -1, basic: 3 };

export interface Goal {
  /** The share of the objective by which the bound may fall short of it. At 0 the duals are exact. */
  readonly accuracy: number;
  /** The solve ends once its bound reaches this. */
  readonly cutoff: number;
}

export const EXACT: Goal = { accuracy: 0, cutoff: Infinity };

/** In the problem's own units. */
export interface Optimum {
  readonly objective: number;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  /** By row held. */
  readonly duals: Float64Array;
}

/** All but `failed` are certified. */
const ENDINGS = ['optimal', 'infeasible', 'cutoff', 'failed'] as const;

type Method = Exports<
  | ('freeAll' | 'allocate' | 'newModel' | 'addColumns' | 'addRows' | 'begin' | 'setBounds' | 'narrow')
  | ('holdFrom' | 'givenValues' | 'holdViolated' | 'dropSlackRows' | 'shiftCuts' | 'heldCount' | 'heldRows')
  | ('startFromParts' | 'solve' | 'iterations' | 'objective' | 'bound' | 'values' | 'reducedCosts' | 'duals')
  | ('statuses' | 'edgeWeights' | 'saveBasis' | 'restoreBasis')
>;

interface ArrayType<Array> {
  new (buffer: ArrayBuffer, address: number, length: number): Array;
  readonly BYTES_PER_ELEMENT: number;
}

/** Memory never shrinks, so an instance that has grown beyond this is not kept for the next problem. */
const MOST_KEPT_BYTES = 3e8;

const spares: Method[] = [];

/** The simplex method of `simplex/`, which runs as WebAssembly, on one problem. It solves with the rows that it _holds_. */
export class Kernel {
  private readonly wasm: Method = spares.pop() ?? instantiate();
  private columnCount = 0;
  private knownRows = 0;
  /** The last one saved or restored, while the method still has it. */
  private current: Basis | undefined;

  constructor(
    private readonly problem: Problem,
    holdsLazy: boolean,
  ) {
    this.wasm.newModel();
    this.writeNewColumns();
    this.writeNewRows();
    this.wasm.begin(Number(holdsLazy));
  }

  /** Hands its memory to the next one, which saves much time. It must not be used again. */
  release(): void {
    this.problem.columnsInUse = 0;
    this.wasm.freeAll();
    if (this.wasm.memory.buffer.byteLength <= MOST_KEPT_BYTES) spares.push(this.wasm);
  }

  get iterations(): number {
    return this.wasm.iterations();
  }

  /** Their positions in the problem. */
  get held(): Int32Array {
    return this.view(Int32Array, this.wasm.heldRows(), this.wasm.heldCount()).slice();
  }

  /** Takes in the columns, and holds the rows, that the problem has gained. Returns whether there were any. */
  holdNew(): boolean {
    const first = this.knownRows;
    if (first === this.problem.rows.length && this.columnCount === this.problem.cost.length) return false;
    this.writeNewColumns();
    this.writeNewRows();
    this.wasm.holdFrom(first);
    return true;
  }

  /** Holds the other rows that `values` violate. Returns whether there were any. */
  holdViolated(values: Float64Array): boolean {
    this.view(Float64Array, this.wasm.givenValues(), this.columnCount).set(values);
    return this.wasm.holdViolated() !== 0;
  }

  /** Lets go of the cuts, and unless `cutsOnly` of the lazy rows, that have not bound for so many solves. Returns whether any. */
  dropSlackRows(cutsOnly: boolean, idleSolves: number): boolean {
    const hasDropped = this.wasm.dropSlackRows(Number(cutsOnly), idleSolves) !== 0;
    if (hasDropped) this.current = undefined;
    return hasDropped;
  }

  /** Does the work with every cut that it holds moved out of the way. */
  withoutCuts<Result>(work: () => Result): Result {
    const count = this.wasm.heldCount();
    this.wasm.shiftCuts(count, 1);
    const result = work();
    this.wasm.shiftCuts(count, -1);
    return result;
  }

  setBounds(column: Column, lower: number, upper: number): void {
    this.wasm.setBounds(column, lower, upper);
  }

  /** False if that leaves the column no value. */
  narrow(column: Column, lower: number, upper: number): boolean {
    return this.wasm.narrow(column, lower, upper) !== 0;
  }

  /** Before the first solve: finds a basis for it by solving the problem's parts. */
  startFromParts(): void {
    this.wasm.startFromParts();
  }

  /** Unless it `perturbs` the costs at first, it is quicker on an easy problem, and may stall on a hard one. */
  solve({ accuracy, cutoff }: Goal, perturbs = true): (typeof ENDINGS)[number] {
    this.current = undefined;
    return ENDINGS[this.wasm.solve(accuracy, cutoff, Number(perturbs))];
  }

  /** After `optimal` or `cutoff`: no solution costs less. */
  get bound(): number {
    return this.wasm.bound();
  }

  /** After `optimal`. They are valid only until the kernel is next used. */
  peekValues(): Float64Array {
    return this.view(Float64Array, this.wasm.values(), this.columnCount);
  }

  /** After `optimal`. Short of an exact solve, the objective is the bound. */
  read({ accuracy }: Goal): Optimum {
    const { wasm, columnCount } = this;
    return {
      objective: accuracy > 0 ? wasm.bound() : wasm.objective(),
      values: this.peekValues().slice(),
      reducedCosts: this.view(Float64Array, wasm.reducedCosts(), columnCount).slice(),
      duals: this.view(Float64Array, wasm.duals(), wasm.heldCount()).slice(),
    };
  }

  save(): Basis {
    const { wasm } = this;
    const count = this.columnCount + this.knownRows;
    wasm.saveBasis();
    return (this.current = {
      statuses: this.view(Int8Array, wasm.statuses(), count).slice(),
      edgeWeights: this.view(Float32Array, wasm.edgeWeights(), count).slice(),
    });
  }

  restore(basis: Basis): void {
    if (basis === this.current) return;
    const { statuses, edgeWeights } = (this.current = basis);
    this.view(Int8Array, this.wasm.statuses(), statuses.length).set(statuses);
    this.view(Float32Array, this.wasm.edgeWeights(), statuses.length).set(edgeWeights);
    this.wasm.restoreBasis(statuses.length);
  }

  private writeNewColumns(): void {
    const { cost, lower, upper, integer } = this.problem;
    const first = this.columnCount;
    if (first === cost.length) return;
    const reals = [cost, lower, upper].map((numbers) => this.write(Float64Array, from(numbers, first)));
    this.wasm.addColumns(...reals, this.write(Int8Array, from(integer, first).map(Number)));
    this.problem.columnsInUse = this.columnCount = cost.length;
  }

  private writeNewRows(): void {
    const { kinds, shared, lower, upper, starts, columns, coefficients, termCount } = this.problem.rows;
    const first = this.knownRows;
    this.wasm.addRows(
      this.write(Int8Array, from(kinds, first)),
      this.write(Int8Array, from(shared, first)),
      this.write(Float64Array, from(lower, first)),
      this.write(Float64Array, from(upper, first)),
      this.write(Int32Array, from(starts, first + 1)),
      this.write(Int32Array, columns.subarray(starts[first], termCount)),
      this.write(Float64Array, coefficients.subarray(starts[first], termCount)),
    );
    this.knownRows = kinds.length;
  }

  private write(type: ArrayType<Int8Array | Int32Array | Float64Array>, numbers: ArrayLike<number>): number {
    const address = this.wasm.allocate(numbers.length * type.BYTES_PER_ELEMENT);
    this.view(type, address, numbers.length).set(numbers);
    return address;
  }

  /** Valid until the kernel next allocates. */
  private view<Array>(type: ArrayType<Array>, address: number, length: number): Array {
    return new type(this.wasm.memory.buffer, address >>> 0, length);
  }
}

function from<Item>(items: readonly Item[], first: number): readonly Item[] {
  return first > 0 ? items.slice(first) : items;
}
