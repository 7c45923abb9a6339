import { startAfter, startCostAfter, startMmbtuOf } from '../../grid/costs.js';
import type { UnitState } from '../../grid/system.js';
import { hoursLocked, hoursToRampDown, nextUnitState, stoppableMw } from '../../grid/unit-state.js';
import { ONE, ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { hoursBetween } from '../periods.js';
import type { UnitWindow } from './unit-window.js';

// KOW, in this folder, is Knueven, Ostrowski and Watson, "On mixed-integer programming formulations for the unit
// commitment problem". The other papers are listed in CREDITS.md.

/** `start[t]`: t is the first hour online. `stop[t]`: t is the first hour offline. */
export interface UnitCommitment extends UnitWindow {
  readonly online: readonly Column[];
  readonly start: readonly Column[];
  readonly stop: readonly Column[];
}

/** Three binaries an hour with minimum up and down times (Dvorkin, eq. 2 to 6). `given` are columns to share. */
export function addCommitment(
  problem: Problem,
  window: UnitWindow,
  given: readonly (Column | undefined)[] = [],
): UnitCommitment {
  const decided = window.fixedOnline ?? decidedHours(window);
  const addBinary = (): Column => problem.addColumn(0, 1, 0, !window.relaxed);
  const online = decided.map((value, hour) => given[hour] ?? (value === undefined ? addBinary() : value ? ONE : ZERO));
  given.forEach((column, hour) => {
    if (column !== undefined && decided[hour] !== undefined) problem.equal(Sum.of(column), Number(decided[hour]));
  });
  const start: Column[] = [];
  const stop: Column[] = [];
  online.forEach((now, hour) => {
    const before = hour > 0 ? online[hour - 1] : window.prior ? (window.prior.online ? ONE : ZERO) : now;
    if (now === before) {
      start.push(ZERO);
      stop.push(ZERO);
    } else if (before === ZERO || now === ZERO) {
      start.push(now);
      stop.push(before);
    } else {
      start.push(before === ONE || window.mayStart?.[hour] === false ? ZERO : addBinary());
      stop.push(now === ONE ? ZERO : addBinary());
      problem.equal(Sum.of(now).add(before, -1).add(start[hour], -1).add(stop[hour]), 0);
    }
  });

  const commitment = { ...window, prior: withoutNoise(window), online, start, stop };
  if (decided.includes(undefined)) addMinimumTimes(problem, commitment);
  return commitment;
}

/** The same decisions in a future with more outages. As in Papavasiliou and Oren, eq. 5, a return costs nothing. */
export function withOutages(commitment: UnitCommitment, available: readonly boolean[]): UnitCommitment {
  const isNewlyOut = available.map((isAvailable, hour) => !isAvailable && commitment.available[hour]);
  if (!isNewlyOut.includes(true)) return commitment;
  // A unit that trips stays off for its minimum down time, however quick the repair.
  const resting = isNewlyOut.map((_, hour) => {
    const trip = isNewlyOut.findLastIndex((isOut, earlier) => earlier <= hour && isOut && !isNewlyOut[earlier - 1]);
    return isNewlyOut[hour] || (trip >= 0 && hour - trip < commitment.unit.minDownHours);
  });
  const mask = (columns: readonly Column[]): Column[] => columns.map((column, hour) => (resting[hour] ? ZERO : column));
  return {
    ...commitment,
    available: commitment.available.map((isAvailable, hour) => isAvailable && !resting[hour]),
    online: mask(commitment.online),
    start: mask(commitment.start),
    stop: mask(commitment.stop),
  };
}

function addMinimumTimes(problem: Problem, { unit, periods, available, online, start, stop }: UnitCommitment): void {
  online.forEach((now, hour) => {
    const isWithin = (earlier: number, hours: number): boolean =>
      earlier >= 0 && hoursBetween(periods, earlier, hour) < hours;
    const recentStarts = Sum.of(now, -1);
    for (let earlier = hour; isWithin(earlier, unit.minUpHours) && available[earlier]; earlier--)
      recentStarts.add(start[earlier]);
    problem.atMost(recentStarts, 0, 'lazy');

    const recentStops = Sum.of(now);
    for (let earlier = hour; isWithin(earlier, unit.minDownHours); earlier--) recentStops.add(stop[earlier]);
    problem.atMost(recentStops, 1, 'lazy');
  });
}

/** The hours that outages, `mustRun`, notice and the unit's past leave no choice about, and those that are `kept` online. */
export function decidedHours(window: UnitWindow, kept?: readonly boolean[]): (boolean | undefined)[] {
  const { unit, prior, periods, available, mayStart } = window;
  if (unit.mustRun || (!kept && isFreeToKeepOnline(window))) {
    let state = prior;
    return available.map((isAvailable, hour) => {
      const online =
        isAvailable && (state?.online === true || (hoursLocked(unit, state) === 0 && mayStart?.[hour] !== false));
      state = nextUnitState(state, online, 0, periods.lengthHours[hour]);
      return online;
    });
  }
  const rampingHours = prior?.online ? hoursToRampDown(unit, prior.mw, periods.stepHours) : 0;
  const lockedHours = Math.max(hoursLocked(unit, prior), rampingHours);
  let tripped = false;
  // A unit with no past is taken to be offline, as far as notice goes.
  let last: boolean | undefined = prior?.online ?? false;
  return available.map((isAvailable, hour) => {
    tripped ||= !isAvailable && prior?.online === true;
    if (!isAvailable || (last === false && mayStart?.[hour] === false)) return (last = false);
    return (last = kept?.[hour] || (periods.startHours[hour] < lockedHours && !tripped ? prior?.online : undefined));
  });
}

/** The optimum is the same with such a unit on or off, but load that is shed for want of it would be a tie's doing. */
function isFreeToKeepOnline({ unit, hourly = [unit], prior, available, mayHaveToStop }: UnitWindow): boolean {
  return (
    unit.minMw === 0 &&
    !mayHaveToStop &&
    hourly.every(({ costCurve }) => costCurve[0].costPerHour <= 0) &&
    !unit.heat?.curve[0].costPerHour &&
    (prior?.online !== false ||
      (startCostAfter(unit, Infinity) === 0 && startMmbtuOf(unit, startAfter(unit, Infinity)) === 0)) &&
    unit.startupMw <= unit.rampUpMwPerHour &&
    unit.shutdownMw <= unit.rampDownMwPerHour &&
    !available.includes(false)
  );
}

export function withoutNoise({ unit, prior, periods: { stepHours } }: UnitWindow): UnitState | undefined {
  if (!prior?.online) return prior;
  return { ...prior, mw: Math.min(prior.mw, stoppableMw(unit, hoursToRampDown(unit, prior.mw, stepHours), stepHours)) };
}
