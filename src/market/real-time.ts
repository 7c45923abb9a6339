import type { Periods } from '../formulation/periods.js';
import type { ScheduleSpec } from '../formulation/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { total } from '../grid/arrays.js';
import { netLoadMw, type Conditions } from '../grid/conditions.js';
import { hoursLocked } from '../grid/unit-state.js';
import type { Commitment } from '../policies/policy.js';
import type { Proof } from '../solver/search.js';
import type { ClearedHour } from './cleared-hour.js';
import { windRatiosAt, type Cleared, type Clearing } from './clearing.js';
import { followReservoirs, type ReservoirPlan } from './follow-reservoirs.js';
import { followSchedule, type UnitSchedule } from './follow-schedule.js';
import { periodsBetween } from './look-ahead.js';
import type { Market } from './rules.js';

/** What real time has to go on in one interval. */
export interface Moment extends Situation {
  readonly market: Market;
  readonly minuteOfDay: number;
  readonly hydroUsedMwh: readonly number[];
  /** The true conditions of the first period, then those expected in the others. */
  outlook(periods: Periods): Conditions[];
}

export interface ClearedInterval {
  readonly actual: Conditions;
  readonly cleared: ClearedHour;
  readonly proof: Proof;
}

/** The fast units' last commitment, and what it was made for. */
interface FastPlan {
  readonly startMinutes: readonly number[];
  readonly online: readonly (readonly boolean[])[];
  readonly conditions: readonly Conditions[];
  readonly locked: readonly boolean[];
  readonly shedMw: number;
}

/** Fast units are committed afresh within the hour when net load strays this far, as a share of load, from the plan. */
const SURPRISE_SHARE = 0.01;
const NOISE_MW = 1e-4;

/**
 * One day's real-time market, to be cleared interval by interval. Fast units are committed, over the whole look-ahead,
 * on the hour and whenever something unforeseen happens. In between, they keep to that and only the dispatch is solved.
 * The policy's reserve is not held, for this is when it is used; reserve products are.
 */
export class RealTimeMarket {
  private plan: FastPlan | undefined;
  private readonly schedules: UnitSchedule[];

  constructor(
    private readonly commitment: Commitment,
    forecast: readonly Conditions[],
    private readonly reservoirs: ReservoirPlan,
    private readonly clearing: Clearing,
  ) {
    this.schedules = commitment.online.map((online, unit) => ({
      online,
      available: forecast.map(({ unitAvailable }) => unitAvailable[unit]),
    }));
  }

  clear(now: Moment): ClearedInterval {
    const { minuteOfDay: minute, market } = now;
    const step = market.realTimeMinutes;
    const end = Math.min(minute + step + 60 * market.lookAheadHours, 60 * this.reservoirs.hours.length);
    const result = this.dispatch(now, end);
    if (market.pricing === 'fixed') return result;
    const periods = periodsBetween(minute, end, step);
    const [prices] = this.clearing.relaxedPrices(now, this.specOf(now, periods, now.outlook(periods)), 1);
    return { ...result, cleared: { ...result.cleared, ...prices } };
  }

  private dispatch(now: Moment, end: number): ClearedInterval {
    const { minuteOfDay: minute, market } = now;
    const step = market.realTimeMinutes;
    const { plan } = this;
    if (plan && minute % 60 !== 0 && market.lookAheadHours > 0) {
      const periods = periodsBetween(minute, Math.min(end, 60 * Math.ceil(minute / 60) + step), step);
      const outlook = now.outlook(periods);
      const planned = periods.startHours.map((start) =>
        plan.startMinutes.findLastIndex((other) => other <= minute + 60 * start + 1e-6),
      );
      if (isAsPlanned(now, outlook[0], plan, planned[0])) {
        const result = this.solve(
          now,
          periods,
          outlook,
          plan.online.map((online) => planned.map((period) => online[period])),
        );
        if (total(result.cleared.shedMw) <= plan.shedMw + NOISE_MW) return result;
      }
    }
    const periods = periodsBetween(minute, end, step);
    const conditions = now.outlook(periods);
    const result = this.solve(now, periods, conditions);
    const startMinutes = periods.startHours.map((start) => minute + 60 * start);
    this.plan = {
      startMinutes,
      online: result.online,
      conditions,
      locked: lockedUnits(now),
      shedMw: total(result.cleared.shedMw),
    };
    return result;
  }

  private solve(
    now: Moment,
    periods: Periods,
    outlook: readonly Conditions[],
    fastOnline?: readonly boolean[][],
  ): ClearedInterval & Pick<Cleared, 'online'> {
    const { hours, online, proof } = this.clearing.clear(now, this.specOf(now, periods, outlook, fastOnline), 1);
    return { actual: outlook[0], cleared: hours[0], proof, online };
  }

  private specOf(
    now: Moment,
    periods: Periods,
    outlook: readonly Conditions[],
    fastOnline?: readonly boolean[][],
  ): ScheduleSpec {
    const atHours = now.minuteOfDay / 60;
    return {
      hours: outlook,
      periods,
      decided: now.system.units.map((unit, index) => {
        if (unit.fast) return { fixedOnline: fastOnline?.[index] };
        const available = outlook.map(({ unitAvailable }) => unitAvailable[index]);
        return followSchedule(unit, now.state[index], this.schedules[index], atHours, periods, available);
      }),
      windRatios: windRatiosAt(
        this.commitment,
        periods.startHours.map((start) => Math.floor(atHours + start + 1e-9)),
      ),
      addReservoirs: (problem) => followReservoirs(problem, now, now.hydroUsedMwh, this.reservoirs, atHours, periods),
    };
  }
}

function isAsPlanned(now: Moment, actual: Conditions, plan: FastPlan, period: number): boolean {
  const expected = plan.conditions[period];
  const same = (flags: readonly boolean[], others: readonly boolean[]): boolean =>
    flags.every((flag, index) => flag === others[index]);
  return (
    same(actual.unitAvailable, expected.unitAvailable) &&
    same(actual.lineInService, expected.lineInService) &&
    same(actual.linkInService, expected.linkInService) &&
    same(lockedUnits(now), plan.locked) &&
    Math.abs(netLoadMw(actual) - netLoadMw(expected)) <= SURPRISE_SHARE * Math.abs(total(actual.loadMw))
  );
}

function lockedUnits({ system, state }: Moment): boolean[] {
  return system.units.map((unit, index) => unit.fast && hoursLocked(unit, state[index]) > 0);
}
