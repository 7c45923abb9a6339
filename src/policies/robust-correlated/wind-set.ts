import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, byId, dot, sumOf } from '../../grid/arrays.js';
import type { WindFarm } from '../../grid/system.js';
import { Problem } from '../../solver/problem.js';
import type { Search } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import { bandOf, type Band } from '../../uncertainty/forecast/bands.js';
import { windCovariance } from '../../uncertainty/forecast/covariance.js';
import type { PolicyInput } from '../policy.js';
import { widened, windBands, type BandOptions } from '../wind-bounds.js';

/** A band on a weighted sum of the farms' wind. */
export interface Slab extends Band {
  readonly weights: readonly number[];
}

/** The wind that one hour may bring: a band for each farm, cut down by slabs. */
export class WindSet {
  private readonly known = new Map<string, number[]>();

  constructor(
    readonly bands: readonly Band[],
    readonly slabs: readonly Slab[],
    private readonly search: Search,
  ) {}

  /** An upper limit on `most`, from the farms' bands alone. */
  mostInBox(weights: readonly number[]): number {
    return sumOf(this.bands, ({ lowMw, highMw }, farm) => weights[farm] * (weights[farm] > 0 ? highMw : lowMw));
  }

  most(weights: readonly number[]): number {
    return sumOf(this.extreme(weights), (mw, farm) => weights[farm] * mw);
  }

  /** The wind at which the weighted sum is largest: the small LP of Yang, eq. 15. */
  extreme(weights: readonly number[]): number[] {
    const corner = this.bands.map(({ lowMw, highMw }, farm) => (weights[farm] > 0 ? highMw : lowMw));
    if (this.slabs.length === 0 || weights.every((weight) => weight === 0)) return corner;
    const windMw = this.known.get(weights.join()) ?? this.solve(weights);
    this.known.set(weights.join(), windMw);
    return windMw;
  }

  private solve(weights: readonly number[]): number[] {
    const problem = new Problem();
    const columns = this.bands.map(({ lowMw, highMw }, farm) => problem.addColumn(lowMw, highMw, -weights[farm]));
    for (const slab of this.slabs) {
      problem.addRow(
        slab.lowMw - MARGIN_MW,
        columns.reduce((sum, column, farm) => sum.add(column, slab.weights[farm]), new Sum()),
        slab.highMw + MARGIN_MW,
      );
    }
    const { values } = this.search(problem).solution;
    return columns.map((column) => Math.max(problem.lower[column], values[column]));
  }
}

/** Keeps a slab of no width from being empty through rounding. */
const MARGIN_MW = 1e-7;

/**
 * By hour. Total wind has its own band, as in the paper. With `components`, so does each principal component (eq. 1),
 * without which the rotation would cancel and correlation would narrow nothing.
 */
export function windSets(input: PolicyInput, options: BandOptions & { readonly components: boolean }): WindSet[] {
  const bands = windBands(input, options);
  return input.forecast.hours.map(({ windMw }, hour) => {
    const box = bands.map((hours) => hours[hour]);
    if (options.bandFraction !== undefined || box.length < 2) return new WindSet(box, [], input.search);
    const futures = input.forecast.futures();
    const components = componentsOf(windCovariance(futures, hour), input.system.wind);
    const slabs = [box.map(() => 1), ...(options.components ? components : [])].map((weights) => {
      const values = new Float64Array(futures.probabilities.length);
      weights.forEach((weight, farm) => addScaled(values, futures.windMw[farm][hour], weight));
      return {
        weights,
        ...widened(bandOf(values, futures.probabilities, options.coverage), dot(Float64Array.from(weights), windMw)),
      };
    });
    return new WindSet(box, slabs, input.search);
  });
}

/** Where two have the same variance, any mix of them is one too. The farms are taken by id, so that their order cannot choose. */
function componentsOf(covariance: number[][], farms: readonly WindFarm[]): number[][] {
  const order = [...farms.keys()].sort((left, right) => byId(farms[left], farms[right]));
  const sorted = new Matrix(covariance).selection(order, order);
  const { eigenvectorMatrix } = new EigenvalueDecomposition(sorted, { assumeSymmetric: true });
  const places = farms.map((_, farm) => order.indexOf(farm));
  return order.map((_, component) => places.map((place) => eigenvectorMatrix.get(place, component)));
}
