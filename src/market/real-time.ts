import { buildScheduleModel } from '../formulation/schedule-model.js';
import type { Conditions } from '../grid/conditions.js';
import type { Commitment, PolicyInput } from '../policies/policy.js';
import type { Proof } from '../solver/search.js';
import { Sum } from '../solver/sum.js';
import { readClearedHour, type ClearedHour } from './cleared-hour.js';
import { followSchedule } from './follow-schedule.js';

/** Too small to move a price. Where either could be curtailed, it makes wind go first, whatever the solver's path. */
const TIE_BREAK_PER_MWH = 1e-5;

/**
 * Clears one hour of the day. `outlook` holds its true conditions and then the look-ahead, and `input.state` is that
 * of the hour before. Fast units are committed afresh. No reserve is held: this is when it is used.
 */
export function clearRealTime(
  { system, state, forecast, penalties, search }: PolicyInput,
  commitment: Commitment,
  hour: number,
  outlook: readonly Conditions[],
): { cleared: ClearedHour; proof: Proof } {
  const decided = system.units.map((unit, index) => {
    if (unit.fast) return {};
    const available = outlook.map(({ unitAvailable }) => unitAvailable[index]);
    const plannedOut = (later: number): boolean => !forecast.hours[later].unitAvailable[index];
    return followSchedule(unit, state[index], commitment.online[index], hour, available, plannedOut);
  });
  const model = buildScheduleModel({ system, state, hours: outlook, penalties, decided });
  for (const column of model.balances[0].renewableCurtailedMw) model.problem.addCost(Sum.of(column, TIE_BREAK_PER_MWH));
  const { solution, proof } = search(model.problem);
  return { cleared: readClearedHour(model, solution, 0), proof };
}
