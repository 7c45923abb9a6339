import { dispatchCommitment } from '../market/day-ahead.js';
import { deficitsMw, scheduleOf, type DaySchedule } from '../market/day-schedule.js';
import { planForReliability, replanSituation } from '../market/intraday.js';
import type { Present } from '../market/moment.js';
import { appraised, hoursToAppraise } from '../market/value/appraisal.js';
import type { Commitment } from '../policies/policy.js';
import { recording, restingOn, type Proof } from '../solver/search.js';
import type { Horizon } from '../uncertainty/horizon.js';
import { isUnderWay } from '../uncertainty/outages.js';
import { freshForecast } from '../uncertainty/outlook.js';
import type { RunContext } from './context.js';
import type { MidnightState, Replanned } from './events.js';

/** Whether something that failed after the gate closed is still out at midnight, which the day's plan never made up for. */
export function hasFailedSinceGate(
  { scenario, policy }: RunContext,
  horizon: Horizon,
  { projected }: MidnightState,
): boolean {
  if (!projected || policy.foresight) return false;
  const midnight = horizon.forecast.firstHour;
  const gateHour = midnight - scenario.market.gateClosureHours;
  return horizon.outages.some(
    (outage) =>
      !outage.planned && outage.firstHour >= gateHour && isUnderWay(outage, midnight) && outage.firstHour < midnight,
  );
}

/** Why the operator plans again at this hour of the day, if it does. */
export function causeOfReplan(
  { scenario, policy }: RunContext,
  horizon: Horizon,
  hour: number,
  isPlanStale: boolean,
): Replanned['cause'] | undefined {
  const { intraday } = scenario.market;
  if (!intraday || !Number.isInteger(hour)) return undefined;
  const clockHour = horizon.forecast.firstHour + hour;
  const outages = intraday.afterOutages ? horizon.outages : [];
  if (outages.some(({ firstHour }) => firstHour === clockHour)) return 'outage';
  // The plan made at midnight knows of a repair that ends then.
  if (hour === 0) return isPlanStale && intraday.afterOutages ? 'outage' : undefined;
  const hidesRepairs = scenario.uncertainty.repairs === 'unknown' && !policy.foresight;
  if (hidesRepairs && outages.some(({ endHour, planned }) => endHour === clockHour && !planned)) return 'repair';
  return hour % intraday.everyHours === 0 ? 'time' : undefined;
}

/** Plans the rest of the horizon again, from a fresh forecast. `commitment` is the day-ahead one. */
export async function replan(
  context: RunContext,
  horizon: Horizon,
  commitment: Commitment,
  before: DaySchedule,
  now: Present,
  { hourOfDay, cause }: { readonly hourOfDay: number; readonly cause: Replanned['cause'] },
): Promise<{ schedule: DaySchedule; forecast: Replanned['forecast']; proof?: Proof; isScreened: boolean }> {
  const { scenario, policy, solvers } = context;
  const issued = freshForecast(horizon, policy.foresight, hourOfDay);
  const forecast = issued.hours;
  const from = { hourOfDay, storedMwh: now.storedMwh, forecast };
  if (scenario.market.intraday?.by === 'policy') {
    const [situation, searched] = [replanSituation(now, before, hourOfDay), [] as Proof[]];
    const again = await policy.commit({
      ...situation,
      forecast: issued,
      dayAhead: commitment,
      ...solvers,
      search: recording(solvers.search, searched),
    });
    const { clearing } = context;
    const dispatched = dispatchCommitment(situation, forecast, again, clearing, hoursToAppraise(situation, forecast));
    const cleared = { ...dispatched, reservoirMw: appraised(situation, dispatched.spec, dispatched, clearing) };
    const schedule = scheduleOf({ ...from, cleared, windRatios: again.windRatios, deficitMw: undefined }, before);
    return { schedule, forecast, proof: restingOn(searched, again.proof), isScreened: false };
  }
  const rule = policy.reserveFor(scenario.system, issued, commitment);
  const totalMw = rule.totalMw.map((mw, lead) => mw + (commitment.extraReserveMw?.[hourOfDay + lead] ?? 0));
  const mayScreen = cause === 'time' && scenario.market.intraday?.screen === true;
  const need = { hourOfDay, forecast, reserve: { ...rule, totalMw }, mayScreen };
  const cleared = planForReliability(now, before, need, context.replanning);
  const { proof, isScreened } = cleared;
  const deficitMw = isScreened ? undefined : deficitsMw(scenario.system, forecast, need.reserve, cleared.online);
  return { schedule: scheduleOf({ ...from, cleared, deficitMw }, before), forecast, proof, isScreened };
}
