import type { Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import type { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { keepWithin, planAllowances, type Allowance } from './allowances.js';
import { budgetsOf } from './budgets.js';
import { addStore } from './store.js';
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

export function addReservoirs(problem: Problem, situation: Situation, hours: readonly Conditions[]): Reservoirs {
  const { system, market, storedMwh } = situation;
  const systems = hours.map((conditions) => systemAt(system, conditions));
  const stores = storedMwh.map((firstMwh, index) => {
    const hourly = systems.map(({ storage }) => storage[index]);
    const { finalMwh, finalValue } = hourly[hourly.length - 1];
    const lackCost = LAST_RESORT_SHARE * market.valueOfLostLoad;
    const store = addStore(problem, hourly, firstMwh, { finalMwh, lackCost });
    // Only the change counts, since a gap is a share of the objective, and the worth of a whole lake would swamp it.
    problem.addCost(new Sum(-firstMwh).addSum(store.storedMwh[hourly.length - 1]), -finalValue);
    return store;
  });
  const hydroMw = system.hydro.map((_, plant) =>
    systems.map(({ hydro }) => Sum.of(problem.addColumn(hydro[plant].minMw, hydro[plant].maxMw))),
  );
  const allowances = planAllowances(problem, situation, systems);
  // What no unit uses is the same on every path that has these reservoirs.
  const ofWater = allowances.filter(({ budget }) => budgetsOf(system)[budget].list === 'hydro');
  for (const own of ofWater) {
    const usedMwh = Sum.total(hydroMw[budgetsOf(system)[own.budget].index].slice(own.first, own.end));
    keepWithin(problem, situation, own, usedMwh);
  }
  return {
    storageMw: stores.map(({ netMw }) => netMw),
    spareMwh: stores.map(({ spareMwh }) => spareMwh),
    roomMwh: stores.map(({ roomMwh }) => roomMwh),
    hydroMw,
    allowances: allowances.filter((own) => !ofWater.includes(own)),
    steeredMwh: Sum.ofAll(stores.map((store) => store.addShortfall())),
  };
}

/** For a future that shares its schedule with others, and may be unable to keep it. */
export function withLeeway(problem: Problem, { system, market }: Situation, store: number, plannedMw: Sum): Sum {
  const addMiss = (mostMw: number): Column => problem.addColumn(0, mostMw, market.valueOfLostLoad);
  const { chargeMw, powerMw } = system.storage[store];
  return Sum.of(addMiss(chargeMw)).add(addMiss(powerMw), -1).addSum(plannedMw);
}
