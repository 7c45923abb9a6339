import { amountUsed, measureOf, type Running } from '../formulation/limits/measures.js';
import type { LimitRow } from '../formulation/limits/rows.js';
import type { ScheduleModel } from '../formulation/models/schedule-model.js';
import { outputOf } from '../formulation/network/balance.js';
import { hoursBetween } from '../formulation/periods.js';
import { clamp, sumOf } from '../grid/arrays.js';
import { systemAt } from '../grid/hourly.js';
import type { System, Term } from '../grid/system.js';
import type { LinearSolution } from '../solver/relaxation.js';

/** By limit, in the unit of its sum. */
export interface ClearedLimits {
  /** For an hour, or, if the limit is per day, what this period adds. */
  readonly limitValue: readonly number[];
  /** That of a day shows in its last period. */
  readonly limitViolation: readonly number[];
}

type Duals = Pick<LinearSolution, 'dualOf'>;

/** A limit that is passed by less is kept. */
const NOISE = 1e-6;

export function runningIn({ units, hours, periods }: ScheduleModel, values: Float64Array, period: number): Running {
  const { balance } = hours[period];
  return {
    conditions: balance.conditions,
    unitAt: (unit) => ({
      online: units[unit].onlineAt(values, period),
      starts: units[unit].startAt(values, period),
      mw: units[unit].outputAt(values, period),
    }),
    hoursOff: (unit) => {
      const { prior } = units[unit].window;
      let first = period;
      while (first > 0 && units[unit].onlineAt(values, first - 1) <= 0.5) first -= 1;
      return hoursBetween(periods, first, period) + (first > 0 || prior?.online ? 0 : (prior?.hours ?? Infinity));
    },
    mwOf: (plant) => outputOf(balance, plant).valueAt(values),
  };
}

export function readLimits(model: ScheduleModel, values: Float64Array, period: number): ClearedLimits {
  const { system } = model.situation;
  const hoursOf = (per: string): number => (per === 'day' ? model.periods.lengthHours[period] : 1);
  return {
    limitValue: system.limits.map((own) =>
      amountUsed(system, measureOf(own), runningIn(model, values, period), hoursOf(own.per)),
    ),
    limitViolation: byLimit(model, period, ({ violation }) => (values[violation] > NOISE ? values[violation] : 0)),
  };
}

/** What one more of its unit would save: in an hour, or once if it is per day. */
export function shadowPriceOf(model: ScheduleModel, { dualOf }: Duals, period: number, own: LimitRow): number {
  const { per, violationCost } = model.situation.system.limits[own.side.limit];
  return clamp(-dualOf(own.row) / (per === 'day' ? 1 : model.periods.lengthHours[period]), 0, violationCost);
}

/** Their shadow prices, and what a MWh costs by moving them: one of load at any bus, and one from a plant that is no unit. */
export function readLimitPrices(
  model: ScheduleModel,
  duals: Duals,
  period: number,
): { limitPrice: number[]; perMwhOfLoad: number; perMwhFrom: (list: Term['list'], index: number) => number } {
  const { limits, balance } = model.hours[period];
  const priceOf = (own: LimitRow): number => shadowPriceOf(model, duals, period, own);
  const system = systemAt(model.situation.system, balance.conditions);
  return {
    limitPrice: byLimit(model, period, priceOf),
    perMwhOfLoad: sumOf(limits, (own) => priceOf(own) * (own.side.perMwhOfLoad?.(system) ?? 0)),
    perMwhFrom: (list, index) =>
      sumOf(
        limits,
        (own) =>
          priceOf(own) * (own.side.terms.find((term) => term.list === list && term.index === index)?.factor ?? 0),
      ),
  };
}

/** Of a period that lasts so many hours. */
export function limitViolationCostOf({ limits }: System, { limitViolation }: ClearedLimits, hours: number): number {
  return sumOf(
    limits,
    ({ per, violationCost }, limit) => (per === 'day' ? 1 : hours) * violationCost * limitViolation[limit],
  );
}

function byLimit({ situation, hours }: ScheduleModel, period: number, amountOf: (own: LimitRow) => number): number[] {
  const amounts = situation.system.limits.map(() => 0);
  for (const own of hours[period].limits) amounts[own.side.limit] += amountOf(own);
  return amounts;
}
