import { isViolated, type Problem, type Row } from './problem.js';
import { Simplex, type Basis } from './simplex/simplex.js';
import { DOWN, UP } from './simplex/tableau.js';
import { Sum, type Column } from './sum.js';

/** A longer row ties too much together to belong to one part. */
const MOST_TERMS = 60;
/** Smaller pieces share a part, since each has a fixed cost. */
const LEAST_COLUMNS = 150;

interface Part {
  readonly columns: Column[];
  /** Each with its position in the whole problem. */
  waiting: { readonly row: Row; readonly index: number }[];
  readonly held: number[];
}

export function isLinking({ shared, sum }: Row): boolean {
  return shared || sum.columns.length > MOST_TERMS;
}

/**
 * The problem without its linking rows, which falls into one part for each unit or so. An iteration in a part costs a
 * tiny share of one in the whole.
 */
export class Parts {
  /** Of the last solve. */
  readonly values: Float64Array;
  private readonly parts: (Part & { readonly simplex: Simplex })[];
  /** The columns that are in no part's rows. */
  private readonly loose: Column[] = [];

  constructor(private readonly problem: Problem) {
    const count = problem.cost.length;
    this.values = new Float64Array(count);
    const roots = Int32Array.from(problem.cost.keys());
    const rootOf = (column: Column): Column => {
      while (roots[column] !== column) column = roots[column] = roots[roots[column]];
      return column;
    };
    const own = [...problem.rows.keys()].filter(
      (row) => !isLinking(problem.rows[row]) && problem.rows[row].sum.columns.length > 0,
    );
    const [isTied, sizes] = [new Uint8Array(count), new Int32Array(count)];
    for (const row of own) {
      const { columns } = problem.rows[row].sum;
      for (const column of columns) [roots[rootOf(column)], isTied[column]] = [rootOf(columns[0]), 1];
    }
    for (let column = 0; column < count; column++) sizes[rootOf(column)] += 1;

    const [parts, partOf, local] = [[] as Part[], new Map<Column, Part>(), new Int32Array(count)];
    let room = 0;
    for (let column = 0; column < count; column++) {
      const root = rootOf(column);
      if (!isTied[column]) {
        this.loose.push(column);
        continue;
      }
      if (!partOf.has(root)) {
        if (room <= 0) {
          parts.push({ columns: [], waiting: [], held: [] });
          room = LEAST_COLUMNS;
        }
        partOf.set(root, parts[parts.length - 1]);
        room -= sizes[root];
      }
      local[column] = (partOf.get(root)?.columns.push(column) ?? 0) - 1;
    }
    for (const index of own) {
      const { kind, lower, upper, sum } = problem.rows[index];
      const row = {
        kind,
        lower,
        upper,
        sum: new Sum(
          0,
          sum.columns.map((column) => local[column]),
          sum.coefficients,
        ),
        shared: false,
      };
      partOf.get(rootOf(sum.columns[0]))?.waiting.push({ row, index });
    }
    this.parts = parts.map((part) => {
      const [cost, lower, upper] = [problem.cost, problem.lower, problem.upper].map((all) =>
        part.columns.map((column) => all[column]),
      );
      const whole = { ...part, simplex: new Simplex({ cost, lower, upper, rows: part.waiting.map(({ row }) => row) }) };
      admit(whole, ({ kind }) => kind !== 'lazy');
      return whole;
    });
  }

  /** `costs` are scaled. Lazy rows that the values break are held from the next solve on. Returns whether there were any. */
  solve(costs: Float64Array): boolean {
    const { values, problem } = this;
    for (const column of this.loose) {
      const [near, far] =
        costs[column] < 0
          ? [problem.upper[column], problem.lower[column]]
          : [problem.lower[column], problem.upper[column]];
      values[column] = Number.isFinite(near) ? near : Number.isFinite(far) ? far : 0;
    }
    let hasGrown = false;
    for (const part of this.parts) {
      const { columns, simplex } = part;
      const own = new Float64Array(columns.length);
      for (let column = 0; column < own.length; column++) own[column] = costs[columns[column]];
      simplex.settle(own);
      const [solved, { scale }] = [simplex.values, simplex.program];
      const levels = new Float64Array(own.length);
      for (let column = 0; column < own.length; column++)
        values[columns[column]] = levels[column] = solved[column] * scale[column];
      hasGrown = admit(part, (row) => isViolated(row, levels)) || hasGrown;
    }
    return hasGrown;
  }

  /** The rows of the whole problem that the parts hold. */
  get held(): number[] {
    return this.parts.flatMap(({ held }) => held);
  }

  /** The parts' bases as one, for a simplex that has these positions for the problem's rows. Its other slacks are basic. */
  basis(positions: readonly number[], rowCount: number): Basis {
    const columnCount = this.values.length;
    const whole = {
      isBasic: new Uint8Array(columnCount + rowCount).fill(1, columnCount),
      nonbasicMove: new Int8Array(columnCount + rowCount),
      edgeWeights: new Float32Array(columnCount + rowCount).fill(1),
    };
    for (const column of this.loose)
      whole.nonbasicMove[column] = this.values[column] > this.problem.lower[column] ? DOWN : UP;
    for (const { columns, held, simplex } of this.parts) {
      const own = simplex.save();
      for (let variable = 0; variable < own.isBasic.length; variable++) {
        const place = columns[variable] ?? columnCount + positions[held[variable - columns.length]];
        whole.isBasic[place] = own.isBasic[variable];
        whole.nonbasicMove[place] = own.nonbasicMove[variable];
        whole.edgeWeights[place] = own.edgeWeights[variable];
      }
    }
    return whole;
  }
}

function admit(part: Part & { simplex: Simplex }, isWanted: (row: Row) => boolean): boolean {
  const wanted = new Set(part.waiting.filter(({ row }) => isWanted(row)));
  if (wanted.size === 0) return false;
  for (const { index } of wanted) part.held.push(index);
  part.waiting = part.waiting.filter((own) => !wanted.has(own));
  part.simplex.addRows([...wanted].map(({ row }) => row));
  return true;
}
