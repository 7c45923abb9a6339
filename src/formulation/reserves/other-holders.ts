import type { ReserveProduct, System } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { Reservoirs } from '../energy/reservoirs.js';
import { outputOf, type Balance } from '../network/balance.js';

const WEATHER_HOLDERS = [
  ['wind', 'windMw'],
  ['renewables', 'renewableMw'],
] as const;

/** What meets a reserve product in one hour, besides the units and a shortage at its full price. */
export interface OtherHolders {
  /** By plant of each kind. The last two are empty if none may hold it. */
  readonly storeMw: readonly Column[];
  readonly hydroMw: readonly Column[];
  readonly windMw: readonly Column[];
  readonly renewableMw: readonly Column[];
  /** The cheaper steps of a shortage. */
  readonly stepsMw: readonly Column[];
  readonly totalMw: Sum;
}

/** By product. `system` is that of the hour. A store must have the energy, or the room, to deliver for an hour. */
export function addOtherHolders(
  problem: Problem,
  { reserves, storage, hydro, wind, renewables }: System,
  reservoirs: Reservoirs,
  hour: number,
  requiredMw: readonly number[],
): OtherHolders[] {
  const holders = reserves.map((product, index) => {
    const addHeld = (eligible: readonly number[], plant: number): Column =>
      eligible.includes(plant) ? problem.addColumn(0, requiredMw[index]) : ZERO;
    const storeMw = storage.map((_, store) => addHeld(product.stores, store));
    const hydroMw = hydro.map((_, plant) => addHeld(product.hydro, plant));
    const [windMw, renewableMw] = (
      [
        [wind, product.wind],
        [renewables, product.renewables],
      ] as const
    ).map(([plants, eligible]) => (eligible.length > 0 ? plants.map((_, plant) => addHeld(eligible, plant)) : []));
    const stepsMw = product.shortageSteps.map(({ widthMw, cost }) =>
      problem.addColumn(0, Math.min(widthMw, requiredMw[index]), cost),
    );
    return {
      storeMw,
      hydroMw,
      windMw,
      renewableMw,
      stepsMw,
      totalMw: Sum.ofAll(
        [...storeMw, ...hydroMw, ...windMw, ...renewableMw, ...stepsMw].filter((column) => column !== ZERO),
      ),
    };
  });
  const limit = (kind: 'storeMw' | 'hydroMw', plant: number, direction: string, rooms: () => Sum[]): void => {
    const held = holders.flatMap((own, index) =>
      reserves[index].direction === direction && own[kind][plant] !== ZERO ? [own[kind][plant]] : [],
    );
    for (const room of held.length > 0 ? rooms() : []) problem.atMost(Sum.ofAll(held).addSum(room, -1), 0);
  };
  storage.forEach(({ powerMw, chargeMw, chargeEfficiency, dischargeEfficiency }, store) => {
    const netMw = reservoirs.storageMw[store][hour];
    limit('storeMw', store, 'up', () => [
      new Sum(powerMw).addSum(netMw, -1),
      new Sum().addSum(reservoirs.spareMwh[store][hour], dischargeEfficiency),
    ]);
    limit('storeMw', store, 'down', () => [
      new Sum(chargeMw).addSum(netMw),
      new Sum().addSum(reservoirs.roomMwh[store][hour], 1 / chargeEfficiency),
    ]);
  });
  hydro.forEach(({ minMw, maxMw }, plant) => {
    const mw = reservoirs.hydroMw[plant][hour];
    limit('hydroMw', plant, 'up', () => [new Sum(maxMw).addSum(mw, -1)]);
    limit('hydroMw', plant, 'down', () => [new Sum(-minMw).addSum(mw)]);
  });
  return holders;
}

/** A farm or a renewable can turn down all that it gives, and turn up by all that is curtailed (Wang and others, section IV-E). */
export function limitWeatherHeld(
  problem: Problem,
  products: readonly { readonly product: ReserveProduct; readonly others: OtherHolders }[],
  balance: Balance,
): void {
  for (const [list, key] of WEATHER_HOLDERS) {
    for (const index of new Set(products.flatMap(({ product }) => product[list]))) {
      for (const direction of ['up', 'down']) {
        const held = products.flatMap(({ product, others }) =>
          product.direction === direction && product[list].includes(index) ? [others[key][index]] : [],
        );
        if (held.length === 0) continue;
        const [sign, mostMw] = direction === 'up' ? [1, balance.conditions[key][index]] : [-1, 0];
        problem.atMost(Sum.ofAll(held).addSum(outputOf(balance, { list, index }), sign), mostMw);
      }
    }
  }
}
