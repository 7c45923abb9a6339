import type { Situation } from '../../formulation/situation.js';
import type { Conditions } from '../../grid/conditions.js';
import type { Corridor, System } from '../../grid/system.js';
import { topologyOf, type Topology } from '../../grid/topology.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import { givenShareMw, worstFlow, type Supply } from './flow-bounds.js';
import type { WindSet } from './wind-set.js';
import { systemAt } from '../../grid/hourly.js';
import { corridorLimit } from '../../formulation/network/corridors.js';
import { WORTH_A_ROW_MW } from '../../grid/tolerances.js';

/** By bus: the range of net injection in one hour, wind and links aside. */
export interface BusRanges {
  readonly lowMw: readonly Sum[];
  readonly highMw: readonly Sum[];
}

interface Direction {
  /** A position among the lines, and then the interfaces. */
  readonly limit: number;
  readonly factors: Float64Array;
  readonly buses: readonly number[];
  readonly sign: number;
  readonly shifterMw: number;
}

const known = new WeakMap<Topology, Direction[]>();

/**
 * Yang, eq. 22, for one hour: each line on its own can be kept within its limit for any wind in the set.
 * Where wind may not be curtailed, each island can also back down far enough (eq. 14). Returns the priced slack.
 */
export function addLineConditions(
  problem: Problem,
  { system: base, market }: Situation,
  conditions: Conditions,
  ranges: BusRanges,
  wind: WindSet,
  mayCurtail: boolean,
): Sum {
  const system = systemAt(base, conditions);
  const topology = topologyOf(system, conditions.lineInService);
  const given = {
    wind,
    mayCurtail,
    farmBuses: system.wind.map(({ bus }) => bus),
    links: system.links.filter((_, link) => conditions.linkInService[link]),
  };
  const boundMw = (buses: readonly number[], weightOf: (bus: number) => number): Sum => {
    const inside = new Set(buses);
    const mw = new Sum(
      givenShareMw({ ...given, lowMw: [], highMw: [] }, (bus) => (inside.has(bus) ? weightOf(bus) : 0)),
    );
    for (const bus of buses)
      if (Math.abs(weightOf(bus)) > 1e-9) mw.addSum(ranges[weightOf(bus) > 0 ? 'lowMw' : 'highMw'][bus], weightOf(bus));
    return mw;
  };
  const surplusMw = (mayCurtail ? [] : topology.islands).map((buses) => {
    const column = problem.addColumn(0, Infinity, market.overGenerationCost);
    problem.atMost(boundMw(buses, () => 1).add(column, -1), 0);
    return column;
  });

  const limits = [
    ...system.lines.map((line) => ({ ...line, minMw: -line.limitMw, maxMw: line.limitMw })),
    ...system.interfaces,
  ];
  const excessMw = limits.map(({ minMw, maxMw, violationCost = market.valueOfLostLoad }) =>
    problem.addColumn(0, Math.min(-minMw, maxMw) < Infinity ? Infinity : 0, violationCost),
  );
  const written = new Set<string>();
  const knownSharesMw = directionsOf(system, topology).map((): number[] => []);
  problem.addSeparator((values) => {
    const valuesOf = (sums: readonly Sum[]): number[] => sums.map((sum) => sum.valueAt(values));
    const supply: Supply = { ...given, lowMw: valuesOf(ranges.lowMw), highMw: valuesOf(ranges.highMw) };
    directionsOf(system, topology).forEach(({ limit, factors, buses, sign, shifterMw }, direction) => {
      const roomMw = (sign > 0 ? limits[limit].maxMw : -limits[limit].minMw) - shifterMw;
      const thresholdMw = roomMw + values[excessMw[limit]] + WORTH_A_ROW_MW;
      const worst = worstFlow(supply, factors, buses, thresholdMw, knownSharesMw[direction]);
      if (!worst || written.has(`${direction} ${worst.pivot}`)) return;
      written.add(`${direction} ${worst.pivot}`);
      problem.addRow(
        -Infinity,
        boundMw(buses, (bus) => factors[bus] - worst.pivot).add(excessMw[limit], -1),
        roomMw,
        'found',
      );
    });
  });
  return Sum.ofAll([...surplusMw, ...excessMw]);
}

/** An interface counts if it is made of the lines of one island. */
function directionsOf(system: System, topology: Topology): Direction[] {
  const ofLines = system.lines.map(({ limitMw }, index): Corridor =>
    limitMw < Infinity ? [{ equipment: 'lines', index, factor: 1 }] : [],
  );
  const directions =
    known.get(topology) ??
    [...ofLines, ...system.interfaces.map(({ branches }) => branches)].flatMap((branches, limit) => {
      const isIn = (buses: readonly number[]): boolean =>
        branches.every(({ equipment, index }) => equipment === 'lines' && buses.includes(system.lines[index].from));
      const island = branches.length > 0 ? topology.islands.find(isIn) : undefined;
      if (!island) return [];
      return [1, -1].map((sign) => {
        const { factors, roomMw } = corridorLimit(topology, [], branches, sign, 0);
        return {
          limit,
          factors,
          sign,
          shifterMw: -roomMw,
          buses: island.toSorted((left, right) => factors[left] - factors[right]),
        };
      });
    });
  known.set(topology, directions);
  return directions;
}
