import { clamp, sumOf, times } from '../../grid/arrays.js';
import { contingenciesOf, type Contingency } from '../../grid/outage-factors.js';
import type { System } from '../../grid/system.js';
import { topologyOf, type Topology } from '../../grid/topology.js';
import type { Problem } from '../../solver/problem.js';
import type { RowKind } from '../../solver/rows.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { MarketRules } from '../situation.js';
import { LEAST_SHIFT_FACTOR, NOISE_MW } from '../../grid/tolerances.js';

/** factors . injections <= roomMw + overload: a flow in one direction, as it is or after an outage. */
export interface FlowLimit {
  readonly factors: Float64Array;
  readonly roomMw: number;
  readonly overloadMw: Column;
  readonly row: number;
}

/** An injection that may yet move from what the balance has by up to this much. Flows must hold whatever it does. */
export interface Swing {
  readonly bus: number;
  readonly upMw: Sum;
  readonly downMw: Sum;
}

/** One hour's network in a problem. */
export interface Network {
  readonly topology: Topology;
  readonly injectionMw: readonly Sum[];
  readonly swings: readonly Swing[];
  /** By line, beyond its normal and its emergency limit. */
  readonly overloadMw: readonly Column[];
  readonly emergencyOverloadMw: readonly Column[];
  /** By island. */
  readonly balanceRows: readonly number[];
  /** Those that have been needed so far. */
  readonly limits: FlowLimit[];
  /** Writes down every normal limit, for a method that cannot wait for one to be violated. */
  addAllLimits(): void;
}

/** The rows whose dual values make up nodal prices. */
export interface PricedRows extends Pick<Network, 'topology' | 'balanceRows'> {
  readonly limits: readonly Pick<FlowLimit, 'factors' | 'row'>[];
}

/** When one line is violated, those loaded above this are likely to be next, and each round costs a solve. */
const NEARLY_FULL = 0.9;
/** The worst few limits mend most of the others, and each is a dense row. */
const LIMITS_A_ROUND = 6;
/** An overload is the last resort, so it is priced far above shedding and spilling. */
const OVERLOAD_PREMIUM = 100;
/** A soft limit can be passed by this much, which is more than any system has. */
export const MOST_VIOLATION_MW = 1e6;

export function overloadCostOf({ valueOfLostLoad, overGenerationCost }: MarketRules): number {
  return OVERLOAD_PREMIUM * (valueOfLostLoad + overGenerationCost);
}

/**
 * A DC network in shift-factor form (equivalent to Papavasiliou and Oren, eq. 20 to 22): each island balances, and a
 * limit gets its row only once a solution breaks it.
 */
export function addNetwork(
  problem: Problem,
  system: System,
  market: MarketRules,
  lineInService: readonly boolean[],
  injectionMw: readonly Sum[],
  swings: readonly Swing[] = [],
): Network {
  const topology = topologyOf(system, lineInService);
  const contingencies = market.lineSecurity === 'n-1' ? contingenciesOf(system, topology) : [];
  const balanceRows = topology.islands.map((buses) =>
    problem.addRow(0, Sum.total(buses.map((bus) => injectionMw[bus])), 0),
  );

  // Shedding and spilling everything leaves only the shifters' own flow, so only that can force an overload.
  const addOverload = (forcedMw: number, limitMw: number, violationCost: number | undefined): Column =>
    violationCost === undefined
      ? problem.addColumn(0, Math.max(0, forcedMw - limitMw), overloadCostOf(market))
      : problem.addColumn(0, MOST_VIOLATION_MW, violationCost);
  const { shifterFlowMw } = topology;
  const shifted = shifterFlowMw.some((mw) => mw !== 0) ? contingencies : [];
  const overloadMw = system.lines.map(({ limitMw, violationCost }, line) =>
    addOverload(Math.abs(shifterFlowMw[line]), limitMw, violationCost),
  );
  const emergencyOverloadMw = system.lines.map(({ emergencyLimitMw, violationCost }, line) =>
    addOverload(
      shifted.reduce((mostMw, lost) => Math.max(mostMw, Math.abs(flowAfter(shifterFlowMw, line, lost))), 0),
      emergencyLimitMw,
      contingencies.length > 0 ? violationCost : undefined,
    ),
  );

  const limits: FlowLimit[] = [];
  const written = new Set<number>();
  const keyOf = (line: number, sign: number, lost?: Contingency): number =>
    sign * (1 + line + system.lines.length * (lost ? lost.line + 1 : 0));
  const factorAt = (line: number, bus: number, lost?: Contingency): number =>
    topology.shiftFactors[line][bus] + (lost ? lost.outageFactors[line] * topology.shiftFactors[lost.line][bus] : 0);
  const addLimit = (line: number, sign: number, lost?: Contingency): void => {
    const { limitMw, emergencyLimitMw } = system.lines[line];
    const factors = limitFactors(topology, line, sign, lost);
    const roomMw = (lost ? emergencyLimitMw : limitMw) - sign * flowAfter(shifterFlowMw, line, lost);
    const overload = (lost ? emergencyOverloadMw : overloadMw)[line];
    written.add(keyOf(line, sign, lost));
    limits.push(addFlowLimit(problem, { injectionMw, swings }, { factors, roomMw }, overload, 'found'));
  };
  const limited = [...system.lines.keys()].filter(
    (line) => lineInService[line] && system.lines[line].limitMw < Infinity,
  );
  const secured = [...system.lines.keys()].filter((line) => contingencies.length > 0 && lineInService[line]);
  const addAllLimits = (): void =>
    limited.forEach((line) => [1, -1].forEach((sign) => written.has(keyOf(line, sign)) || addLimit(line, sign)));
  const network = { topology, injectionMw, swings, overloadMw, emergencyOverloadMw, balanceRows, limits, addAllLimits };

  problem.addSeparator((values) => {
    if (limited.length === 0 && secured.length === 0) return;
    const flowMw = lineFlowsMw(network, values);
    const moves = swings.map(({ bus, upMw, downMw }) => ({
      bus,
      up: upMw.valueAt(values),
      down: downMw.valueAt(values),
    }));
    const candidates: { line: number; sign: number; lost?: Contingency; loading: number }[] = [];
    const consider = (
      line: number,
      sign: number,
      limitMw: number,
      among: readonly (Contingency | undefined)[],
    ): void => {
      let worst = { line, sign, lost: among[0], loading: NEARLY_FULL };
      for (const lost of among) {
        let mw = sign * flowAfter(flowMw, line, lost);
        for (const { bus, up, down } of moves)
          mw += Math.max(sign * factorAt(line, bus, lost) * up, -sign * factorAt(line, bus, lost) * down);
        const loading = (mw - NOISE_MW) / limitMw;
        if (loading > worst.loading && !written.has(keyOf(line, sign, lost))) worst = { line, sign, lost, loading };
      }
      if (worst.loading > (worst.lost ? 1 : NEARLY_FULL)) candidates.push(worst);
    };
    for (const line of limited) {
      const { limitMw } = system.lines[line];
      const factors = topology.shiftFactors[line];
      let mostMoveMw = 0;
      for (const { bus, up, down } of moves)
        mostMoveMw += Math.abs(factors[bus]) * Math.max(Math.abs(up), Math.abs(down));
      if (mostMoveMw + flowMw[line] > NEARLY_FULL * limitMw) consider(line, 1, limitMw, [undefined]);
      if (mostMoveMw - flowMw[line] > NEARLY_FULL * limitMw) consider(line, -1, limitMw, [undefined]);
    }
    for (const sign of [1, -1]) {
      for (const line of secured) consider(line, sign, system.lines[line].emergencyLimitMw, contingencies);
    }
    candidates.sort((left, right) => right.loading - left.loading);
    if (candidates.some(({ loading }) => loading > 1))
      for (const { line, sign, lost } of candidates.slice(0, LIMITS_A_ROUND)) addLimit(line, sign, lost);
  });
  return network;
}

