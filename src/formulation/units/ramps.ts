import type { Unit } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { UnitOutput } from './output.js';
import { limitsIn } from '../periods.js';
import { availableThroughout } from './unit-window.js';

// Two-hour ramp rows (Damci-Kurt and others, eq. 3 and 18), tightened by a start just before or a stop just after.
// Ramps that cannot bind get no row.

export function isRampLimited(unit: Unit): boolean {
  return Math.min(unit.rampUpMwPerHour, unit.rampDownMwPerHour) < unit.maxMw - unit.minMw;
}

export function addRamps(problem: Problem, output: UnitOutput): void {
  output.activeHours.forEach((isActive, hour) => {
    if (isActive && (hour === 0 || output.activeHours[hour - 1])) addTransition(problem, output, output, hour);
  });
}

/** The unit can go from one output in the hour before, or from its past in the first hour, to another in `hour`. */
export function addTransition(problem: Problem, from: UnitOutput, to: UnitOutput, hour: number): void {
  addRise(problem, from, to, hour);
  addFall(problem, from, to, hour);
}

/** Starts and stops are those of `from`. Hourly reserve counts against the ramp (Papavasiliou and Oren, eq. 26). */
function addRise(problem: Problem, from: UnitOutput, to: UnitOutput, hour: number): void {
  const { unit, prior, periods, online, start, stop } = from.commitment;
  const rampMw = unit.rampUpMwPerHour * periods.lengthHours[hour];
  if (rampMw >= unit.maxMw - unit.minMw || online[hour] === ZERO) return;
  const reserveMw = periods.stepHours === 1 ? to.reserveMw[hour] : new Sum();
  const rise = Sum.of(to.aboveMinMw[hour]).addSum(reserveMw);
  if (hour === 0) {
    if (!prior) problem.atMost(reserveMw, rampMw);
    if (prior?.online) problem.atMost(rise.add(online[0], unit.minMw - prior.mw - rampMw), 0);
    return;
  }
  const limits = limitsIn(unit, periods, hour);
  rise.add(from.aboveMinMw[hour - 1], -1).add(online[hour], -rampMw);
  rise.add(start[hour], rampMw - (limits.startupMw - unit.minMw));
  if (limits.minUpHours > 1 && availableThroughout(from.commitment, hour, hour + 1)) {
    rise.add(stop[hour + 1], Math.max(0, rampMw - ((limits.shutdownWithReserveMw ?? limits.shutdownMw) - unit.minMw)));
  }
  problem.atMost(rise, 0, 'lazy');
}

/** The unit must be able to fall as far as its downward reserve would take it. */
export function addFall(problem: Problem, from: UnitOutput, to: UnitOutput, hour: number): void {
  const { unit, prior, periods, available, online, start, stop } = from.commitment;
  const rampMw = unit.rampDownMwPerHour * periods.lengthHours[hour];
  if (rampMw >= unit.maxMw - unit.minMw) return;
  const lowestMw = Sum.of(to.aboveMinMw[hour]).addSum(to.heldDownMw[hour] ?? new Sum(), -1);
  if (hour === 0) {
    if (prior?.online) problem.atLeast(lowestMw.add(online[0], rampMw - (prior.mw - unit.minMw)), 0);
    return;
  }
  if (online[hour - 1] === ZERO || !available[hour]) return;
  const limits = limitsIn(unit, periods, hour - 1);
  const fall = Sum.of(from.aboveMinMw[hour - 1]).addSum(lowestMw, -1);
  fall.add(online[hour - 1], -rampMw).add(stop[hour], rampMw - (limits.shutdownMw - unit.minMw));
  if (limits.minUpHours > 1) fall.add(start[hour - 1], Math.max(0, rampMw - (limits.startupMw - unit.minMw)));
  problem.atMost(fall, 0, 'lazy');
}
