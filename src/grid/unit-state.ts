import type { Unit, UnitState } from './system.js';

/** One entry for each unit. Undefined is a unit with no past: nothing reaches back before its first hour. */
export type FleetState = readonly (UnitState | undefined)[];

/** Longer than any minimum time or cooling time, yet finite, so that a state survives JSON. */
export const LONG_AGO_HOURS = 1_000_000;

export function nextUnitState(previous: UnitState | undefined, online: boolean, mw: number): UnitState {
  if (!previous) return { online, hours: LONG_AGO_HOURS, mw };
  return { online, hours: previous.online === online ? previous.hours + 1 : 1, mw };
}

/** The hours for which a minimum up or down time still holds the unit in its state. */
export function hoursLocked(unit: Unit, state: UnitState | undefined): number {
  if (!state) return 0;
  return Math.max(0, Math.ceil((state.online ? unit.minUpHours : unit.minDownHours) - state.hours));
}

/** The most output from which the unit can stop after `laterHours` more hours online. */
export function stoppableMw(unit: Unit, laterHours: number): number {
  return Math.min(unit.maxMw, unit.shutdownMw + (laterHours > 0 ? laterHours * unit.rampDownMwPerHour : 0));
}
