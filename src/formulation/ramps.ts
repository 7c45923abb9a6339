import { ZERO, type Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import type { UnitOutput } from './output.js';
import { availableThroughout } from './unit-window.js';

/**
 * Two-hour ramp rows (Damci-Kurt and others, eq. 3 and 18), tightened by a start just before or a stop just after.
 * Reserve counts against the up-ramp (Papavasiliou and Oren, eq. 26). Ramps that cannot bind get no row.
 */
export function addRamps(problem: Problem, output: UnitOutput): void {
  const { unit } = output.commitment;
  if (unit.rampUpMwPerHour < unit.maxMw - unit.minMw) addRampsUp(problem, output);
  if (unit.rampDownMwPerHour < unit.maxMw - unit.minMw) addRampsDown(problem, output);
}

function addRampsUp(problem: Problem, { commitment, aboveMinMw, reserveMw }: UnitOutput): void {
  const { unit, prior, online, start, stop } = commitment;
  const rampMw = unit.rampUpMwPerHour;
  const firstHourMw = unit.startupMw - unit.minMw;
  const lastHourMw = (unit.shutdownWithReserveMw ?? unit.shutdownMw) - unit.minMw;

  if (!prior) problem.atMost(reserveMw[0], rampMw);
  if (prior?.online) {
    const reachMw = prior.mw - unit.minMw + rampMw;
    problem.atMost(Sum.of(aboveMinMw[0]).addSum(reserveMw[0]).add(online[0], -reachMw), 0);
  }
  for (let hour = 1; hour < online.length; hour++) {
    if (online[hour] === ZERO) continue;
    const rise = Sum.of(aboveMinMw[hour])
      .addSum(reserveMw[hour])
      .add(aboveMinMw[hour - 1], -1);
    rise.add(online[hour], -rampMw).add(start[hour], rampMw - firstHourMw);
    if (unit.minUpHours > 1 && availableThroughout(commitment, hour, hour + 1)) {
      rise.add(stop[hour + 1], Math.max(0, rampMw - lastHourMw));
    }
    problem.atMost(rise, 0, 'lazy');
  }
}

function addRampsDown(problem: Problem, { commitment, aboveMinMw }: UnitOutput): void {
  const { unit, prior, available, online, start, stop } = commitment;
  const rampMw = unit.rampDownMwPerHour;
  const firstHourMw = unit.startupMw - unit.minMw;
  const lastHourMw = unit.shutdownMw - unit.minMw;

  if (prior?.online) problem.atLeast(Sum.of(aboveMinMw[0]).add(online[0], rampMw - (prior.mw - unit.minMw)), 0);
  for (let hour = 1; hour < online.length; hour++) {
    if (online[hour - 1] === ZERO || !available[hour]) continue;
    const fall = Sum.of(aboveMinMw[hour - 1]).add(aboveMinMw[hour], -1);
    fall.add(online[hour - 1], -rampMw).add(stop[hour], rampMw - lastHourMw);
    if (unit.minUpHours > 1) fall.add(start[hour - 1], Math.max(0, rampMw - firstHourMw));
    problem.atMost(fall, 0, 'lazy');
  }
}
