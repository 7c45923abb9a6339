import type { Periods } from '../formulation/periods.js';
import type { Situation } from '../formulation/situation.js';
import type { Conditions } from '../grid/conditions.js';
import type { DaySchedule } from './day-schedule.js';
import type { Market } from './rules.js';

/** The system between two intervals. */
export interface Present extends Situation {
  readonly market: Market;
  /** By budget. */
  readonly usedToday: readonly number[];
}

/** What real time has to go on in one interval. */
export interface Moment extends Present {
  readonly minuteOfDay: number;
  readonly schedule: DaySchedule;
  /** The true conditions of the first period, then those expected in the others. */
  outlook(periods: Periods): Conditions[];
}