export function addFlowLimit(
  problem: Problem,
  { injectionMw, swings }: Pick<Network, 'injectionMw' | 'swings'>,
  { factors, roomMw, linksMw }: Pick<FlowLimit, 'factors' | 'roomMw'> & { readonly linksMw?: Sum },
  overloadMw: Column,
  kind: RowKind = 'core',
): FlowLimit {
  const flowMw = Sum.of(overloadMw, -1);
  if (linksMw) flowMw.addSum(linksMw);
  factors.forEach((factor, bus) => flowMw.addSum(injectionMw[bus], factor));
  for (const { bus, upMw, downMw } of swings) flowMw.addSum(factors[bus] > 0 ? upMw : downMw, Math.abs(factors[bus]));
  return { factors, roomMw, overloadMw, row: problem.addRow(-Infinity, flowMw, roomMw, kind) };
}

export function lineFlowsMw({ topology, injectionMw }: Network, values: Float64Array): number[] {
  const injectedMw = new Float64Array(injectionMw.length);
  for (let bus = 0; bus < injectedMw.length; bus++) injectedMw[bus] = injectionMw[bus].valueAt(values);
  return topology.flowsMw(injectedMw);
}

/**
 * The cost of one more MW of load at each bus, from the rows' dual values. A MW can always be shed or spilled, so the
 * prices of doing that bound it.
 */
export function nodalPrices(
  { topology, balanceRows, limits }: PricedRows,
  dualOf: (row: number) => number,
  market: MarketRules,
): number[] {
  const prices = times(
    sumOf(topology.islands, ({ length }) => length),
    () => 0,
  );
  topology.islands.forEach((buses, island) => {
    for (const bus of buses) prices[bus] = dualOf(balanceRows[island]);
  });
  for (const { factors, row } of limits) {
    const dual = dualOf(row);
    factors.forEach((factor, bus) => (prices[bus] += dual * factor));
  }
  return prices.map((price) => clamp(price, -market.overGenerationCost, market.valueOfLostLoad));
}

export function flowAfter(flowMw: readonly number[], line: number, lost: Contingency | undefined): number {
  return lost ? flowMw[line] + lost.outageFactors[line] * flowMw[lost.line] : flowMw[line];
}

/** By bus: the flow in one direction of a line for a MW put in there, as things are or after an outage. */
export function limitFactors({ shiftFactors }: Topology, line: number, sign: number, lost?: Contingency): Float64Array {
  const factors = shiftFactors[line].slice();
  for (let bus = 0; bus < factors.length; bus++) {
    const factor = sign * (factors[bus] + (lost ? lost.outageFactors[line] * shiftFactors[lost.line][bus] : 0));
    factors[bus] = Math.abs(factor) > LEAST_SHIFT_FACTOR ? factor : 0;
  }
  return factors;
}
