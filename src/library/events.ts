import { formatTime } from '../grid/calendar.js';
import type { ClearedPeriod } from '../market/cleared-period.js';
import type { SimulationEvent } from '../simulation/events.js';

/** The keys of each event that are promised to stay. The others are the simulation's own business. */
const PROMISED = {
  'forecast-issued': ['forecast'],
  'units-committed': ['online', 'dayAhead'],
  'outage-started': ['equipment', 'id'],
  replanned: ['cause', 'forecast', 'online'],
  'interval-cleared': ['actual', 'realTime', 'accounts'],
  'day-settled': ['accounts', 'gap', 'missedGaps'],
} as const;

const OUTCOME_KEYS = [
  ...(['online', 'unitMw', 'windMw', 'renewableMw', 'hydroMw', 'storageMw', 'lineMw', 'linkMw'] as const),
  ...(['loadMw', 'shedMw', 'overGenerationMw', 'price'] as const),
] as const;

/** What a market cleared for one period. Each list follows the system's, and the last four its buses. */
export type Outcome = Pick<ClearedPeriod, (typeof OUTCOME_KEYS)[number]>;

type Shown<Value> = Value extends ClearedPeriod
  ? Outcome
  : Value extends readonly ClearedPeriod[]
    ? readonly Outcome[]
    : Value;

type PromisedPart<Event> = Event extends SimulationEvent
  ? { readonly [Key in keyof Event & ('type' | (typeof PROMISED)[Event['type']][number])]: Shown<Event[Key]> }
  : never;

/** `time` is the start of the day or interval, such as `2020-01-31T10:00`. */
export type MarketEvent = { readonly time: string } & PromisedPart<SimulationEvent>;

export function publish(event: SimulationEvent): MarketEvent {
  const part = { type: event.type, time: formatTime(event.clockHour), ...pick(event, PROMISED[event.type]) };
  return structuredClone({
    ...part,
    ...(event.type === 'units-committed' && { dayAhead: event.dayAhead.map((hour) => pick(hour, OUTCOME_KEYS)) }),
    ...(event.type === 'interval-cleared' && { realTime: pick(event.realTime, OUTCOME_KEYS) }),
  }) as MarketEvent;
}

function pick(whole: object, keys: readonly string[]): object {
  return Object.fromEntries(keys.map((key) => [key, whole[key as keyof object]]));
}
