import { LuDecomposition, Matrix } from 'ml-matrix';
import { dot } from './arrays.js';
import { findIslands } from './islands.js';
import type { Line, System } from './system.js';

/** The DC power flow of one set of lines in service: flow = shift factors x injections + the shifters' own flow. */
export interface Topology {
  readonly islands: readonly (readonly number[])[];
  /** By line and bus: MW of flow for one MW put in at the bus and taken out at its island's first bus. */
  readonly shiftFactors: readonly Float64Array[];
  /** By line: what the phase shifters drive round the loops when nothing is injected. */
  readonly shifterFlowMw: readonly number[];
}

/** Negative reactances can cancel the others, and then flows have no unique solution. */
export class SingularNetworkError extends Error {}

const CACHED_TOPOLOGIES = 8;
const caches = new WeakMap<System['lines'], Map<string, Topology>>();

export function topologyOf(system: System, lineInService: readonly boolean[]): Topology {
  const cache = caches.get(system.lines) ?? new Map<string, Topology>();
  caches.set(system.lines, cache);
  const key = lineInService.flatMap((inService, line) => (inService ? [] : [line])).join();
  const topology = cache.get(key) ?? buildTopology(system, lineInService);
  // A Map keeps insertion order, so its first key is the one that was used longest ago.
  cache.delete(key);
  cache.set(key, topology);
  if (cache.size > CACHED_TOPOLOGIES) cache.delete([...cache.keys()][0]);
  return topology;
}

export function lineFlowMw(topology: Topology, line: number, injectionMw: ArrayLike<number>): number {
  return topology.shifterFlowMw[line] + dot(topology.shiftFactors[line], injectionMw);
}

function buildTopology(system: System, lineInService: readonly boolean[]): Topology {
  const busCount = system.buses.length;
  const live = system.lines.filter((_, line) => lineInService[line]);
  const islands = findIslands(busCount, live);
  const radiansPerMw = invertSusceptances(system, live, islands);

  const shiftFactors = system.lines.map((line, index) => {
    const factors = new Float64Array(busCount);
    if (!lineInService[index]) return factors;
    const susceptance = mwPerRadian(system, line);
    for (let bus = 0; bus < busCount; bus++) {
      const factor = susceptance * (radiansPerMw.get(line.from, bus) - radiansPerMw.get(line.to, bus));
      // Below this it is rounding noise, which the solver would drop from the rows anyway.
      if (Math.abs(factor) > 1e-9) factors[bus] = factor;
    }
    return factors;
  });

  // A shifter acts like a pair of opposite injections at its ends.
  const shifterMw = (line: Line): number => (mwPerRadian(system, line) * line.shiftDegrees * Math.PI) / 180;
  const shifterInjectionMw = new Float64Array(busCount);
  for (const line of live) {
    shifterInjectionMw[line.from] += shifterMw(line);
    shifterInjectionMw[line.to] -= shifterMw(line);
  }
  const shifterFlowMw = system.lines.map((line, index) =>
    lineInService[index] ? dot(shiftFactors[index], shifterInjectionMw) - shifterMw(line) : 0,
  );
  return { islands, shiftFactors, shifterFlowMw };
}

/** Bus angles for one MW at each bus, with the first bus of every island held at angle zero. */
function invertSusceptances(system: System, lines: readonly Line[], islands: readonly number[][]): Matrix {
  const busCount = system.buses.length;
  const susceptances = Matrix.zeros(busCount, busCount);
  const injections = Matrix.eye(busCount);
  for (const line of lines) {
    for (const [near, far] of [
      [line.from, line.to],
      [line.to, line.from],
    ]) {
      susceptances.set(near, near, susceptances.get(near, near) + mwPerRadian(system, line));
      susceptances.set(near, far, susceptances.get(near, far) - mwPerRadian(system, line));
    }
  }
  for (const [reference] of islands) {
    susceptances.setRow(reference, injections.getRow(reference));
    injections.set(reference, reference, 0);
  }
  const factors = new LuDecomposition(susceptances);
  if (factors.upperTriangularMatrix.diag().some((pivot) => Math.abs(pivot) < 1e-9)) {
    throw new SingularNetworkError('the reactances of the lines in service cancel, so flows have no unique solution');
  }
  return factors.solve(injections);
}

function mwPerRadian(system: System, line: Line): number {
  return system.baseMva / (line.reactancePu * line.tapRatio);
}
