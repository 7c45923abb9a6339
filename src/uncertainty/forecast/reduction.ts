import { times } from '../../grid/arrays.js';

/** Either of two futures that lie apart from the rest is as good a pick. The first is taken, whatever the rounding. */
const ROUNDING = 1e-12;

/** One of the futures, standing in for others. */
export interface Selected {
  readonly future: number;
  readonly probability: number;
}

/**
 * Fast forward selection (Heitsch and Römisch): each step picks the future that brings the rest nearest to a pick, and
 * every pick takes the probability of those that are nearest to it. `points` are by future. `stakes` say how much
 * each one's distance counts.
 */
export function forwardSelection(
  points: readonly Float64Array[],
  probabilities: Float64Array,
  count: number,
  stakes = probabilities,
): Selected[] {
  const distances = distancesBetween(points);
  const nearest = new Float64Array(points.length).fill(Infinity);
  const owners = new Int32Array(points.length);
  const picks: number[] = [];
  while (picks.length < count) {
    let [best, bestRemoteness] = [-1, Infinity];
    distances.forEach((row, candidate) => {
      let remoteness = 0;
      for (let other = 0; other < row.length; other++)
        remoteness += stakes[other] * (row[other] < nearest[other] ? row[other] : nearest[other]);
      if (nearest[candidate] > 0 && remoteness < (1 - ROUNDING) * bestRemoteness)
        [best, bestRemoteness] = [candidate, remoteness];
    });
    // Every future is a pick or a copy of one.
    if (best < 0) break;
    distances[best].forEach((distance, other) => {
      if (distance < nearest[other]) [nearest[other], owners[other]] = [distance, picks.length];
    });
    picks.push(best);
  }
  return picks.map((future, pick) => ({
    future,
    probability: probabilities.reduce((sum, each, other) => sum + (owners[other] === pick ? each : 0), 0),
  }));
}

/**
 * Picks in proportion to probability times cost, and weighs each pick by the inverse (Papavasiliou and Oren, section
 * 6.2). Before they are normalised, the weights give an unbiased estimate of any mean. The picks lie at even steps
 * along the futures in order of cost, from the random `offset` of 0 to 1, so that so few still span the range.
 */
export function importanceSelection(
  costs: readonly number[],
  probabilities: Float64Array,
  count: number,
  offset: number,
): Selected[] {
  const meanCost = costs.reduce((sum, cost, future) => sum + probabilities[future] * cost, 0);
  let passed = 0;
  return [...costs.keys()]
    .sort((left, right) => costs[left] - costs[right])
    .flatMap((future) => {
      const before = passed;
      passed = Math.min(count, passed + (count * probabilities[future] * costs[future]) / meanCost);
      const hits = Math.ceil(passed - offset) - Math.ceil(before - offset);
      return hits > 0 ? [{ future, probability: (hits * meanCost) / (count * costs[future]) }] : [];
    });
}

function distancesBetween(points: readonly Float64Array[]): Float64Array[] {
  const distances = times(points.length, () => new Float64Array(points.length));
  const squares = new Float64Array(4);
  for (let one = 1; one < points.length; one++) {
    for (let first = 0; first < one; first += 4) {
      squaresToFour(points, one, first, squares);
      for (let other = first; other < Math.min(one, first + 4); other++)
        distances[one][other] = distances[other][one] = Math.sqrt(squares[other - first]);
    }
  }
  return distances;
}

/** Four sums side by side do not wait for one another, and each value of the point is read once for them all. */
function squaresToFour(points: readonly Float64Array[], one: number, first: number, squares: Float64Array): void {
  const point = points[one];
  const [a, b, c, d] = times(4, (offset) => points[Math.min(one, first + offset)]);
  let toA = 0;
  let toB = 0;
  let toC = 0;
  let toD = 0;
  for (let axis = 0; axis < point.length; axis++) {
    const value = point[axis];
    const offA = value - a[axis];
    const offB = value - b[axis];
    const offC = value - c[axis];
    const offD = value - d[axis];
    toA += offA * offA;
    toB += offB * offB;
    toC += offC * offC;
    toD += offD * offD;
  }
  squares[0] = toA;
  squares[1] = toB;
  squares[2] = toC;
  squares[3] = toD;
}
