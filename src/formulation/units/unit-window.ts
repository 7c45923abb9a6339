import type { Unit, UnitState } from '../../grid/system.js';
import type { Periods } from '../periods.js';

/** One unit over the periods of a problem. They are called hours, which all but those of a fast real time are. */
export interface UnitWindow {
  readonly unit: Unit;
  /** The unit as it is in each hour, if its capacity or its costs change. */
  readonly hourly?: readonly Unit[];
  /** The hour before the first. Undefined: the problem chooses the first hour's state freely. */
  readonly prior: UnitState | undefined;
  readonly periods: Periods;
  readonly available: readonly boolean[];
  /** Where it may start, if not in every hour. */
  readonly mayStart?: readonly boolean[];
  /** What is already decided, with undefined for open. It must respect the unit's limits and its past. */
  readonly fixedOnline?: readonly (boolean | undefined)[];
  /** Whether it may be online in part. */
  readonly relaxed?: boolean;
  /** After so many hours the compact model may have it online in part. By default, never. */
  readonly wholeHours?: number;
  /** For a relaxed unit: whether the compact model may take each period alone, with a share of a start in its cost. */
  readonly isMemoryless?: boolean;
  /** Whether a limit may want it offline, even if that saves nothing. */
  readonly mayHaveToStop?: boolean;
  /** Further limits on output, by hour. */
  readonly ceilingMw?: readonly number[];
}

export function unitIn({ unit, hourly }: UnitWindow, hour: number): Unit {
  return hourly?.[hour] ?? unit;
}

/** What it costs to be offline from this hour on. A trip is no stop, but a fixed schedule's end is. */
export function stopCostIn(window: UnitWindow, hour: number): number {
  const { stopCost = 0 } = window.unit;
  return stopCost > 0 && (window.available[hour] || unitIn(window, hour).fixedOnline === 0) ? stopCost : 0;
}

/** A trip overrides ramps and minimum up time, so rows that link hours reach only across hours without an outage. */
export function availableThroughout({ available }: UnitWindow, firstHour: number, lastHour: number): boolean {
  if (firstHour < 0 || lastHour >= available.length) return false;
  for (let hour = firstHour; hour <= lastHour; hour++) if (!available[hour]) return false;
  return true;
}
