import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import { addNetwork, type Network } from './network.js';

/** Prices of what should not happen, all in $/MWh. */
export interface Penalties {
  readonly valueOfLostLoad: number;
  readonly overGenerationCost: number;
  readonly curtailmentCost: number;
  readonly reserveShortfallCost: number;
}

/** Everything in one hour but the units. */
export interface Balance {
  readonly conditions: Conditions;
  readonly windCurtailedMw: readonly Column[];
  readonly renewableCurtailedMw: readonly Column[];
  readonly linkMw: readonly Column[];
  /** By bus. */
  readonly shedMw: readonly Column[];
  readonly overGenerationMw: readonly Column[];
  readonly network: Network;
}

/** An overload is the last resort, so it is priced far above shedding and spilling. */
const OVERLOAD_PREMIUM = 100;

/**
 * One hour's supply and demand at every bus, joined by the network, with the penalties in the objective. Any load
 * can be shed and any supply spilled, so the hour is feasible whatever the units do.
 */
export function addBalance(
  problem: Problem,
  system: System,
  conditions: Conditions,
  unitMw: readonly Sum[],
  penalties: Penalties,
): Balance {
  const supplyMw = system.buses.map(() => new Sum());
  const demandMw = system.buses.map(() => 0);
  system.units.forEach(({ bus }, unit) => supplyMw[bus].addSum(unitMw[unit]));
  system.loads.forEach(({ bus }, load) => {
    demandMw[bus] += Math.max(0, conditions.loadMw[load]);
    supplyMw[bus].constant += Math.max(0, -conditions.loadMw[load]);
  });

  // Curtailable power is curtailed, never spilled, so it joins the injection but not the supply that can be spilled.
  const injectionMw = demandMw.map((mw) => new Sum(-mw));
  const addCurtailable = (bus: number, availableMw: number): Column => {
    const curtailedMw = problem.addColumn(0, availableMw, penalties.curtailmentCost);
    injectionMw[bus].add(curtailedMw, -1).constant += availableMw;
    return curtailedMw;
  };
  const windCurtailedMw = system.wind.map(({ bus }, farm) => addCurtailable(bus, conditions.windMw[farm]));
  const renewableCurtailedMw = system.renewables.map(({ bus, curtailable }, plant) => {
    if (curtailable) return addCurtailable(bus, conditions.renewableMw[plant]);
    supplyMw[bus].constant += conditions.renewableMw[plant];
    return ZERO;
  });
  const linkMw = system.links.map(({ from, to, limitMw }, link) => {
    const mw = conditions.linkInService[link] ? problem.addColumn(-limitMw, limitMw) : ZERO;
    injectionMw[from].add(mw, -1);
    injectionMw[to].add(mw);
    return mw;
  });

  const shedMw = demandMw.map((mw) => problem.addColumn(0, mw, penalties.valueOfLostLoad));
  const overGenerationMw = supplyMw.map((supply) => addSpill(problem, supply, penalties.overGenerationCost));
  injectionMw.forEach((sum, bus) => sum.addSum(supplyMw[bus]).add(shedMw[bus]).add(overGenerationMw[bus], -1));

  const overloadCost = OVERLOAD_PREMIUM * (penalties.valueOfLostLoad + penalties.overGenerationCost);
  const network = addNetwork(problem, system, conditions.lineInService, injectionMw, overloadCost);
  return { conditions, windCurtailedMw, renewableCurtailedMw, linkMw, shedMw, overGenerationMw, network };
}

/** A bus spills no more than it makes. Otherwise it could act as a load that relieves a line. */
function addSpill(problem: Problem, supplyMw: Sum, costPerMwh: number): Column {
  const mostMw = supplyMw.columns.reduce(
    (mw, column, term) => mw + supplyMw.coefficients[term] * problem.upper[column],
    supplyMw.constant,
  );
  const spilledMw = problem.addColumn(0, mostMw, costPerMwh);
  problem.atMost(Sum.of(spilledMw).addSum(supplyMw, -1), 0, 'lazy');
  return spilledMw;
}
