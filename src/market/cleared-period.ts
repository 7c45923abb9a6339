import type { CompactModel } from '../formulation/compact/model.js';
import { NONE } from '../formulation/compact/unit.js';
import { lineFlowsMw, nodalPrices, type PricedRows } from '../formulation/network/network.js';
import type { ScheduleModel } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { clamp, sumOf } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { CompactSearch } from '../solver/compact/branch-and-bound.js';
import type { Variable } from '../solver/compact/program.js';
import type { LinearSolution } from '../solver/relaxation.js';
import type { Column } from '../solver/sum.js';

export interface Prices {
  /** By bus, in $/MWh. */
  readonly price: readonly number[];
  /** By bus: the mean price of its island, weighted by load. The rest of its price is congestion. */
  readonly energyPrice: readonly number[];
  /** By product, in $ for a MW held for an hour. */
  readonly productPrice: readonly number[];
}

/** The outcome of one period of a market, day-ahead or real-time. Lists follow the system's. */
export interface ClearedPeriod extends Prices {
  readonly online: readonly boolean[];
  readonly unitMw: readonly number[];
  readonly windMw: readonly number[];
  readonly renewableMw: readonly number[];
  readonly hydroMw: readonly number[];
  /** Negative while charging. */
  readonly storageMw: readonly number[];
  readonly lineMw: readonly number[];
  /** Flow beyond a line's normal and its emergency limit that phase shifters force, or that a soft limit allows. */
  readonly overloadMw: readonly number[];
  readonly emergencyOverloadMw: readonly number[];
  /** By interface: its flow beyond its limits. */
  readonly violationMw: readonly number[];
  /** What is sent. */
  readonly linkMw: readonly number[];
  /** Negative for an export. */
  readonly tradeMw: readonly number[];
  /** By load: what it does without because of its bid. */
  readonly forgoneMw: readonly number[];
  /** By fuel: by how much today's limit had to be raised. */
  readonly overdraftMmbtu: readonly number[];
  /** This and the next two are by bus. */
  readonly loadMw: readonly number[];
  readonly shedMw: readonly number[];
  readonly overGenerationMw: readonly number[];
  /** By product and unit. */
  readonly heldMw: readonly (readonly number[])[];
  /** By product, and by store or hydro plant. */
  readonly storeHeldMw: readonly (readonly number[])[];
  readonly hydroHeldMw: readonly (readonly number[])[];
  readonly productShortfallMw: readonly number[];
  /** Against the policy's own rule. */
  readonly reserveShortfallMw: number;
  readonly importExcessMw: number;
}

/** `solution` must have every commitment fixed, or its duals are not prices. */
export function readClearedPeriod(model: ScheduleModel, solution: LinearSolution, hour: number): ClearedPeriod {
  const { problem, path } = model;
  const { balance, products, reserveShortfallMw, importLimits } = path.hours[hour];
  // The solver may overstep a bound by its tolerance, which must not pile up from hour to hour.
  const read = (column: Column): number => clamp(solution.values[column], problem.lower[column], problem.upper[column]);
  const online = path.outputs.map(({ commitment }) => read(commitment.online[hour]) > 0.5);
  return {
    online,
    unitMw: path.outputs.map(({ commitment, aboveMinMw }, unit) =>
      online[unit] ? commitment.unit.minMw + read(aboveMinMw[hour]) : 0,
    ),
    windMw: balance.conditions.windMw.map((mw, farm) => mw - read(balance.windCurtailedMw[farm])),
    renewableMw: balance.conditions.renewableMw.map((mw, plant) => mw - read(balance.renewableCurtailedMw[plant])),
    hydroMw: path.spec.reservoirs.hydroMw.map((mw) => mw[hour].valueAt(solution.values)),
    storageMw: path.spec.reservoirs.storageMw.map((mw) => mw[hour].valueAt(solution.values)),
    lineMw: lineFlowsMw(balance.network, solution.values),
    overloadMw: balance.network.overloadMw.map(read),
    emergencyOverloadMw: balance.network.emergencyOverloadMw.map(read),
    violationMw: balance.interfaceLimits.map((limits) => sumOf(limits, ({ overloadMw }) => read(overloadMw))),
    linkMw: balance.exchanges.linkMw.map((mw) => mw.valueAt(solution.values)),
    tradeMw: balance.exchanges.tradeMw.map(read),
    forgoneMw: balance.exchanges.forgoneMw.map(read),
    overdraftMmbtu: model.situation.system.fuels.map((_, fuel) =>
      sumOf(path.spec.reservoirs.fuelBudgets, (own) =>
        own.fuel === fuel && own.first === 0 ? read(own.overdraft) : 0,
      ),
    ),
    loadMw: busLoadsMw(model.situation.system, balance.conditions),
    shedMw: balance.shedMw.map(read),
    overGenerationMw: balance.overGenerationMw.map(read),
    heldMw: products.map(({ heldMw, offlineMw }) => heldMw.map((column, unit) => read(column) + read(offlineMw[unit]))),
    storeHeldMw: products.map(({ others }) => others.storeMw.map(read)),
    hydroHeldMw: products.map(({ others }) => others.hydroMw.map(read)),
    productShortfallMw: products.map(({ shortfallMw, others }) => read(shortfallMw) + sumOf(others.stepsMw, read)),
    reserveShortfallMw: read(reserveShortfallMw),
    importExcessMw: sumOf(importLimits, ({ overloadMw }) => read(overloadMw)),
    ...readPrices(model, solution, hour),
  };
}

