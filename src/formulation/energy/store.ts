import { keptShare, storedAfter } from '../../grid/storage.js';
import type { Storage } from '../../grid/system.js';
import { NOISE_MWH } from '../../grid/tolerances.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { keepApart } from './apart.js';

/** One store in a problem. The lists are by period, and energies are those at its end. */
export interface Store {
  /** Negative while charging. */
  readonly netMw: Sum[];
  readonly storedMwh: Sum[];
  /** What it could still give up, and still take in. */
  readonly spareMwh: Sum[];
  readonly roomMwh: Sum[];
  /** The most that it ever lacks of the energy that it should hold, as far as charging at full power could give it that. */
  readonly lackMwh: Column;
  /** Adds the same, however far out of reach that energy is. */
  addShortfall(): Column;
}

interface StoreSpec {
  /** By default, the periods are hours. */
  readonly lengthHours?: readonly number[];
  /** For each MWh of `lackMwh`. It is paid once, however long the lack lasts, or load would be shed to end it. */
  readonly lackCost: number;
  readonly finalMwh: number;
}

/** Too small to move a price. It keeps a store still where energy is free. */
const WEAR_PER_MWH = 1e-5;

/** `hourly` is the store as it is in each period. */
export function addStore(problem: Problem, hourly: readonly Storage[], firstMwh: number, spec: StoreSpec): Store {
  const [{ energyMwh, chargeEfficiency, dischargeEfficiency }] = hourly;
  const isLossy = chargeEfficiency * dischargeEfficiency < 1;
  const hoursOf = (period: number): number => spec.lengthHours?.[period] ?? 1;
  const charges = hourly.map(({ chargeMw }, period) => problem.addColumn(0, chargeMw, hoursOf(period) * WEAR_PER_MWH));
  const discharges = hourly.map(({ powerMw, dischargeCost }, period) =>
    problem.addColumn(0, powerMw, hoursOf(period) * dischargeCost),
  );
  const [storedMwh, spareMwh, lacksMwh] = [[] as Sum[], [] as Sum[], [] as Column[]];
  const wants: { readonly mwh: number; readonly heldMwh: Sum }[] = [];
  let [lastMwh, idleMwh, fullestMwh, isInReach] = [new Sum(firstMwh), firstMwh, firstMwh, true];
  // A store may find no supply to fill it, so it can lack as much as it would if it stood idle.
  const addSurplus = (wantedMwh: number): Sum => {
    const reachedMwh = Math.min(wantedMwh, fullestMwh);
    isInReach &&= wantedMwh - reachedMwh < NOISE_MWH;
    wants.push({ mwh: wantedMwh, heldMwh: lastMwh });
    const lackMwh = problem.addColumn(0, Math.max(0, reachedMwh - idleMwh));
    if (lackMwh !== ZERO) lacksMwh.push(lackMwh);
    const surplusMwh = new Sum(-reachedMwh).addSum(lastMwh).add(lackMwh);
    problem.atLeast(surplusMwh, 0);
    return surplusMwh;
  };
  hourly.forEach((store, period) => {
    const [hours, after] = [hoursOf(period), problem.addColumn(0, energyMwh)];
    const balance = new Sum(hours * store.inflowMw).addSum(lastMwh, keptShare(store, hours));
    balance
      .add(charges[period], hours * chargeEfficiency)
      .add(discharges[period], -hours / dischargeEfficiency)
      .add(after, -1);
    problem.equal(balance.add(problem.addColumn(0, hours * store.inflowMw, WEAR_PER_MWH), -1), 0);
    if (isLossy) {
      // It runs only one way, so each way must fit on its own (Pozo). Otherwise a relaxation burns a surplus in a full store.
      const keptMwh = (): Sum => new Sum().addSum(lastMwh, keptShare(store, hours));
      problem.atMost(keptMwh().add(charges[period], hours * chargeEfficiency), energyMwh, 'lazy');
      problem.atLeast(keptMwh().add(discharges[period], -hours / dischargeEfficiency), -hours * store.inflowMw, 'lazy');
    }
    storedMwh.push((lastMwh = Sum.of(after)));
    idleMwh = storedAfter(store, idleMwh, 0, hours);
    fullestMwh = storedAfter(store, fullestMwh, -store.chargeMw, hours);
    spareMwh.push(addSurplus(store.minMwh));
  });
  if (spec.finalMwh > hourly[hourly.length - 1].minMwh) addSurplus(spec.finalMwh);
  const lackMwh = lacksMwh.length > 1 ? problem.addColumn(0, energyMwh) : (lacksMwh.at(0) ?? ZERO);
  for (const own of lacksMwh) if (own !== lackMwh) problem.atMost(Sum.of(own).add(lackMwh, -1), 0);
  if (lackMwh !== ZERO) problem.addCost(Sum.of(lackMwh), spec.lackCost);
  if (isLossy) keepApart(problem, charges, discharges);
  return {
    netMw: discharges.map((column, period) => Sum.of(column).add(charges[period], -1)),
    storedMwh,
    spareMwh,
    roomMwh: storedMwh.map((mwh) => new Sum(energyMwh).addSum(mwh, -1)),
    lackMwh,
    addShortfall: () => {
      if (isInReach) return lackMwh;
      const shortfallMwh = problem.addColumn(0, energyMwh, WEAR_PER_MWH);
      for (const { mwh, heldMwh } of wants) problem.atLeast(Sum.of(shortfallMwh).addSum(heldMwh), mwh);
      return shortfallMwh;
    },
  };
}
