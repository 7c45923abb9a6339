import { formatTime } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import type { Accounts } from '../market/accounts.js';
import type { ClearedHour } from '../market/cleared-hour.js';
import type { SimulationEvent } from '../simulation/events.js';
import { toDayRecord } from '../study/day-record.js';

const OUTCOME_KEYS = [
  ...(['online', 'unitMw', 'windMw', 'renewableMw', 'hydroMw', 'storageMw', 'lineMw', 'linkMw'] as const),
  ...(['loadMw', 'shedMw', 'overGenerationMw', 'price'] as const),
] as const;

/** What a market cleared for one period. Each list follows the system's, and the last four its buses. */
export type Outcome = Pick<ClearedHour, (typeof OUTCOME_KEYS)[number]>;

/** `time` is the start of the day or interval, such as `2020-01-31T10:00`. */
export type MarketEvent = { readonly time: string } & (
  | { readonly type: 'forecast-issued'; readonly forecast: readonly Conditions[] }
  | {
      readonly type: 'units-committed';
      readonly online: readonly (readonly boolean[])[];
      readonly dayAhead: readonly Outcome[];
    }
  | { readonly type: 'outage-started'; readonly equipment: 'units' | 'lines' | 'links'; readonly id: string }
  | {
      readonly type: 'replanned';
      readonly cause: 'time' | 'outage' | 'repair';
      readonly forecast: readonly Conditions[];
      readonly online: readonly (readonly boolean[])[];
    }
  | {
      readonly type: 'interval-cleared';
      readonly actual: Conditions;
      readonly realTime: Outcome;
      readonly accounts: Accounts;
    }
  | { readonly type: 'day-settled'; readonly accounts: Accounts; readonly gap: number; readonly missedGaps: number }
);

/** A copy of the part of an event that is promised to stay. */
export function toMarketEvent(event: SimulationEvent): MarketEvent {
  return structuredClone(promisedPart(event, formatTime(event.clockHour)));
}

function promisedPart(event: SimulationEvent, time: string): MarketEvent {
  switch (event.type) {
    case 'forecast-issued':
      return { type: event.type, time, forecast: event.forecast.hours };
    case 'units-committed':
      return { type: event.type, time, online: event.commitment.online, dayAhead: event.dayAhead.map(toOutcome) };
    case 'outage-started':
      return { type: event.type, time, equipment: event.equipment, id: event.id };
    case 'replanned':
      return { type: event.type, time, cause: event.cause, forecast: event.forecast, online: event.online };
    case 'interval-cleared':
      return {
        type: event.type,
        time,
        actual: event.actual,
        realTime: toOutcome(event.realTime),
        accounts: event.accounts,
      };
    case 'day-settled': {
      const { gap, missedGaps } = toDayRecord(event);
      return { type: event.type, time, accounts: event.accounts, gap, missedGaps };
    }
  }
}

function toOutcome(cleared: ClearedHour): Outcome {
  return Object.fromEntries(OUTCOME_KEYS.map((key) => [key, cleared[key]])) as Outcome;
}
