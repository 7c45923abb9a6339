import type { Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import { keptShare, storedAfter } from '../../grid/storage.js';
import type { Storage } from '../../grid/system.js';
import type { Builder, Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { keepApart } from './apart.js';
import { addUse, keepWithin, planAllowances, type Allowance } from './allowances.js';
import { budgetsOf } from './budgets.js';
import type { Situation } from '../situation.js';

/** What the plant that is limited by energy does, by plant and hour. */
export interface Reservoirs {
  /** Negative while charging. */
  readonly storageMw: readonly (readonly Sum[])[];
  readonly hydroMw: readonly (readonly Sum[])[];
  /** At each hour's end: what a store could still give up, and what it could still take in. Reserve needs them. */
  readonly spareMwh: readonly (readonly Sum[])[];
  readonly roomMwh: readonly (readonly Sum[])[];
  /** Those that each path must keep to. */
  readonly allowances: readonly Allowance[];
  /** What pays a penalty that only steers: in a plan, what the stores lack of the energy that they should keep. */
  readonly steeredMwh: Sum;
}

/** Just below the price of shedding, so that keeping to a plan never sheds load, and nothing else upsets it. */
export const LAST_RESORT_SHARE = 0.9;
/** Too small to move a price. It keeps a store still where energy is free. */
const WEAR_PER_MWH = 1e-5;

export function addReservoirs(problem: Problem, situation: Situation, hours: readonly Conditions[]): Reservoirs {
  const { system, market, storedMwh } = situation;
  const systems = hours.map((conditions) => systemAt(system, conditions));
  const stores = storedMwh.map((firstMwh, store) =>
    addStorage(
      problem,
      systems.map(({ storage }) => storage[store]),
      firstMwh,
      market.valueOfLostLoad,
    ),
  );
  const hydroMw = system.hydro.map((_, plant) =>
    systems.map(({ hydro }) => Sum.of(problem.addColumn(hydro[plant].minMw, hydro[plant].maxMw))),
  );
  const allowances = planAllowances(problem, situation, systems);
  // What no unit uses is the same on every path that has these reservoirs.
  const ofWater = allowances.filter(({ budget }) => budgetsOf(system)[budget].list === 'hydro');
  keepWithin(problem, system, ofWater, addUse(system, ofWater, { units: [], hydroMw }));
  return {
    storageMw: stores.map(({ netMw }) => netMw),
    spareMwh: stores.map(({ spareMwh }) => spareMwh),
    roomMwh: stores.map(({ roomMwh }) => roomMwh),
    hydroMw,
    allowances: allowances.filter((own) => !ofWater.includes(own)),
    steeredMwh: Sum.ofAll(stores.flatMap(({ shortfallsMwh }) => shortfallsMwh)),
  };
}

/** For a future that shares its schedule with others, and may be unable to keep it. */
export function withLeeway(problem: Builder, { system, market }: Situation, store: number, plannedMw: Sum): Sum {
  const addMiss = (mostMw: number): Column => problem.addColumn(0, mostMw, market.valueOfLostLoad);
  const { chargeMw, powerMw } = system.storage[store];
  return Sum.of(addMiss(chargeMw)).add(addMiss(powerMw), -1).addSum(plannedMw);
}

function addStorage(
  problem: Problem,
  hourly: readonly Storage[],
  firstMwh: number,
  valueOfLostLoad: number,
): Record<'netMw' | 'spareMwh' | 'roomMwh', Sum[]> & { shortfallsMwh: Column[] } {
  const [{ energyMwh, minMwh, chargeEfficiency, dischargeEfficiency, finalMwh, finalValue }] = hourly;
  const charges = hourly.map(({ chargeMw }) => problem.addColumn(0, chargeMw, WEAR_PER_MWH));
  const discharges = hourly.map(({ powerMw, dischargeCost }) => problem.addColumn(0, powerMw, dischargeCost));
  const [spareMwh, roomMwh, shortfallsMwh] = [[] as Sum[], [] as Sum[], [] as Column[]];
  let [storedMwh, idleMwh] = [new Sum(firstMwh), firstMwh];
  // A store may find no supply to fill it, so it can lack as much as it would if it stood idle.
  const addSurplus = (wantedMwh: number): Sum => {
    shortfallsMwh.push(problem.addColumn(0, Math.max(0, wantedMwh - idleMwh), LAST_RESORT_SHARE * valueOfLostLoad));
    const surplusMwh = new Sum(-wantedMwh).addSum(storedMwh).add(shortfallsMwh[shortfallsMwh.length - 1]);
    problem.atLeast(surplusMwh, 0);
    return surplusMwh;
  };
  hourly.forEach((store, hour) => {
    const after = problem.addColumn(0, energyMwh);
    const balance = new Sum(store.inflowMw).addSum(storedMwh, keptShare(store, 1));
    balance
      .add(charges[hour], chargeEfficiency)
      .add(discharges[hour], -1 / dischargeEfficiency)
      .add(after, -1);
    problem.equal(balance.add(problem.addColumn(0, store.inflowMw, WEAR_PER_MWH), -1), 0);
    [storedMwh, idleMwh] = [Sum.of(after), storedAfter(store, idleMwh, 0, 1)];
    spareMwh.push(addSurplus(minMwh));
    roomMwh.push(new Sum(energyMwh).add(after, -1));
  });
  if (finalMwh > minMwh) addSurplus(finalMwh);
  problem.addCost(storedMwh, -finalValue);
  if (chargeEfficiency * dischargeEfficiency < 1) keepApart(problem, charges, discharges);
  return {
    netMw: discharges.map((column, hour) => Sum.of(column).add(charges[hour], -1)),
    spareMwh,
    roomMwh,
    shortfallsMwh,
  };
}
