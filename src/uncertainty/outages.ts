import { times } from '../grid/arrays.js';
import { dayNumber, HOURS_PER_DAY, HOURS_PER_YEAR } from '../grid/calendar.js';
import type { Line, System, Unit } from '../grid/system.js';
import { randomStream, type Chance } from './random.js';

export type Equipment = 'units' | 'lines' | 'links';
export const EQUIPMENT: readonly Equipment[] = ['units', 'lines', 'links'];

/** Out of service from `firstHour` up to, but not including, `endHour`. */
export interface Outage {
  readonly equipment: Equipment;
  readonly index: number;
  readonly firstHour: number;
  readonly endHour: number;
  /** Maintenance, which everybody knows of in advance. */
  readonly planned?: boolean;
}

/** A two-state Markov chain in steps of an hour. */
export interface OutageChain {
  readonly unavailability: number;
  readonly failureChance: number;
  readonly repairChance: number;
}

/** A repair of under an hour takes one, and happens less often, so that the share of time out stays right. */
export function outageChain(item: Unit | Line): OutageChain {
  const { repairHours = 1 } = item;
  const unavailability =
    'forcedOutageRate' in item ? item.forcedOutageRate : (item.outagesPerYear * repairHours) / HOURS_PER_YEAR;
  const repairChance = 1 / Math.max(1, repairHours);
  return { unavailability, repairChance, failureChance: (repairChance * unavailability) / (1 - unavailability) };
}

/**
 * The sampled outages that touch the hours from the midnight `firstHour`, cut off at their end. `underWay` are those
 * of the hour before; without it each chain starts in its steady state. Chains run whether or not a unit is online.
 */
export function sampleOutages(
  system: System,
  chance: Chance,
  firstHour: number,
  hours: number,
  underWay: readonly Outage[] | undefined,
): Outage[] {
  const firstDay = dayNumber(firstHour);
  const outages: Outage[] = [];
  for (const equipment of ['units', 'lines'] as const) {
    system[equipment].forEach((item, index) => {
      const { unavailability, failureChance, repairChance } = outageChain(item);
      if (unavailability === 0) return;
      let outSince = underWay?.find((outage) => outage.equipment === equipment && outage.index === index)?.firstHour;
      if (
        !underWay &&
        randomStream(chance, `${equipment}-out-at-start`, item.id, firstDay).uniform() < unavailability
      ) {
        outSince = firstHour - 1;
      }
      const draws = times(Math.ceil(hours / HOURS_PER_DAY), (offset) => {
        const stream = randomStream(chance, `${equipment}-outage`, item.id, firstDay + offset);
        return times(HOURS_PER_DAY, () => stream.uniform());
      }).flat();
      for (let hour = 0; hour < hours; hour++) {
        if (outSince === undefined) {
          if (draws[hour] < failureChance) outSince = firstHour + hour;
        } else if (draws[hour] < repairChance) {
          if (hour > 0) outages.push({ equipment, index, firstHour: outSince, endHour: firstHour + hour });
          outSince = undefined;
        }
      }
      if (outSince !== undefined) outages.push({ equipment, index, firstHour: outSince, endHour: firstHour + hours });
    });
  }
  return outages;
}

export function isUnderWay({ firstHour, endHour }: Outage, clockHour: number): boolean {
  return firstHour <= clockHour && clockHour < endHour;
}

export function inService(
  system: System,
  outages: readonly Outage[],
  equipment: Equipment,
  clockHour: number,
): boolean[] {
  const flags = system[equipment].map(() => true);
  for (const outage of outages) {
    if (outage.equipment === equipment && isUnderWay(outage, clockHour)) flags[outage.index] = false;
  }
  return flags;
}
