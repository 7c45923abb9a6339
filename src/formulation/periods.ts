import { times } from '../grid/arrays.js';
import { withoutDrift } from '../grid/calendar.js';
import type { Unit } from '../grid/system.js';
import { startLimitMw, stoppableMw } from '../grid/unit-state.js';

/** A problem's stretches of time. One that is longer than a step stands for several, with the output of the last. */
export interface Periods {
  readonly stepHours: number;
  /** How far into a clock hour the problem begins. By default, not at all. */
  readonly offsetHours?: number;
  /** From the problem's beginning. */
  readonly startHours: readonly number[];
  readonly lengthHours: readonly number[];
}

export function hourlyPeriods(count: number): Periods {
  return { stepHours: 1, startHours: times(count, (hour) => hour), lengthHours: times(count, () => 1) };
}

export function hoursBetween({ startHours }: Periods, earlier: number, later: number): number {
  return withoutDrift(startHours[later] - startHours[earlier]);
}

const seen = new WeakMap<Unit, Map<number, Unit>>();

/** The unit as its ceilings see it in one period, as if that were an hour and the unit's ramps left no trace beyond it. */
export function limitsIn(unit: Unit, { stepHours, lengthHours }: Periods, period: number): Unit {
  if (stepHours === 1) return unit;
  const hours = lengthHours[period];
  const known = seen.get(unit) ?? new Map<number, Unit>();
  seen.set(unit, known);
  const key = Math.round(60 * hours) + stepHours;
  const limits = known.get(key) ?? {
    ...unit,
    minUpHours: unit.minUpHours > hours ? 2 : 1,
    rampUpMwPerHour: Infinity,
    rampDownMwPerHour: Infinity,
    startupMw: Math.min(
      unit.maxMw,
      startLimitMw(unit, stepHours) + (hours > stepHours ? (hours - stepHours) * unit.rampUpMwPerHour : 0),
    ),
    shutdownMw: stoppableMw(unit, 0, stepHours),
  };
  known.set(key, limits);
  return limits;
}
