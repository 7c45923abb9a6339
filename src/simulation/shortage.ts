import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import { MeritOrder } from '../grid/merit-order.js';
import type { System } from '../grid/system.js';
import { OutageLevels } from '../uncertainty/sample/outage-levels.js';

export interface Shortage {
  readonly shedMwh: number;
  readonly lossOfLoadHours: number;
}

const knownLevels = new WeakMap<System['units'], OutageLevels>();

/** What a day's intervals would shed for lack of capacity alone, with units out at their long-run rates. */
export function longRunShortage(system: System, intervals: readonly Conditions[]): Shortage {
  const { units } = system;
  const losses = units.map(({ forcedOutageRate, maxMw }) => ({ unavailability: forcedOutageRate, mw: maxMw }));
  const levels = knownLevels.get(units) ?? new OutageLevels(losses);
  knownLevels.set(units, levels);
  const [order, unitAvailable] = [new MeritOrder(system), units.map(() => true)];
  const [hours, shortage] = [HOURS_PER_DAY / intervals.length, { shedMwh: 0, lossOfLoadHours: 0 }];
  for (const interval of intervals) {
    const { chance, mw } = levels.shortageBeyond(order.dispatch({ ...interval, unitAvailable }).spareMw);
    shortage.shedMwh += hours * mw;
    shortage.lossOfLoadHours += hours * chance;
  }
  return shortage;
}
