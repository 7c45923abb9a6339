import { addScaled, clamp, sumOf, times } from '../../grid/arrays.js';
import { contingenciesOf } from '../../grid/outage-factors.js';
import type { System } from '../../grid/system.js';
import type { Topology } from '../../grid/topology.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { MarketRules } from '../situation.js';
import { LEAST_SHIFT_FACTOR } from '../../grid/tolerances.js';
import type { Injections } from '../form.js';
import type { Pool } from './imbalance.js';
import { flowAfter, mostFlowAfter, overloadFinder, type Direction } from './overloads.js';

/** factors . injections + linksMw <= roomMw + overload: a flow in one direction, as it is or after an outage. */
export interface FlowLimit {
  readonly factors: Float64Array;
  readonly linksMw?: Sum;
  readonly roomMw: number;
  readonly overloadMw: Column;
  readonly row: number;
  /** If it is that of one line: which, and the most that the pools can take off its flow. */
  readonly direction?: Direction;
  readonly reliefMw?: Sum;
}

/** One hour's network in a problem. */
export interface Network<Buses extends Injections = Injections> {
  readonly topology: Topology;
  readonly injections: Buses;
  /** By line, beyond its normal and its emergency limit. */
  readonly overloadMw: readonly Column[];
  readonly emergencyOverloadMw: readonly Column[];
  /** By island. */
  readonly balanceRows: readonly number[];
  /** Those that have been needed so far. */
  readonly limits: FlowLimit[];
  /** Writes down every normal limit, for a method that cannot wait for one to be violated. */
  addAllLimits(): void;
  /** Writes down a limit on a sum of flows, which may be passed by `overloadMw`. */
  addCorridor(limit: Pick<FlowLimit, 'factors' | 'roomMw' | 'linksMw'>, overloadMw: Column): FlowLimit;
}

/** The rows whose dual values make up nodal prices. */
export interface PricedRows extends Pick<Network, 'topology' | 'balanceRows'> {
  readonly limits: readonly Pick<FlowLimit, 'factors' | 'row'>[];
}

/** Less is the solver's rounding, and needs no bus. */
const LEAST_POOLED_MW = 1e-9;
/** An overload is the last resort, so it is priced far above shedding and spilling. */
const OVERLOAD_PREMIUM = 100;
/** A soft limit can be passed by what is forced and this much, which is more than any system has. */
export const MOST_VIOLATION_MW = 1e6;
/** A hard one can be passed by what is forced and this much. With nothing to spare, rounding could leave no dispatch. */
export const FORCED_MARGIN_MW = 1e-3;

export function overloadCostOf({ valueOfLostLoad, overGenerationCost }: MarketRules): number {
  return OVERLOAD_PREMIUM * (valueOfLostLoad + overGenerationCost);
}

/**
 * A DC network in shift-factor form (equivalent to Papavasiliou and Oren, eq. 20 to 22): each island balances, and a
 * limit gets its row only once a solution breaks it.
 */
