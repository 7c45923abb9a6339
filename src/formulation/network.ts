import { clamp, times } from '../grid/arrays.js';
import type { System } from '../grid/system.js';
import { lineFlowMw, topologyOf, type Topology } from '../grid/topology.js';
import type { Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';

/** One hour's network in a problem. */
export interface Network {
  readonly topology: Topology;
  readonly injectionMw: readonly Sum[];
  readonly overloadMw: readonly Column[];
  /** By island. */
  readonly balanceRows: readonly number[];
  /** By line, for the lines that have needed one so far. */
  readonly limitRows: ReadonlyMap<number, number>;
}

const FLOW_TOLERANCE_MW = 1e-6;
/** When one line is violated, those loaded above this are likely to be next, and each round costs a solve. */
const NEARLY_FULL = 0.9;

/**
 * A DC network in shift-factor form (equivalent to Papavasiliou and Oren, eq. 20 to 22): each island balances, and a
 * line gets its row only once a solution overloads it.
 */
export function addNetwork(
  problem: Problem,
  system: System,
  lineInService: readonly boolean[],
  injectionMw: readonly Sum[],
  overloadCostPerMwh: number,
): Network {
  const topology = topologyOf(system, lineInService);
  const balanceRows = topology.islands.map((buses) => {
    const netMw = new Sum();
    for (const bus of buses) netMw.addSum(injectionMw[bus]);
    return problem.addRow(0, netMw, 0);
  });
  // Shedding and spilling everything leaves only the shifters' own flow, so only that can force an overload.
  const overloadMw = system.lines.map(({ limitMw }, line) =>
    problem.addColumn(0, Math.max(0, Math.abs(topology.shifterFlowMw[line]) - limitMw), overloadCostPerMwh),
  );

  const limitRows = new Map<number, number>();
  const addLimit = (line: number): void => {
    const flowMw = new Sum(topology.shifterFlowMw[line]).add(
      overloadMw[line],
      -Math.sign(topology.shifterFlowMw[line]),
    );
    topology.shiftFactors[line].forEach((factor, bus) => flowMw.addSum(injectionMw[bus], factor));
    const { limitMw } = system.lines[line];
    limitRows.set(line, problem.addRow(-limitMw, flowMw, limitMw, 'found'));
  };
  const network = { topology, injectionMw, overloadMw, balanceRows, limitRows };
  problem.addSeparator((values) => {
    const flowMw = lineFlowsMw(network, values);
    const loadedAbove = (share: number): number[] =>
      times(flowMw.length, (line) => line).filter(
        (line) =>
          Math.abs(flowMw[line]) > share * system.lines[line].limitMw + FLOW_TOLERANCE_MW && !limitRows.has(line),
      );
    if (loadedAbove(1).length > 0) loadedAbove(NEARLY_FULL).forEach(addLimit);
  });
  return network;
}

export function lineFlowsMw({ topology, injectionMw }: Network, values: Float64Array): number[] {
  const injectedMw = Float64Array.from(injectionMw, (sum) => sum.valueAt(values));
  return topology.shiftFactors.map((_, line) => lineFlowMw(topology, line, injectedMw));
}

/**
 * The cost of one more MW of load at each bus, from the rows' dual values. A MW can always be shed or spilled, so the
 * prices of doing that bound it.
 */
export function nodalPrices(
  { topology, injectionMw, balanceRows, limitRows }: Network,
  dualOf: (row: number) => number,
  floor: number,
  cap: number,
): number[] {
  const prices = injectionMw.map(() => 0);
  topology.islands.forEach((buses, island) => {
    for (const bus of buses) prices[bus] = dualOf(balanceRows[island]);
  });
  for (const [line, row] of limitRows) {
    const dual = dualOf(row);
    topology.shiftFactors[line].forEach((factor, bus) => (prices[bus] += dual * factor));
  }
  return prices.map((price) => clamp(price, floor, cap));
}
