import { sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import { keptShare, storedAfter } from '../../grid/storage.js';
import type { Hydro, Storage } from '../../grid/system.js';
import type { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { keepApart } from './apart.js';
import { addOverdraft, type FuelBudget } from './fuel.js';
import type { Situation } from '../situation.js';

/** What the plant that is limited by energy does, by plant and hour. */
export interface Reservoirs {
  /** Negative while charging. */
  readonly storageMw: readonly (readonly Sum[])[];
  readonly hydroMw: readonly (readonly Sum[])[];
  /** At each hour's end: what a store could still give up, and what it could still take in. Reserve needs them. */
  readonly spareMwh: readonly (readonly Sum[])[];
  readonly roomMwh: readonly (readonly Sum[])[];
  readonly fuelBudgets: readonly FuelBudget[];
  /** What pays a penalty that only steers: in a plan, what the stores lack of the energy that they should keep. */
  readonly steeredMwh: Sum;
}

/** Just below the price of shedding, so that keeping to a plan never sheds load, and nothing else upsets it. */
export const LAST_RESORT_SHARE = 0.9;
/** Too small to move a price. It keeps a store still where energy is free. */
const WEAR_PER_MWH = 1e-5;

export function addReservoirs(
  problem: Problem,
  { system, market, storedMwh, replan }: Situation,
  hours: readonly Conditions[],
): Reservoirs {
  const systems = hours.map((conditions) => systemAt(system, conditions));
  const stores = storedMwh.map((firstMwh, store) =>
    addStorage(
      problem,
      systems.map(({ storage }) => storage[store]),
      firstMwh,
      market.valueOfLostLoad,
    ),
  );
  const days = daysOf(hours.length, replan?.hourOfDay ?? 0);
  return {
    storageMw: stores.map(({ netMw }) => netMw),
    spareMwh: stores.map(({ spareMwh }) => spareMwh),
    roomMwh: stores.map(({ roomMwh }) => roomMwh),
    hydroMw: system.hydro.map((_, plant) =>
      addHydro(
        problem,
        systems.map(({ hydro }) => hydro[plant]),
        days,
        replan?.hydroUsedMwh[plant] ?? 0,
      ),
    ),
    fuelBudgets: system.fuels.flatMap(({ dailyLimitMmbtu }, fuel) =>
      (dailyLimitMmbtu === undefined ? [] : days).map(({ first, end, budgetOf }) => {
        const mmbtu = Math.max(0, budgetOf(dailyLimitMmbtu ?? 0, replan?.fuelUsedMmbtu[fuel] ?? 0));
        const overdraft = addOverdraft(problem, market);
        return { fuel, first, end, overdraft, mmbtu: new Sum(mmbtu).add(overdraft) };
      }),
    ),
    steeredMwh: Sum.ofAll(stores.flatMap(({ shortfallsMwh }) => shortfallsMwh)),
  };
}

/** For a future that shares its schedule with others, and may be unable to keep it. */
export function withLeeway(problem: Problem, { system, market }: Situation, store: number, plannedMw: Sum): Sum {
  const addMiss = (mostMw: number): Column => problem.addColumn(0, mostMw, market.valueOfLostLoad);
  const { chargeMw, powerMw } = system.storage[store];
  return Sum.of(addMiss(chargeMw)).add(addMiss(powerMw), -1).addSum(plannedMw);
}

/** The hours of one calendar day. */
interface Day {
  readonly first: number;
  readonly end: number;
  readonly budgetOf: (daily: number, usedToday: number) => number;
}

/** Budgets are by calendar day (Yang, section 4.2.2). Today has what is left, and a part of a later day gets its part. */
function daysOf(hours: number, hourOfDay: number): Day[] {
  const days: Day[] = [];
  for (let midnight = -hourOfDay; midnight < hours; midnight += HOURS_PER_DAY) {
    const [first, end] = [Math.max(0, midnight), Math.min(hours, midnight + HOURS_PER_DAY)];
    days.push({
      first,
      end,
      budgetOf: (daily, used) => (midnight < 0 ? daily - used : (daily * (end - first)) / HOURS_PER_DAY),
    });
  }
  return days;
}

function addHydro(problem: Problem, hourly: readonly Hydro[], days: readonly Day[], usedMwh: number): Sum[] {
  const mw = hourly.map(({ minMw, maxMw }) => problem.addColumn(minMw, maxMw));
  for (const { first, end, budgetOf } of days) {
    const leastMwh = sumOf(hourly.slice(first, end), ({ minMw }) => minMw);
    problem.atMost(
      Sum.ofAll(mw.slice(first, end)),
      Math.max(budgetOf(hourly[first].dailyEnergyMwh, usedMwh), leastMwh),
    );
  }
  return mw.map((column) => Sum.of(column));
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
