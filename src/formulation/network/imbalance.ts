import { sumOf } from '../../grid/arrays.js';
import { NOISE_MW } from '../../grid/tolerances.js';
import type { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { Injections } from '../form.js';

/** Load that is shed, or supply that is spilled, in one period. */
export interface Imbalance {
  /** They add up to all of it, and carry its cost. */
  readonly totalsMw: readonly Column[];
  /** At the buses that have a column so far. The others have none of it. */
  readonly located: readonly { readonly bus: number; readonly mw: Column }[];
  readonly pools: readonly Pool[];
}

export interface ImbalanceSpec {
  /** 1 for shedding, and -1 for spilling. */
  readonly sign: 1 | -1;
  /** By bus. */
  readonly mostMw: readonly number[];
  readonly cost: number;
  /** The islands, if their buses are to be pooled. */
  readonly islands: readonly (readonly number[])[] | undefined;
}

/**
 * The imbalance of one island as a single column, which counts in each line's limit as if it lay where it helps most.
 * That is a relaxation, and exact while the column is zero, as it nearly always is. So most of a large network's columns
 * stay out of its long rows. Once a solution uses it, the pool is spread over its buses.
 */
export class Pool {
  isSpread = false;

  constructor(
    readonly totalMw: Column,
    private readonly sign: number,
    private readonly buses: readonly number[],
    private readonly locate: () => void,
  ) {}

  /** The most by which a MW of it can lower the flow that has these factors. */
  reliefOf(factors: Float64Array): number {
    let relief = 0;
    for (const bus of this.buses) relief = Math.max(relief, -this.sign * factors[bus]);
    return relief;
  }

  /** Only once. */
  spread(): void {
    this.locate();
    this.isSpread = true;
  }
}

export function addImbalance(problem: Problem, injections: Injections, spec: ImbalanceSpec): Imbalance {
  const { sign, mostMw, cost, islands } = spec;
  const [totalsMw, located, pools]: [Column[], Imbalance['located'][number][], Pool[]] = [[], [], []];
  // A bus spills no more than it makes. Otherwise it could act as a load that relieves a line.
  const excessAt = (bus: number, mw: Column): Sum => Sum.of(mw).addSum(injections.supplyMw(bus), -1);
  const { isLate } = injections.pace;
  const limitsAtOnce = sign < 0 && !isLate;
  const place = (bus: number, mw: Column): void => {
    injections.add(bus, mw, sign);
    located.push({ bus, mw });
  };
  for (const island of islands ?? mostMw.map((_, bus) => [bus])) {
    const buses = island.filter((bus) => mostMw[bus] > 0);
    if (buses.length === 0) continue;
    const totalMw = problem.addColumn(
      0,
      sumOf(buses, (bus) => mostMw[bus]),
      cost,
    );
    totalsMw.push(totalMw);
    if (buses.length === 1) {
      place(buses[0], totalMw);
      if (limitsAtOnce) problem.atMost(excessAt(buses[0], totalMw), 0, 'lazy');
      continue;
    }
    // The island's first bus has no shift factors, so there it counts in the balance alone.
    injections.add(island[0], totalMw, sign);
    const addColumns = (): Column[] => buses.map((bus) => problem.addColumn(0, mostMw[bus]));
    const early = isLate ? undefined : addColumns();
    const locate = (): void => {
      const columns = early ?? addColumns();
      problem.addRow(0, Sum.ofAll(columns).add(totalMw, -1), 0, 'found');
      injections.add(island[0], totalMw, -sign);
      buses.forEach((bus, own) => {
        place(bus, columns[own]);
        if (limitsAtOnce) problem.atMost(excessAt(bus, columns[own]), 0, 'lazy');
      });
    };
    pools.push(new Pool(totalMw, sign, buses, locate));
  }
  if (sign < 0 && isLate)
    problem.addSeparator((values) => {
      for (const { bus, mw } of located) {
        // A column that is newer than the values has none.
        if (!(values[mw] > NOISE_MW)) continue;
        const excessMw = excessAt(bus, mw);
        if (excessMw.valueAt(values) > NOISE_MW) problem.atMost(excessMw, 0, 'found');
      }
    });
  return { totalsMw, located, pools };
}
