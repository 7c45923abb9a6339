import type { System, Term } from '../../grid/system.js';
import { METERS, sidesOf, type Measure, type Side } from '../limits/measures.js';

/** An amount that some plant may use in each calendar day: a hydro plant's water, a fuel, or a side of a daily limit. */
export interface Budget extends Measure {
  /** The entry of the system that it belongs to. */
  readonly list: 'hydro' | 'fuels' | 'limits';
  readonly index: number;
  /** One without a limit is only counted. */
  readonly isLimited: boolean;
  /** For the system as it is in an hour of the day. */
  readonly dailyAmount: (system: System) => number;
  readonly side?: Side;
}

const known = new WeakMap<System, readonly Budget[]>();

/** Every list that is "by budget" follows this one. */
export function budgetsOf(system: System): readonly Budget[] {
  const budgets = known.get(system) ?? [
    ...system.hydro.map((_, index): Budget => ({
      list: 'hydro',
      index,
      isLimited: true,
      dailyAmount: ({ hydro }) => hydro[index].dailyEnergyMwh,
      terms: [{ list: 'hydro', index, factor: 1 }],
      meterOf: METERS.mw,
    })),
    ...system.fuels.map(({ dailyLimitMmbtu }, index): Budget => ({
      list: 'fuels',
      index,
      isLimited: dailyLimitMmbtu !== undefined,
      dailyAmount: () => dailyLimitMmbtu ?? Infinity,
      terms: system.units.flatMap(({ heat }, unit): Term[] =>
        heat?.fuel === index ? [{ list: 'units', index: unit, factor: 1 }] : [],
      ),
      meterOf: METERS.fuelMmbtu,
    })),
    ...sidesOf(system)
      .filter(({ limit }) => system.limits[limit].per === 'day')
      .map((side): Budget => ({
        ...side,
        list: 'limits',
        index: side.limit,
        isLimited: true,
        dailyAmount: side.amountIn,
        side,
      })),
  ];
  known.set(system, budgets);
  return budgets;
}

/** The part of a list by budget that belongs to one list of the system, in that list's order. */
export function partFor<Item>(system: System, list: Budget['list'], byBudget: readonly Item[]): Item[] {
  const budgets = budgetsOf(system);
  return byBudget.filter((_, budget) => budgets[budget].list === list);
}
