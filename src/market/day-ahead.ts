import { buildScheduleModel } from '../formulation/schedule-model.js';
import { times } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Commitment, PolicyInput } from '../policies/policy.js';
import { readClearedHour, type ClearedHour } from './cleared-hour.js';

/** Quantities and prices of the binding hours: the central forecast, dispatched with the commitment fixed. */
export function clearDayAhead(input: PolicyInput, { online, reserveMw }: Commitment): ClearedHour[] {
  const { system, state, forecast, penalties, search } = input;
  const decided = online.map((fixedOnline) => ({ fixedOnline }));
  const model = buildScheduleModel({ system, state, hours: forecast.hours, penalties, reserveMw, decided });
  const { solution } = search(model.problem);
  return times(HOURS_PER_DAY, (hour) => readClearedHour(model, solution, hour));
}
