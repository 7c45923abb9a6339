import { ONE, ZERO, type Builder, type Chain, type Problem, type Separator } from '../problem.js';
import type { Column, Sum } from '../sum.js';
import type { CompactProgram, Variable } from './program.js';

/** Stands in for the missing upper bound of a column that has a cost, since the program needs one. */
const CAP = 1e6;

/** Writes into a compact program what could be written into a `Problem`. It holds every row at once, whatever its kind. */
export class CompactBuilder implements Builder {
  readonly chains: Chain[];
  readonly roundings: Problem['roundings'];
  private readonly separators: Separator[] = [];
  private readonly capped: Column[] = [];
  private weight = 1;

  /** The program must be empty. It begins as a copy of `first`, whose columns keep their numbers. */
  constructor(
    readonly program: CompactProgram,
    first: Problem,
  ) {
    ({ chains: this.chains, roundings: this.roundings } = first);
    first.cost.forEach((cost, column) => this.addCapped(first.lower[column], first.upper[column], cost));
    for (const { lower, sum, upper } of first.rows.list()) this.addRow(lower, sum, upper);
  }

  get lower(): Float64Array {
    return this.program.lower;
  }

  get upper(): Float64Array {
    return this.program.upper;
  }

  addColumn(lower: number, upper: number, cost = 0): Column {
    return lower === 0 && upper === 0 ? ZERO : this.addCapped(lower, upper, this.weight * cost);
  }

  addCost({ constant, columns, coefficients }: Sum, weight = 1): void {
    const factor = this.weight * weight;
    this.program.addFixedCost(factor * constant);
    for (let term = 0; term < columns.length; term++) this.program.addCost(columns[term], factor * coefficients[term]);
  }

  weighing<Built>(weight: number, build: () => Built): Built {
    const outer = this.weight;
    this.weight *= weight;
    const built = build();
    this.weight = outer;
    return built;
  }

  addRow(lower: number, sum: Sum, upper: number): Variable {
    this.write(sum);
    return this.program.endRow(lower, upper);
  }

  atMost(sum: Sum, upper: number): void {
    this.addRow(-Infinity, sum, upper);
  }

  /** Adds to the row under construction. */
  write({ constant, columns, coefficients }: Sum): void {
    const { program } = this;
    program.constant(constant);
    for (let term = 0; term < columns.length; term++) {
      if (columns[term] === ONE) program.constant(coefficients[term]);
      else if (columns[term] !== ZERO) program.term(columns[term], coefficients[term]);
    }
  }

  addSeparator(separator: Separator): void {
    this.separators.push(separator);
  }

  /** Has the separators add the rows that the current values break, and says whether there were any. */
  separate(): boolean {
    const known = this.program.count;
    for (const separator of this.separators) separator(this.program.value);
    return this.program.count > known;
  }

  /** Whether a bound that the problem does not have may have shaped this solution. */
  isAtCap(values: Float64Array): boolean {
    return this.capped.some((column) => values[column] > CAP / 2);
  }

  private addCapped(lower: number, upper: number, cost: number): Column {
    if (upper < Infinity || cost <= 0) return this.program.addColumn(lower, upper, cost);
    const column = this.program.addColumn(lower, CAP, cost);
    this.capped.push(column);
    return column;
  }
}
