import type { Conditions } from '../grid/conditions.js';

/** All that a policy is told about the future. */
export interface Forecast {
  /** The clock hour of the horizon's first hour. */
  readonly firstHour: number;
  /** The central path, with the outages that are known. */
  readonly hours: readonly Conditions[];
}
