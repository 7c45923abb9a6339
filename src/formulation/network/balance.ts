import type { Conditions } from '../../grid/conditions.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { addNetwork, type FlowLimit, type Network } from './network.js';
import type { Situation } from '../situation.js';
import { systemAt } from '../../grid/hourly.js';
import type { Renewable, System, Term, WindFarm } from '../../grid/system.js';
import { interfaceLimits } from './corridors.js';
import { addExchanges, type Exchanges } from './exchanges.js';
import { addImbalance, type Imbalance } from './imbalance.js';
import { topologyOf } from '../../grid/topology.js';
import type { Injections } from '../form.js';

/** What other blocks put into one hour's network, besides the units. Lists follow the system's. */
export interface Feeds {
  readonly hydroMw: readonly Sum[];
  /** Negative while charging. */
  readonly storageMw: readonly Sum[];
  /** In place of the wind of the conditions. Nothing is curtailed from it. */
  readonly windMw?: readonly Sum[];
  /** The share of each farm's wind that may be used. */
  readonly windRatios?: readonly number[];
}

/** One hour's supply and demand. */
export interface Balance<Buses extends Injections = Injections> {
  readonly conditions: Conditions;
  readonly feeds: Feeds;
  readonly windCurtailedMw: readonly Column[];
  readonly renewableCurtailedMw: readonly Column[];
  readonly exchanges: Exchanges;
  readonly shed: Imbalance;
  readonly spilled: Imbalance;
  readonly network: Network<Buses>;
  /** By interface. */
  readonly interfaceLimits: readonly (readonly FlowLimit[])[];
  /** For an hour, of the renewables and the exchanges. Like that of the units, it is not in the objective yet. */
  readonly productionCost: Sum;
}

/**
 * One hour's supply and demand at every bus, joined by the network, at the market's penalties. Any load can be shed
 * and any supply spilled, so the hour is feasible whatever the units do. If that `isPooled`, the injections do not say where.
 */
export function addBalance<Buses extends Injections>(
  problem: Problem,
  { system: base, market, isCopperPlate }: Situation,
  conditions: Conditions,
  injections: Buses,
  feeds: Feeds,
  isPooled = false,
): Balance<Buses> {
  const system = isCopperPlate ? withoutLimits(systemAt(base, conditions)) : systemAt(base, conditions);
  const productionCost = new Sum();
  const supplyMw = system.buses.map((): Sum | undefined => undefined);
  const supplyAt = (bus: number): Sum => (supplyMw[bus] ??= new Sum());
  const demandMw = system.buses.map(() => 0);
  const firmMw = demandMw.slice();
  system.hydro.forEach(({ bus }, plant) => supplyAt(bus).addSum(feeds.hydroMw[plant]));
  system.loads.forEach(({ bus, bidPrice }, load) => {
    const mw = conditions.loadMw[load];
    if (mw < 0) supplyAt(bus).constant -= mw;
    else demandMw[bus] += mw;
    if (mw > 0 && bidPrice === undefined) firmMw[bus] += mw;
  });
  demandMw.forEach((mw, bus) => injections.addFixed(bus, -mw));

  // Curtailable power is curtailed, never spilled, so it joins the injection but not the supply that can be spilled.
  const addCurtailable = ({ bus, marginalCost }: WindFarm | Renewable, availableMw: number, ratio = 1): Column => {
    const curtailedMw = problem.addColumn((1 - ratio) * availableMw, availableMw, market.curtailmentCost);
    injections.add(bus, curtailedMw, -1);
    injections.addFixed(bus, availableMw);
    productionCost.add(curtailedMw, -marginalCost).constant += marginalCost * availableMw;
    return curtailedMw;
  };
  const windCurtailedMw = system.wind.map((own, farm) => {
    if (!feeds.windMw) return addCurtailable(own, conditions.windMw[farm], feeds.windRatios?.[farm]);
    injections.addSum(own.bus, feeds.windMw[farm]);
    productionCost.addSum(feeds.windMw[farm], own.marginalCost);
    return ZERO;
  });
  const renewableCurtailedMw = system.renewables.map((own, plant) => {
    if (own.curtailable) return addCurtailable(own, conditions.renewableMw[plant]);
    supplyAt(own.bus).constant += conditions.renewableMw[plant];
    productionCost.constant += own.marginalCost * conditions.renewableMw[plant];
    return ZERO;
  });
  system.storage.forEach(({ bus }, store) => injections.addSum(bus, feeds.storageMw[store]));
  const exchanges = addExchanges(problem, system, market, conditions);
  for (const { bus, column, mw } of exchanges.terms) injections.add(bus, column, mw);
  productionCost.addSum(exchanges.cost);

  const mostSupplyMw = injections.addSupply(supplyMw);
  const topology = topologyOf(system, conditions.lineInService);
  const islands = isPooled ? topology.islands : undefined;
  const shed = addImbalance(problem, injections, { sign: 1, mostMw: firmMw, cost: market.valueOfLostLoad, islands });
  const spilled = addImbalance(problem, injections, {
    sign: -1,
    mostMw: mostSupplyMw,
    cost: market.overGenerationCost,
    islands,
  });

  const pools = [...shed.pools, ...spilled.pools];
  const network = addNetwork(problem, system, market, topology, injections, pools);
  const limits = system.interfaces.map((own) =>
    interfaceLimits(own, network.topology, exchanges.linkMw, market).map((limit) =>
      network.addCorridor(limit, problem.addColumn(0, limit.mostMw, limit.cost)),
    ),
  );
  return {
    conditions,
    feeds,
    windCurtailedMw,
    renewableCurtailedMw,
    exchanges,
    shed,
    spilled,
    network,
    interfaceLimits: limits,
    productionCost,
  };
}

function withoutLimits(system: System): System {
  const lines = system.lines.map((line) => ({ ...line, limitMw: Infinity, emergencyLimitMw: Infinity }));
  return { ...system, lines, interfaces: [] };
}

/** Of plant that is no unit. */
export function outputOf(balance: Balance, { list, index }: Pick<Term, 'list' | 'index'>): Sum {
  const { conditions, feeds } = balance;
  if (list === 'wind')
    return feeds.windMw?.[index] ?? new Sum(conditions.windMw[index]).add(balance.windCurtailedMw[index], -1);
  if (list === 'renewables') return new Sum(conditions.renewableMw[index]).add(balance.renewableCurtailedMw[index], -1);
  if (list === 'trades') return Sum.of(balance.exchanges.tradeMw[index]);
  return (list === 'hydro' ? feeds.hydroMw : feeds.storageMw)[index];
}

/** Load shed and supply spilled. */
export function imbalanceMw({ shed, spilled }: Balance): Sum {
  return Sum.ofAll([...shed.totalsMw, ...spilled.totalsMw]);
}
