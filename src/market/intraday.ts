import { decidedHours } from '../formulation/units/commitment.js';
import { windowsOf } from '../formulation/units/fleet.js';
import type { ReserveNeed } from '../formulation/reserves/reserve.js';
import type { Situation } from '../formulation/situation.js';
import type { UnitWindow } from '../formulation/units/unit-window.js';
import { times, total } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Conditions } from '../grid/conditions.js';
import type { Unit } from '../grid/system.js';
import { hoursLocked, nextUnitState } from '../grid/unit-state.js';
import type { Proof } from '../solver/search.js';
import { windRatiosAt, type Cleared, type Clearing } from './clearing.js';
import { deficitsMw, type DaySchedule } from './day-schedule.js';
import { followSchedule } from './follow-schedule.js';
import { withTimeToStop } from './gate.js';
import type { Present } from './moment.js';
import { stepHoursOf, type Market } from './rules.js';
import { appraised, hoursToAppraise } from './value/appraisal.js';
import { sidesOf } from '../formulation/limits/measures.js';
import { budgetsOf } from '../formulation/energy/budgets.js';

/** By unit or period, from the hour of the re-plan. */
export interface Replan extends Pick<Cleared, 'online' | 'reservoirMw'> {
  /** Undefined if nothing was solved. */
  readonly proof?: Proof;
  readonly isScreened: boolean;
}

const MOST_USUAL_NOTICE_HOURS = 8;
/** Of load. */
const SCREEN_SHARE = 0.02;

export function noticeHoursOf({ noticeHours, fast, minDownHours }: Unit): number {
  return noticeHours ?? (fast ? 0 : Math.min(MOST_USUAL_NOTICE_HOURS, Math.ceil(minDownHours / 2)));
}

/** What a plan that is made at this hour of the day starts from. An hour that is scheduled already has had its notice. */
export function replanSituation(
  now: Present,
  schedule: DaySchedule,
  hourOfDay: number,
): Situation & { readonly market: Market } {
  const { system, market, storedMwh, usedToday } = now;
  const mayStart = system.units.map((unit, index) => {
    const noticeHours = unit.mustRun ? 0 : noticeHoursOf(unit);
    return schedule.units[index].online
      .slice(hourOfDay, schedule.reservoirs.hours.length)
      .map((isScheduled, lead) => isScheduled || lead >= noticeHours);
  });
  const state = withTimeToStop(now, stepHoursOf(market));
  return { system, market, state, storedMwh, replan: { hourOfDay, usedToday, mayStart } };
}

/** What a re-plan for reliability is made for. */
export interface ReliabilityNeed {
  readonly hourOfDay: number;
  readonly forecast: readonly Conditions[];
  readonly reserve: ReserveNeed;
  /** Whether the screen may skip the search for more units. */
  readonly mayScreen: boolean;
}

/**
 * Keeps every hour that the slow units would be online anyway, and adds those that pay at the fresh forecast and reserve.
 * Real time commits the fast units afresh, and tomorrow's plan tomorrow's hours. So unless the search is to be exact, it
 * does not make those whole.
 */
export function planForReliability(
  now: Present,
  schedule: DaySchedule,
  need: ReliabilityNeed,
  clearing: Clearing,
): Replan {
  const { hourOfDay, forecast, reserve } = need;
  const { system } = now;
  const situation = replanSituation(now, schedule, hourOfDay);
  const windows = windowsOf(situation, forecast);
  const kept = windows.map(
    ({ unit, periods, available }, index) =>
      followSchedule(unit, now.state[index], schedule.units[index], hourOfDay, periods, available).fixedOnline,
  );
  const isRough = clearing.gap > 0;
  // The screen counts MW, and cannot tell whether a limit needs more units.
  const isScreened =
    isRough && need.mayScreen && sidesOf(system).length === 0 && needsNoMore(now, schedule, need, kept);
  if (isScreened && system.storage.length === 0 && !budgetsOf(system).some(({ isLimited }) => isLimited))
    return { online: kept, reservoirMw: schedule.reservoirs.hours.slice(hourOfDay), isScreened };

  const decided = windows.map((window, index) => {
    if (window.unit.fast) return { relaxed: isRough, isMemoryless: isRough };
    if (isScreened) return { fixedOnline: kept[index] };
    return {
      fixedOnline: decidedHours(window, kept[index]),
      wholeHours: isRough ? HOURS_PER_DAY - hourOfDay : undefined,
    };
  });
  const windRatios = windRatiosAt(
    schedule,
    times(forecast.length, (lead) => hourOfDay + lead),
  );
  const spec = { hours: forecast, reserve, decided, windRatios, addsOnlyWhatPays: true };
  const cleared = clearing.clear(situation, spec, hoursToAppraise(situation, forecast));
  const { online, proof } = cleared;
  const reservoirMw = appraised(situation, spec, cleared, clearing);
  const keepable = online.map((hours, unit) =>
    isRough && !isScreened && !system.units[unit].fast
      ? withMinimumTimes(windows[unit], hours, HOURS_PER_DAY - hourOfDay)
      : hours,
  );
  return { online: keepable, reservoirMw, proof, isScreened };
}

/** Hours that were rounded from fractions may break a minimum time. It is mended by staying online, which takes no hour away. */
export function withMinimumTimes(
  { unit, prior, available }: Pick<UnitWindow, 'unit' | 'prior' | 'available'>,
  rounded: readonly boolean[],
  wholeHours: number,
): boolean[] {
  let state = prior;
  return rounded.map((isWanted, hour) => {
    const isLocked = hoursLocked(unit, state) > 0;
    const isWantedSoon = rounded.slice(hour, hour + unit.minDownHours).includes(true);
    const mended = available[hour] && (state?.online ? isWantedSoon || isLocked : isWanted && !isLocked);
    state = nextUnitState(state, hour < wholeHours ? isWanted : mended, 0);
    return state.online;
  });
}

/** The screen: the network is whole, and in no hour do the slow units leave noticeably more to others than was planned. */
function needsNoMore(
  { system }: Present,
  schedule: DaySchedule,
  { hourOfDay, forecast, reserve }: ReliabilityNeed,
  kept: readonly (readonly boolean[])[],
): boolean {
  return deficitsMw(system, forecast, reserve, kept).every((mw, lead) => {
    const { loadMw, lineInService, linkInService } = forecast[lead];
    const allowedMw = Math.max(0, schedule.deficitMw[hourOfDay + lead]) + SCREEN_SHARE * total(loadMw);
    return mw <= allowedMw && !lineInService.includes(false) && !linkInService.includes(false);
  });
}