export function addNetwork<Buses extends Injections>(
  problem: Problem,
  system: System,
  market: MarketRules,
  topology: Topology,
  injections: Buses,
  pools: readonly Pool[] = [],
): Network<Buses> {
  const { lines } = system;
  const { lineInService } = topology;
  const contingencies = market.lineSecurity === 'n-1' ? contingenciesOf(system, topology) : [];
  const balanceRows = topology.islands.map((buses) => injections.addBalanceRow(buses));

  // Shedding and spilling everything leaves only the shifters' own flow, so only that can force an overload.
  const addOverload = (forcedMw: number, limitMw: number, violationCost: number | undefined): Column => {
    if (violationCost !== undefined) return problem.addColumn(0, MOST_VIOLATION_MW + forcedMw, violationCost);
    return forcedMw > limitMw
      ? problem.addColumn(0, forcedMw - limitMw + FORCED_MARGIN_MW, overloadCostOf(market))
      : ZERO;
  };
  const { shifterFlowMw } = topology;
  const shifted = contingencies.length > 0 && shifterFlowMw.some((mw) => mw !== 0) ? contingencies : [];
  const overloadMw = lines.map(({ limitMw, violationCost }, line) =>
    addOverload(Math.abs(shifterFlowMw[line]), limitMw, violationCost),
  );
  const emergencyOverloadMw = lines.map(({ emergencyLimitMw, violationCost }, line) =>
    contingencies.length > 0
      ? addOverload(mostFlowAfter(shifterFlowMw, line, shifted), emergencyLimitMw, violationCost)
      : ZERO,
  );

  const limits: FlowLimit[] = [];
  const written = new Set<number>();
  const keyOf = ({ line, sign, lost }: Direction): number =>
    sign * (1 + line + lines.length * (lost ? lost.line + 1 : 0));
  const isWritten = (direction: Direction): boolean => written.has(keyOf(direction));
  const grid = { lines, lineInService, topology, contingencies, injections };
  let findOverloads = overloadFinder(grid, isWritten);
  const addLimit = (direction: Direction): void => {
    const { line, sign, lost } = direction;
    const { limitMw, emergencyLimitMw } = lines[line];
    const factors = limitFactors(topology, direction);
    const roomMw = (lost ? emergencyLimitMw : limitMw) - sign * flowAfter(shifterFlowMw, line, lost);
    written.add(keyOf(direction));
    const beyondMw = (lost ? emergencyOverloadMw : overloadMw)[line];
    const [reliefMw, moreMw] = [new Sum(), Sum.of(beyondMw, -1)];
    for (const pool of pools) {
      const relief = pool.reliefOf(factors);
      reliefMw.add(pool.totalMw, relief);
      if (!pool.isSpread) moreMw.add(pool.totalMw, -relief);
    }
    const row = injections.addFlowRow(factors, moreMw, roomMw, 'found');
    limits.push({ factors, roomMw, overloadMw: beyondMw, row, direction, reliefMw });
  };
  /** The limits so far were looser than they must now be, so each is written again once it is broken. */
  const spread = (used: readonly Pool[]): boolean => {
    const waiting = used.filter(({ isSpread }) => !isSpread);
    for (const pool of waiting) pool.spread();
    if (waiting.length === 0) return false;
    written.clear();
    findOverloads = overloadFinder(grid, isWritten);
    return true;
  };
  const addAllLimits = (): void => {
    spread(pools);
    lines.forEach(({ limitMw }, line) => {
      if (!lineInService[line] || limitMw === Infinity) return;
      for (const sign of [1, -1]) if (!isWritten({ line, sign })) addLimit({ line, sign });
    });
  };
  const addCorridor: Network['addCorridor'] = ({ factors, roomMw, linksMw }, beyondMw) => {
    spread(pools);
    const moreMw = Sum.of(beyondMw, -1).addSum(linksMw ?? new Sum());
    return {
      factors,
      linksMw,
      roomMw,
      overloadMw: beyondMw,
      row: injections.addFlowRow(factors, moreMw, roomMw, 'core'),
    };
  };
  const hasLimits = contingencies.length > 0 || lines.some(({ limitMw }) => limitMw < Infinity);
  if (hasLimits || pools.length > 0)
    problem.addSeparator((values) => {
      const hasSpread = spread(pools.filter(({ totalMw }) => values[totalMw] > LEAST_POOLED_MW));
      if (hasLimits && !hasSpread) findOverloads(values).forEach(addLimit);
    });
  return { topology, injections, overloadMw, emergencyOverloadMw, balanceRows, limits, addAllLimits, addCorridor };
}

export function lineFlowsMw({ topology, injections }: Network, values: Float64Array): number[] {
  return topology.flowsMw(injections.valuesAt(values));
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
    if (dual !== 0) for (let bus = 0; bus < prices.length; bus++) prices[bus] += dual * factors[bus];
  }
  return prices.map((price) => clamp(price, -market.overGenerationCost, market.valueOfLostLoad));
}

/** By bus: the flow for a MW put in there. */
function limitFactors(topology: Topology, { line, sign, lost }: Direction): Float64Array {
  const factors = new Float64Array(topology.shiftFactorsOf(line).length);
  addScaled(factors, topology.shiftFactorsOf(line), sign);
  if (!lost) return factors;
  addScaled(factors, topology.shiftFactorsOf(lost.line), sign * lost.outageFactors[line]);
  return factors.map((factor) => (Math.abs(factor) > LEAST_SHIFT_FACTOR ? factor : 0));
}
