import { grown } from './lists.js';
import { DUAL_TOLERANCE, FREE, type Tableau } from './tableau.js';

const LEAST_PIVOT = 1e-9;
/** A longer step is given up for a pivot this many times as large. */
const STEADIER = 100;

/** The leaving variable's row of the tableau, and the bound-flipping ratio test on it with Harris's tolerance (Koberstein). */
export class RatioTest {
  /** By variable, and the variables outside the basis that have an entry. */
  entries = new Float64Array(0);
  private touched = new Int32Array(0);
  private touchedCount = 0;
  /** After `choose`, the first `flips` of these go to their other bound. */
  candidates = new Int32Array(0);
  flips = 0;
  /** By candidate: the size of its entry, and the dual step at which its reduced cost changes sign. */
  private sizes = new Float64Array(0);
  private ratios = new Float64Array(0);

  constructor(private readonly tableau: Tableau) {}

  /** From the tableau's `row`, which holds that row of the inverse. */
  price(): void {
    const { program, row: inverse, factor, isBasic } = this.tableau;
    const { columnCount, variableCount } = program;
    if (this.entries.length < variableCount) this.allow(variableCount);
    const { entries, touched } = this;
    const { start, length, index, value } = program.rows;
    const { values, places } = inverse;
    const { rowAt } = factor;
    for (let entry = 0; entry < this.touchedCount; entry++) entries[touched[entry]] = 0;
    let count = 0;
    for (let entry = 0; entry < inverse.count; entry++) {
      const multiple = values[places[entry]];
      const row = rowAt[places[entry]];
      if (!isBasic[columnCount + row]) entries[(touched[count++] = columnCount + row)] = multiple;
      for (let at = start[row], end = at + length[row]; at < end; at++) {
        const column = index[at];
        if (isBasic[column]) continue;
        const before = entries[column];
        if (before === 0) touched[count++] = column;
        // An entry that cancels must not look untouched.
        entries[column] = before + multiple * value[at] || 1e-100;
      }
    }
    this.touchedCount = count;
  }

  /** The entering variable, or -1. `sign` is 1 if the leaving one lies above its bounds, by `infeasibility`, and -1 if below. */
  choose(sign: number, infeasibility: number): number {
    const count = this.shortlist(this.collect(sign), infeasibility);
    const { candidates, sizes, ratios } = this;
    const { lower, upper } = this.tableau.program;
    let entering = -1;
    let enteringSize = 0;
    for (let passed = 0, slope = infeasibility; passed < count && slope > 0;) {
      let reach = Infinity;
      for (let at = passed; at < count; at++) {
        if (ratios[at] < reach) reach = Math.min(reach, ratios[at] + DUAL_TOLERANCE / sizes[at]);
      }
      const first = passed;
      let largest = 0;
      let best = -1;
      for (let at = first; at < count; at++) {
        if (ratios[at] > reach) continue;
        const variable = candidates[at];
        slope -= sizes[at] * (upper[variable] - lower[variable]);
        if (sizes[at] > largest) {
          largest = sizes[at];
          best = variable;
        }
        this.swap(at, passed++);
      }
      if (largest * STEADIER < Math.min(1, enteringSize)) continue;
      entering = best;
      enteringSize = largest;
      this.flips = first;
    }
    return entering;
  }

  /** Takes a multiple of the row from the reduced costs. */
  step(multiple: number): void {
    const { entries, touched, touchedCount } = this;
    const { reduced } = this.tableau;
    for (let entry = 0; entry < touchedCount; entry++) reduced[touched[entry]] -= multiple * entries[touched[entry]];
  }

  private collect(sign: number): number {
    const { entries, touched, touchedCount, candidates, sizes, ratios } = this;
    const { nonbasicMove, reduced } = this.tableau;
    let count = 0;
    for (let entry = 0; entry < touchedCount; entry++) {
      const variable = touched[entry];
      const move = nonbasicMove[variable];
      const size = move === FREE ? Math.abs(entries[variable]) : sign * move * entries[variable];
      if (size <= LEAST_PIVOT) continue;
      candidates[count] = variable;
      sizes[count] = size;
      ratios[count++] = move === FREE ? 0 : Math.max(0, move * reduced[variable]) / size;
    }
    return count;
  }

  /** Moves to the front, in widening circles, enough of the nearest candidates to take up the infeasibility. */
  private shortlist(count: number, infeasibility: number): number {
    const { candidates, sizes, ratios } = this;
    const { lower, upper } = this.tableau.program;
    let nearest = Infinity;
    for (let at = 0; at < count; at++) if (ratios[at] < nearest) nearest = ratios[at];
    let listed = 0;
    for (let slope = infeasibility; listed < count && slope > 0;) {
      const reach = 8 * nearest + 1e-3;
      nearest = Infinity;
      for (let at = listed; at < count; at++) {
        if (ratios[at] > reach) {
          if (ratios[at] < nearest) nearest = ratios[at];
          continue;
        }
        slope -= sizes[at] * (upper[candidates[at]] - lower[candidates[at]]);
        this.swap(at, listed++);
      }
    }
    return listed;
  }

  private swap(one: number, other: number): void {
    const { candidates, sizes, ratios } = this;
    const candidate = candidates[one];
    const size = sizes[one];
    const ratio = ratios[one];
    candidates[one] = candidates[other];
    sizes[one] = sizes[other];
    ratios[one] = ratios[other];
    candidates[other] = candidate;
    sizes[other] = size;
    ratios[other] = ratio;
  }

  private allow(count: number): void {
    this.entries = grown(this.entries, count);
    this.touched = grown(this.touched, count);
    this.candidates = grown(this.candidates, count);
    this.sizes = grown(this.sizes, count);
    this.ratios = grown(this.ratios, count);
  }
}
