import type { Conditions } from '../../grid/conditions.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { addFlowLimit, addNetwork, type FlowLimit, type Network, type Swing } from './network.js';
import type { Situation } from '../situation.js';
import { systemAt } from '../../grid/hourly.js';
import type { Renewable, System, WindFarm } from '../../grid/system.js';
import { interfaceLimits } from './corridors.js';
import { addExchanges, type Exchanges } from './exchanges.js';

/** What other blocks put into one hour's network. Lists follow the system's. */
export interface Feeds {
  readonly unitMw: readonly Sum[];
  readonly hydroMw: readonly Sum[];
  /** Negative while charging. */
  readonly storageMw: readonly Sum[];
  /** In place of the wind of the conditions. Nothing is curtailed from it. */
  readonly windMw?: readonly Sum[];
  /** The share of each farm's wind that may be used. */
  readonly windRatios?: readonly number[];
  readonly swings?: readonly Swing[];
}

/** Everything in one hour but what feeds it. */
export interface Balance {
  readonly conditions: Conditions;
  readonly windCurtailedMw: readonly Column[];
  readonly renewableCurtailedMw: readonly Column[];
  readonly exchanges: Exchanges;
  /** By bus. */
  readonly shedMw: readonly Column[];
  readonly overGenerationMw: readonly Column[];
  readonly network: Network;
  /** By interface. */
  readonly interfaceLimits: readonly (readonly FlowLimit[])[];
  /** For an hour, of the renewables and the exchanges. Like that of the units, it is not in the objective yet. */
  readonly productionCost: Sum;
}

/**
 * One hour's supply and demand at every bus, joined by the network, at the market's penalties. Any load can be shed
 * and any supply spilled, so the hour is feasible whatever the units do.
 */
export function addBalance(
  problem: Problem,
  { system: base, market, isCopperPlate }: Situation,
  conditions: Conditions,
  feeds: Feeds,
): Balance {
  const system = isCopperPlate ? withoutLimits(systemAt(base, conditions)) : systemAt(base, conditions);
  const productionCost = new Sum();
  const supplyMw = system.buses.map(() => new Sum());
  const demandMw = system.buses.map(() => 0);
  const firmMw = demandMw.slice();
  system.units.forEach(({ bus }, unit) => supplyMw[bus].addSum(feeds.unitMw[unit]));
  system.hydro.forEach(({ bus }, plant) => supplyMw[bus].addSum(feeds.hydroMw[plant]));
  system.loads.forEach(({ bus, bidPrice }, load) => {
    demandMw[bus] += Math.max(0, conditions.loadMw[load]);
    if (bidPrice === undefined) firmMw[bus] += Math.max(0, conditions.loadMw[load]);
    supplyMw[bus].constant += Math.max(0, -conditions.loadMw[load]);
  });

  // Curtailable power is curtailed, never spilled, so it joins the injection but not the supply that can be spilled.
  const injectionMw = demandMw.map((mw) => new Sum(-mw));
  const addCurtailable = ({ bus, marginalCost }: WindFarm | Renewable, availableMw: number, ratio = 1): Column => {
    const curtailedMw = problem.addColumn((1 - ratio) * availableMw, availableMw, market.curtailmentCost);
    injectionMw[bus].add(curtailedMw, -1).constant += availableMw;
    productionCost.add(curtailedMw, -marginalCost).constant += marginalCost * availableMw;
    return curtailedMw;
  };
  const windCurtailedMw = system.wind.map((own, farm) => {
    if (!feeds.windMw) return addCurtailable(own, conditions.windMw[farm], feeds.windRatios?.[farm]);
    injectionMw[own.bus].addSum(feeds.windMw[farm]);
    productionCost.addSum(feeds.windMw[farm], own.marginalCost);
    return ZERO;
  });
  const renewableCurtailedMw = system.renewables.map((own, plant) => {
    if (own.curtailable) return addCurtailable(own, conditions.renewableMw[plant]);
    supplyMw[own.bus].constant += conditions.renewableMw[plant];
    productionCost.constant += own.marginalCost * conditions.renewableMw[plant];
    return ZERO;
  });
  system.storage.forEach(({ bus }, store) => injectionMw[bus].addSum(feeds.storageMw[store]));
  const exchanges = addExchanges(problem, system, conditions);
  for (const { bus, column, mw } of exchanges.terms) injectionMw[bus].add(column, mw);
  productionCost.addSum(exchanges.cost);

  const shedMw = firmMw.map((mw) => problem.addColumn(0, mw, market.valueOfLostLoad));
  const overGenerationMw = supplyMw.map((supply) => addSpill(problem, supply, market.overGenerationCost));
  injectionMw.forEach((sum, bus) => sum.addSum(supplyMw[bus]).add(shedMw[bus]).add(overGenerationMw[bus], -1));

  const network = addNetwork(problem, system, market, conditions.lineInService, injectionMw, feeds.swings);
  const limits = system.interfaces.map((own) =>
    interfaceLimits(own, network.topology, exchanges.linkMw, market).map((limit) =>
      addFlowLimit(problem, network, limit, problem.addColumn(0, limit.mostMw, limit.cost)),
    ),
  );
  return {
    conditions,
    windCurtailedMw,
    renewableCurtailedMw,
    exchanges,
    shedMw,
    overGenerationMw,
    network,
    interfaceLimits: limits,
    productionCost,
  };
}

function withoutLimits(system: System): System {
  const lines = system.lines.map((line) => ({ ...line, limitMw: Infinity, emergencyLimitMw: Infinity }));
  return { ...system, lines, interfaces: [] };
}

/** Load shed and supply spilled. */
export function imbalanceMw({ shedMw, overGenerationMw }: Balance): Sum {
  return Sum.ofAll([...shedMw, ...overGenerationMw]);
}

/** A bus spills no more than it makes. Otherwise it could act as a load that relieves a line. */
function addSpill(problem: Problem, supplyMw: Sum, costPerMwh: number): Column {
  const mostMw = supplyMw.columns.reduce(
    (mw, column, term) => mw + Math.max(0, supplyMw.coefficients[term]) * problem.upper[column],
    supplyMw.constant,
  );
  const spilledMw = problem.addColumn(0, mostMw, costPerMwh);
  problem.atMost(Sum.of(spilledMw).addSum(supplyMw, -1), 0, 'lazy');
  return spilledMw;
}
