import { sumOf } from '../../grid/arrays.js';
import { costPerHourAt } from '../../grid/costs.js';
import type { System, Unit } from '../../grid/system.js';
import type { Meter } from '../form.js';
import { byUnit } from '../units/ceilings.js';

/** An amount that some plant may use in each calendar day: a hydro plant's water, in MWh, or a fuel, in MMBtu. */
export interface Budget {
  /** The entry of the system that it belongs to. */
  readonly list: 'hydro' | 'fuels';
  readonly index: number;
  /** One without a limit is only counted. */
  readonly isLimited: boolean;
  /** For the system as it is in an hour of the day. */
  dailyAmount(system: System): number;
  /** Those that use it. A hydro plant uses 1 for each MWh, and a unit what its meter says. */
  readonly hydro: readonly number[];
  readonly units: readonly number[];
  /** For one of those units, also as it is in some hour or merged with its twins. */
  readonly meterOf: (unit: Unit) => Meter;
}

/** What the plant does in one period. A unit may be online, and start, in part. */
export interface Running {
  readonly hours: number;
  readonly hydroMw: readonly number[];
  unitAt(unit: number): { readonly online: number; readonly starts: number; readonly mw: number };
}

/** A unit that is online by less than this is offline. */
const LEAST_SHARE = 1e-6;

const heatOf = byUnit(({ heat }): Meter => ({ curve: heat?.curve ?? [], perStart: heat?.startMmbtu ?? 0 }));
const known = new WeakMap<System, readonly Budget[]>();

/** Every list that is "by budget" follows this one. */
export function budgetsOf(system: System): readonly Budget[] {
  const budgets = known.get(system) ?? [
    ...system.hydro.map((_, index): Budget => ({
      list: 'hydro',
      index,
      isLimited: true,
      dailyAmount: ({ hydro }) => hydro[index].dailyEnergyMwh,
      hydro: [index],
      units: [],
      meterOf: heatOf,
    })),
    ...system.fuels.map(({ dailyLimitMmbtu }, index): Budget => ({
      list: 'fuels',
      index,
      isLimited: dailyLimitMmbtu !== undefined,
      dailyAmount: () => dailyLimitMmbtu ?? Infinity,
      hydro: [],
      units: [...system.units.keys()].filter((unit) => system.units[unit].heat?.fuel === index),
      meterOf: heatOf,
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

export function amountUsed({ units }: System, budget: Budget, running: Running): number {
  const byUnits = sumOf(budget.units, (unit) => {
    const { online, starts, mw } = running.unitAt(unit);
    if (online < LEAST_SHARE) return 0;
    const { curve, perStart } = budget.meterOf(units[unit]);
    return running.hours * (online * costPerHourAt(curve, mw / online)) + starts * perStart;
  });
  return byUnits + sumOf(budget.hydro, (plant) => running.hours * running.hydroMw[plant]);
}