export function readPrices(model: ScheduleModel, solution: LinearSolution, hour: number): Prices {
  const { situation, periods, path } = model;
  const { balance, products, importLimits } = path.hours[hour];
  const rows = {
    ...balance.network,
    limits: [...balance.network.limits, ...balance.interfaceLimits.flat(), ...importLimits],
  };
  return pricesOf(
    situation,
    balance.conditions,
    busLoadsMw(situation.system, balance.conditions),
    rows,
    products.map(({ row }) => row),
    (row) => solution.dualOf(row) / periods.lengthHours[hour],
  );
}

export function readCompactPeriod(model: CompactModel, { values, duals }: CompactSearch, hour: number): ClearedPeriod {
  const { situation, program, plants, reservoirs } = model;
  const [balance, reserves] = [model.balances[hour], model.reserves[hour]];
  const read = (column: Variable): number =>
    column === NONE ? 0 : clamp(values[column], program.lower[column], program.upper[column]);
  const online = plants.map((plant) => plant.onlineAt(values, hour) > 0.5);
  const loadMw = busLoadsMw(situation.system, balance.conditions);
  const dualOf = (row: Variable): number => duals[row] / model.periods.lengthHours[hour];
  const { price, energyPrice, productPrice } = pricesOf(
    situation,
    balance.conditions,
    loadMw,
    balance,
    reserves.productRows,
    dualOf,
  );
  const { lines, fuels } = situation.system;
  const { exchanges } = balance.feeds;
  return {
    online,
    unitMw: plants.map((plant, unit) =>
      online[unit] ? clamp(plant.outputAt(values, hour), plant.unit.minMw, plant.unit.maxMw) : 0,
    ),
    windMw: balance.conditions.windMw.map((mw, farm) => mw - read(balance.windCurtailed[farm])),
    renewableMw: balance.conditions.renewableMw.map((mw, plant) => mw - read(balance.renewableCurtailed[plant])),
    hydroMw: reservoirs.hydroMw.map((mw) => mw[hour].valueAt(values)),
    storageMw: reservoirs.storageMw.map((mw) => mw[hour].valueAt(values)),
    lineMw: balance.flowsMw(values),
    overloadMw: lines.map((_, line) => balance.overloadMw(values, line, false)),
    emergencyOverloadMw: lines.map((_, line) => balance.overloadMw(values, line, true)),
    violationMw: balance.violations.map((columns) => sumOf(columns, read)),
    linkMw: exchanges.linkMw.map((mw) => mw.valueAt(values)),
    tradeMw: exchanges.tradeMw.map(read),
    forgoneMw: exchanges.forgoneMw.map(read),
    overdraftMmbtu: fuels.map(() => 0),
    loadMw,
    shedMw: balance.shed.map(read),
    overGenerationMw: balance.spilled.map(read),
    heldMw: reserves.held.map((columns, product) =>
      columns.map((column, unit) => read(column) + read(reserves.heldOffline[product][unit] ?? NONE)),
    ),
    storeHeldMw: reserves.others.map(({ storeMw }) => storeMw.map(read)),
    hydroHeldMw: reserves.others.map(({ hydroMw }) => hydroMw.map(read)),
    productShortfallMw: reserves.productShortfalls.map(
      (column, product) => read(column) + sumOf(reserves.others[product].stepsMw, read),
    ),
    reserveShortfallMw: read(reserves.ruleShortfall),
    importExcessMw: 0,
    price,
    energyPrice,
    productPrice,
  };
}

function pricesOf(
  { system, market }: Situation,
  { productMw }: Conditions,
  loadMw: readonly number[],
  network: PricedRows,
  productRows: readonly number[],
  dualOf: (row: number) => number,
): Prices {
  const price = nodalPrices(network, dualOf, market);
  const energyPrice = price.slice();
  for (const buses of network.topology.islands) {
    const hasLoad = buses.some((bus) => loadMw[bus] > 0);
    const weightOf = (bus: number): number => (hasLoad ? Math.max(0, loadMw[bus]) : 1);
    const mean = sumOf(buses, (bus) => weightOf(bus) * price[bus]) / sumOf(buses, weightOf);
    for (const bus of buses) energyPrice[bus] = mean;
  }
  const productPrice = productRows.map((row, product) =>
    productMw[product] > 0 ? clamp(dualOf(row), 0, system.reserves[product].shortageCost) : 0,
  );
  return { price, energyPrice, productPrice };
}

function busLoadsMw({ buses, loads }: System, conditions: Conditions): number[] {
  const loadMw = buses.map(() => 0);
  loads.forEach(({ bus }, load) => (loadMw[bus] += conditions.loadMw[load]));
  return loadMw;
}
