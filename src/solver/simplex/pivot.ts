import type { RatioTest } from './ratio-test.js';
import { DOWN, UP, type Tableau } from './tableau.js';

/** The pivot is worked out by row and by column, and the two may differ by this share. */
const AGREEMENT = 1e-7;
const LEAST_WEIGHT = 1e-4;

/** One iteration of the dual simplex method. `blocked` leaves the row of the inverse that says why in the tableau. */
export function pivot(tableau: Tableau, test: RatioTest, leaving: number): 'done' | 'blocked' | 'unsteady' {
  const { program, factor, row, column, values, reduced, nonbasicMove } = tableau;
  const slot = factor.slotOf[leaving];
  row.clear();
  row.add(slot, 1);
  factor.btran(row, slot);
  test.price();
  const sign = values[leaving] > program.upper[leaving] ? 1 : -1;
  const target = sign > 0 ? program.upper[leaving] : program.lower[leaving];
  const entering = test.choose(sign, Math.abs(values[leaving] - target));
  if (entering < 0) return 'blocked';

  column.clear();
  tableau.addColumn(column, entering, 1);
  factor.ftran(column, true);
  const size = column.values[slot];
  const tolerance = factor.updates > 0 ? AGREEMENT : 1e4 * AGREEMENT;
  if (!(Math.abs(size - test.entries[entering]) <= tolerance * Math.abs(size))) return 'unsteady';

  updateWeights(tableau, entering, size);
  if (test.flips > 0) flip(tableau, test);
  if (sign * size * reduced[entering] < 0) {
    // Harris's tolerance has let it pass zero, and a step backwards could cycle.
    tableau.costs[entering] -= reduced[entering];
    tableau.objective -= reduced[entering] * values[entering];
    reduced[entering] = 0;
  }
  const primalStep = (values[leaving] - target) / size;
  const dualStep = reduced[entering] / size;
  tableau.objective += reduced[entering] * primalStep;
  tableau.step(column, primalStep);
  tableau.setBasicValue(leaving, target);
  tableau.setBasicValue(entering, values[entering] + primalStep);
  test.step(dualStep);
  reduced[entering] = 0;
  reduced[leaving] = -dualStep;

  nonbasicMove[entering] = 0;
  nonbasicMove[leaving] = program.lower[leaving] === program.upper[leaving] ? 0 : sign > 0 ? DOWN : UP;
  tableau.isBasic[entering] = 1;
  tableau.isBasic[leaving] = 0;
  factor.update(slot, entering, size);
  return 'done';
}

function flip(tableau: Tableau, { candidates, flips }: RatioTest): void {
  const { program, spare, values, nonbasicMove, reduced } = tableau;
  for (let at = 0; at < flips; at++) {
    const variable = candidates[at];
    const value = nonbasicMove[variable] === UP ? program.upper[variable] : program.lower[variable];
    tableau.addColumn(spare, variable, value - values[variable]);
    tableau.objective += reduced[variable] * (value - values[variable]);
    values[variable] = value;
    nonbasicMove[variable] = -nonbasicMove[variable];
  }
  tableau.factor.ftran(spare);
  tableau.step(spare, 1);
  spare.clear();
}

function updateWeights({ factor, row, column, spare, edgeWeights }: Tableau, entering: number, size: number): void {
  let weight = 0;
  for (let entry = 0; entry < row.count; entry++) {
    const value = row.values[row.places[entry]];
    weight += value * value;
    spare.add(row.places[entry], value);
  }
  factor.ftranAt(spare, column);
  const { variableAt } = factor;
  const { values, places, count } = column;
  const products = spare.values;
  for (let entry = 0; entry < count; entry++) {
    const slot = places[entry];
    const ratio = values[slot] / size;
    const updated = edgeWeights[variableAt[slot]] + ratio * (ratio * weight - 2 * products[slot]);
    edgeWeights[variableAt[slot]] = updated > LEAST_WEIGHT ? updated : LEAST_WEIGHT;
  }
  edgeWeights[entering] = Math.max(LEAST_WEIGHT, weight / (size * size));
  spare.clear();
}
