import { times } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Hydro, Storage } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { Situation } from './situation.js';

/** What the plant that is limited by energy does, by plant and hour. */
export interface Reservoirs {
  /** Negative while charging. */
  readonly storageMw: readonly (readonly Sum[])[];
  readonly hydroMw: readonly (readonly Sum[])[];
  /** What pays a penalty that only steers: in a plan, what the stores lack of their initial energy at its end. */
  readonly steeredMwh: Sum;
}

/** Just below the price of shedding, so that keeping to a plan never sheds load, and nothing else upsets it. */
export const LAST_RESORT_SHARE = 0.9;
/** Too small to move a price. It keeps a store still where energy is free. */
const WEAR_PER_MWH = 1e-5;
const IDLE_MW = 1e-7;

export function addReservoirs(
  problem: Problem,
  { system, market, storedMwh, replan }: Situation,
  hours: number,
): Reservoirs {
  const stores = system.storage.map((store, index) =>
    addStorage(problem, store, storedMwh[index], hours, market.valueOfLostLoad),
  );
  return {
    storageMw: stores.map(({ netMw }) => netMw),
    hydroMw: system.hydro.map((plant, index) =>
      addHydro(problem, plant, hours, replan?.hourOfDay ?? 0, replan?.hydroUsedMwh[index] ?? 0),
    ),
    steeredMwh: Sum.ofAll(stores.map(({ shortfallMwh }) => shortfallMwh)),
  };
}

/** For a future that shares its schedule with others, and may be unable to keep it. */
export function withLeeway(problem: Problem, { system, market }: Situation, store: number, plannedMw: Sum): Sum {
  const addMiss = (): Column => problem.addColumn(0, system.storage[store].powerMw, market.valueOfLostLoad);
  return Sum.of(addMiss()).add(addMiss(), -1).addSum(plannedMw);
}

/** The budget is by calendar day (Yang, section 4.2.2). Today has what is left, and a part of a later day gets its part. */
function addHydro(problem: Problem, plant: Hydro, hours: number, hourOfDay: number, usedMwh: number): Sum[] {
  const { minMw, maxMw, dailyEnergyMwh } = plant;
  const mw = times(hours, () => problem.addColumn(minMw, maxMw));
  for (let midnight = -hourOfDay; midnight < hours; midnight += HOURS_PER_DAY) {
    const day = mw.slice(Math.max(0, midnight), midnight + HOURS_PER_DAY);
    const budgetMwh = midnight < 0 ? dailyEnergyMwh - usedMwh : (dailyEnergyMwh * day.length) / HOURS_PER_DAY;
    problem.atMost(Sum.ofAll(day), Math.max(budgetMwh, minMw * day.length));
  }
  return mw.map((column) => Sum.of(column));
}

function addStorage(
  problem: Problem,
  store: Storage,
  firstMwh: number,
  hours: number,
  valueOfLostLoad: number,
): { netMw: Sum[]; shortfallMwh: Column } {
  const { powerMw, energyMwh, chargeEfficiency, dischargeEfficiency, initialMwh } = store;
  const charges = times(hours, () => problem.addColumn(0, powerMw, WEAR_PER_MWH));
  const discharges = times(hours, () => problem.addColumn(0, powerMw));
  let storedMwh = new Sum(firstMwh);
  for (let hour = 0; hour < hours; hour++) {
    const after = problem.addColumn(0, energyMwh);
    problem.equal(
      storedMwh
        .add(charges[hour], chargeEfficiency)
        .add(discharges[hour], -1 / dischargeEfficiency)
        .add(after, -1),
      0,
    );
    storedMwh = Sum.of(after);
  }
  // A store that real time has drained may find no supply to fill it.
  const shortfallMwh = problem.addColumn(0, Math.max(0, initialMwh - firstMwh), LAST_RESORT_SHARE * valueOfLostLoad);
  problem.atLeast(storedMwh.add(shortfallMwh), initialMwh);
  if (chargeEfficiency * dischargeEfficiency < 1) keepApart(problem, powerMw, charges, discharges);
  return { netMw: discharges.map((column, hour) => Sum.of(column).add(charges[hour], -1)), shortfallMwh };
}

/** Charging and discharging at once would burn a surplus in the losses. */
function keepApart(problem: Problem, powerMw: number, charges: readonly Column[], discharges: readonly Column[]): void {
  const charging = charges.map((chargeMw, hour) => {
    const column = problem.addColumn(0, 1, 0, true);
    problem.atMost(Sum.of(chargeMw).add(column, -powerMw), 0);
    problem.atMost(Sum.of(discharges[hour]).add(column, powerMw), powerMw);
    return column;
  });
  problem.chains.push({ columns: charging, weight: powerMw / 10 });
  problem.roundings.push((values) =>
    charging.forEach((column, hour) => {
      const [isCharging, isDischarging] = [values[charges[hour]] > IDLE_MW, values[discharges[hour]] > IDLE_MW];
      if (!(isCharging && isDischarging))
        values[column] = isCharging ? 1 : isDischarging ? 0 : Math.round(values[column]);
    }),
  );
}
