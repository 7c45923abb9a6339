import { sumOf } from '../../grid/arrays.js';
import { costPerHourAt } from '../../grid/costs.js';
import type { System } from '../../grid/system.js';
import type { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { byUnit } from '../units/ceilings.js';
import type { UnitOutput } from '../units/output.js';
import { addProductionCost } from '../units/production-cost.js';
import type { MarketRules } from '../situation.js';

/** The most that the units may burn of a fuel in the periods from `first` up to `end`. */
export interface FuelBudget {
  readonly fuel: number;
  readonly first: number;
  readonly end: number;
  readonly mmbtu: Sum;
  /** The part of that which lies beyond the day's limit. */
  readonly overdraft: Column;
}

/** A MWh takes more than a tenth of a MMBtu, so at this many times the value of lost load, load is shed first. */
const OVERDRAFT_PREMIUM = 10;

/** For units that can neither stop nor turn down. */
export function addOverdraft(problem: Problem, { valueOfLostLoad }: MarketRules): Column {
  return problem.addColumn(0, Infinity, OVERDRAFT_PREMIUM * valueOfLostLoad);
}

export function hasFuelLimits({ fuels }: System): boolean {
  return fuels.some(({ dailyLimitMmbtu }) => dailyLimitMmbtu !== undefined);
}

/** Its heat curve takes the place of its cost curve. */
const inMmbtu = byUnit((unit) => ({ ...unit, costCurve: unit.heat?.curve ?? [] }));

/** `outputs` may come from several paths, each with its own hours. */
export function addFuelLimits(problem: Problem, budgets: readonly FuelBudget[], outputs: readonly UnitOutput[]): void {
  const burns = budgets.map(({ mmbtu }) => new Sum().addSum(mmbtu, -1));
  for (const output of outputs) {
    const { unit, periods, start } = output.commitment;
    if (!budgets.some(({ fuel }) => fuel === unit.heat?.fuel)) continue;
    addProductionCost(problem, output, inMmbtu).forEach((perHour, hour) => {
      const own = budgets.findIndex(({ fuel, first, end }) => fuel === unit.heat?.fuel && first <= hour && hour < end);
      if (own >= 0 && output.activeHours[hour])
        burns[own].addSum(perHour, periods.lengthHours[hour]).add(start[hour], unit.heat?.startMmbtu);
    });
  }
  for (const burn of burns) problem.addRow(-Infinity, burn, 0);
}

/** By fuel: what a solution burns in one period. A unit may be online in part. */
export function readBurnMmbtu(
  { fuels }: System,
  outputs: readonly UnitOutput[],
  values: Float64Array,
  hour: number,
): number[] {
  return fuels.map((_, fuel) =>
    sumOf(outputs, ({ commitment: { unit, periods, online, start }, mw }) => {
      const share = values[online[hour]];
      if (unit.heat?.fuel !== fuel || share < 1e-6) return 0;
      const perHour = share * costPerHourAt(unit.heat.curve, mw[hour].valueAt(values) / share);
      return periods.lengthHours[hour] * perHour + values[start[hour]] * unit.heat.startMmbtu;
    }),
  );
}
