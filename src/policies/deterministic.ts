import { addCapacityCovers, buildScheduleModel, readOnline } from '../formulation/schedule-model.js';
import type { Commitment, PolicyInput } from './policy.js';
import { requiredReserveMw, type ReserveRule } from './reserve-rule.js';

/** The cheapest commitment for the central forecast that holds the rule's reserve (Papavasiliou and Oren, DUC). */
export function commitDeterministic(rule: ReserveRule, input: PolicyInput): Commitment {
  const { system, state, forecast, penalties, search } = input;
  const reserveMw = requiredReserveMw(rule, system, forecast);
  const model = buildScheduleModel({ system, state, hours: forecast.hours, penalties, reserveMw });
  addCapacityCovers(model);
  const { solution, proof } = search(model.problem);
  return { online: readOnline(model.outputs, solution.values), reserveMw, proof };
}
