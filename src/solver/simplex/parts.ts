import { flags, IntList, Ints, ints, Reals, reals } from './arrays';
import { Model } from './model';
import { Part } from './part';
import { DOWN, UP } from './tableau';

/** A longer row ties too much together to belong to one part. */
const MOST_TERMS = 60;
/** Smaller pieces share a part, since each has a fixed cost. */
const LEAST_COLUMNS = 150;

export function isLinking(model: Model, row: i32): bool {
  return model.isShared[row] || model.rows.length[row] > MOST_TERMS;
}

/**
 * The model without its linking rows, which falls into one part for each unit or so. An iteration in a part costs a
 * tiny share of one in the whole.
 */
export class Parts {
  /** Of the last solve. */
  readonly values: Reals;
  private readonly parts: Part[] = [];
  /** The columns that are in no part's rows. */
  private readonly loose: IntList = new IntList();
  private readonly ownCosts: Reals;

  constructor(private readonly model: Model) {
    const count = model.columnCount;
    this.values = reals(count);
    this.ownCosts = reals(count);
    const roots = findRoots(model);
    const sizes = ints(count);
    for (let column = 0; column < count; column++) if (roots[column] >= 0) sizes[roots[column]]++;

    const columns: IntList[] = [];
    const rows: IntList[] = [];
    const partOf = ints(count).fill(-1);
    const positions = ints(count);
    for (let column = 0, room = 0; column < count; column++) {
      const root = roots[column];
      if (root < 0) {
        this.loose.push(column);
        continue;
      }
      if (partOf[root] < 0) {
        if (room <= 0) {
          columns.push(new IntList());
          rows.push(new IntList());
          room = LEAST_COLUMNS;
        }
        partOf[root] = columns.length - 1;
        room -= sizes[root];
      }
      positions[column] = columns[partOf[root]].count;
      columns[partOf[root]].push(column);
    }
    for (let row = 0; row < model.rowCount; row++) {
      if (isOwn(model, row)) rows[partOf[roots[model.rows.index[model.rows.start[row]]]]].push(row);
    }
    for (let part = 0; part < columns.length; part++) {
      this.parts.push(new Part(model, columns[part], positions, rows[part]));
    }
  }

  /** `costs` are scaled. Lazy rows that the values break are held from the next solve on. */
  solve(costs: Reals): void {
    const model = this.model;
    for (let next = 0; next < this.loose.count; next++) {
      const column = this.loose.items[next];
      const near = costs[column] < 0 ? model.upper[column] : model.lower[column];
      const far = costs[column] < 0 ? model.lower[column] : model.upper[column];
      this.values[column] = isFinite(near) ? near : isFinite(far) ? far : 0;
    }
    for (let next = 0; next < this.parts.length; next++) {
      const part = this.parts[next];
      const columns = part.simplex.program.modelColumns;
      for (let column = 0; column < columns.count; column++) this.ownCosts[column] = costs[columns.items[column]];
      part.simplex.settle(this.ownCosts);
      part.readValues(this.values);
      part.holdViolated(this.values);
    }
  }

  /** Gives the parts' rows and bases to the whole, which has not been solved, so that its other slacks are basic. */
  handTo(whole: Part): void {
    const isHeld = flags(this.model.rowCount);
    for (let next = 0; next < this.parts.length; next++) {
      const own = this.parts[next].simplex.program;
      for (let row = 0; row < own.rowCount; row++) isHeld[own.modelRows[row]] = true;
    }
    whole.hold(isHeld);
    const simplex = whole.simplex;
    const slackOf = ints(this.model.rowCount);
    for (let row = 0; row < simplex.program.rowCount; row++) {
      slackOf[simplex.program.modelRows[row]] = simplex.program.columnCount + row;
    }
    for (let next = 0; next < this.loose.count; next++) {
      const column = this.loose.items[next];
      simplex.setStatus(column, false, this.values[column] > this.model.lower[column] ? DOWN : UP, 1);
    }
    for (let next = 0; next < this.parts.length; next++) {
      const tableau = this.parts[next].simplex.tableau;
      const own = tableau.program;
      for (let variable = 0; variable < own.variableCount; variable++) {
        const row = variable - own.columnCount;
        const place = row < 0 ? own.modelColumns.items[variable] : slackOf[own.modelRows[row]];
        simplex.setStatus(
          place,
          tableau.isBasic[variable],
          tableau.nonbasicMove[variable],
          tableau.edgeWeights[variable],
        );
      }
    }
    simplex.noteNewBasis();
  }
}

function isOwn(model: Model, row: i32): bool {
  return !isLinking(model, row) && model.rows.length[row] > 0;
}

/** By column: one that stands for all that its rows tie it to, or -1 if it is in none. */
function findRoots(model: Model): Ints {
  const rows = model.rows;
  const roots = ints(model.columnCount).fill(-1);
  for (let row = 0; row < model.rowCount; row++) {
    if (!isOwn(model, row)) continue;
    const root = rootOf(roots, rows.index[rows.start[row]]);
    for (let at = rows.start[row]; at < rows.end(row); at++) roots[rootOf(roots, rows.index[at])] = root;
  }
  for (let column = 0; column < roots.length; column++) if (roots[column] >= 0) roots[column] = rootOf(roots, column);
  return roots;
}

function rootOf(roots: Ints, column: i32): i32 {
  if (roots[column] < 0) roots[column] = column;
  while (roots[column] !== column) {
    roots[column] = roots[roots[column]];
    column = roots[column];
  }
  return column;
}
