import { withoutDrift } from './calendar.js';
import type { Unit, UnitState } from './system.js';

/** One entry for each unit. Undefined is a unit with no past: nothing reaches back before its first hour. */
export type FleetState = readonly (UnitState | undefined)[];

/** Longer than any minimum time or cooling time, yet finite, so that a state survives JSON. */
export const LONG_AGO_HOURS = 1_000_000;

export function nextUnitState(
  previous: UnitState | undefined,
  online: boolean,
  mw: number,
  lengthHours = 1,
): UnitState {
  if (!previous) return { online, hours: LONG_AGO_HOURS, mw };
  return { online, hours: withoutDrift(previous.online === online ? previous.hours + lengthHours : lengthHours), mw };
}

/** The time for which a minimum up or down time still holds the unit in its state. */
export function hoursLocked(unit: Unit, state: UnitState | undefined): number {
  if (!state) return 0;
  return Math.max(0, withoutDrift((state.online ? unit.minUpHours : unit.minDownHours) - state.hours));
}

/** The most output in the first interval online, which is never below the minimum. */
export function startLimitMw(unit: Unit, stepHours: number): number {
  return edgeLimitMw(unit.minMw, unit.startupMw, unit.rampUpMwPerHour, stepHours);
}

/** The most output in an interval from which the unit can stop after `laterHours` more online. */
export function stoppableMw(unit: Unit, laterHours: number, stepHours = 1): number {
  const lastMw = edgeLimitMw(unit.minMw, unit.shutdownMw, unit.rampDownMwPerHour, stepHours);
  return Math.min(unit.maxMw, lastMw + (laterHours > 1e-9 ? laterHours * unit.rampDownMwPerHour : 0));
}

/** Output that a solver returned can be this far above the level from which the unit was meant to stop. */
const OUTPUT_NOISE_MW = 1e-5;

/** How much longer a unit at this output must stay online before it can stop, in whole intervals. */
export function hoursToRampDown(unit: Unit, mw: number, stepHours: number): number {
  const excessMw = mw - stoppableMw(unit, 0, stepHours) - OUTPUT_NOISE_MW;
  return excessMw <= 0
    ? 0
    : withoutDrift(stepHours * Math.max(1, Math.ceil(excessMw / (unit.rampDownMwPerHour * stepHours))));
}

function edgeLimitMw(minMw: number, hourlyMw: number, rampMwPerHour: number, stepHours: number): number {
  if (stepHours === 1) return hourlyMw;
  return Math.min(hourlyMw, Math.max(minMw, rampMwPerHour * stepHours, hourlyMw - rampMwPerHour * (1 - stepHours)));
}
