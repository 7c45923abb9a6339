import { startCostAfter } from '../grid/costs.js';
import type { Unit, UnitState } from '../grid/system.js';
import { hoursLocked, nextUnitState, stoppableMw } from '../grid/unit-state.js';
import { ONE, ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import type { UnitWindow } from './unit-window.js';

// KOW, in this folder, is Knueven, Ostrowski and Watson, "On mixed-integer programming formulations for the unit
// commitment problem". The other papers are listed in docs/policies/README.md.

/** `start[t]`: t is the first hour online. `stop[t]`: t is the first hour offline. */
export interface UnitCommitment extends UnitWindow {
  readonly online: readonly Column[];
  readonly start: readonly Column[];
  readonly stop: readonly Column[];
}

/** Output that a solver returned can be this far above the level from which the unit was meant to stop. */
const OUTPUT_NOISE_MW = 1e-5;

/** Three binaries an hour with minimum up and down times (Dvorkin, eq. 2 to 6). */
export function addCommitment(problem: Problem, window: UnitWindow): UnitCommitment {
  const decided: readonly (boolean | undefined)[] = window.fixedOnline ?? decidedHours(window);
  const online = decided.map((value) => problem.addColumn(value ? 1 : 0, value === false ? 0 : 1, 0, true));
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
      start.push(before === ONE ? ZERO : problem.addColumn(0, 1, 0, true));
      stop.push(now === ONE ? ZERO : problem.addColumn(0, 1, 0, true));
      problem.equal(Sum.of(now).add(before, -1).add(start[hour], -1).add(stop[hour]), 0);
    }
  });

  const commitment = { ...window, prior: withoutNoise(window), online, start, stop };
  if (decided.includes(undefined)) addMinimumTimes(problem, commitment);
  return commitment;
}

function addMinimumTimes(problem: Problem, { unit, available, online, start, stop }: UnitCommitment): void {
  online.forEach((now, hour) => {
    const recentStarts = Sum.of(now, -1);
    for (let earlier = hour; earlier > hour - unit.minUpHours && available[earlier]; earlier--) {
      recentStarts.add(start[earlier]);
    }
    problem.atMost(recentStarts, 0);

    const recentStops = Sum.of(now);
    for (let earlier = hour; earlier > hour - unit.minDownHours && earlier >= 0; earlier--) {
      recentStops.add(stop[earlier]);
    }
    problem.atMost(recentStops, 1);
  });
}

/** The hours that outages, `mustRun` and the unit's past leave no choice about. */
function decidedHours(window: UnitWindow): (boolean | undefined)[] {
  const { unit, prior, available } = window;
  if (unit.mustRun || isFreeToKeepOnline(window)) {
    let state = prior;
    return available.map((isAvailable) => {
      const online = isAvailable && (state?.online === true || hoursLocked(unit, state) === 0);
      state = nextUnitState(state, online, 0);
      return online;
    });
  }
  const lockedHours = Math.max(hoursLocked(unit, prior), prior?.online ? hoursToRampDown(unit, prior.mw) : 0);
  let tripped = false;
  return available.map((isAvailable, hour) => {
    tripped ||= !isAvailable && prior?.online === true;
    if (!isAvailable) return false;
    return hour < lockedHours && !tripped ? prior?.online : undefined;
  });
}

/** The optimum is the same with such a unit on or off, but load that is shed for want of it would be a tie's doing. */
function isFreeToKeepOnline({ unit, prior, available }: UnitWindow): boolean {
  return (
    unit.minMw === 0 &&
    unit.costCurve[0].costPerHour <= 0 &&
    (prior?.online !== false || startCostAfter(unit, Infinity) === 0) &&
    unit.startupMw <= unit.rampUpMwPerHour &&
    unit.shutdownMw <= unit.rampDownMwPerHour &&
    !available.includes(false)
  );
}

function hoursToRampDown(unit: Unit, mw: number): number {
  const excessMw = mw - unit.shutdownMw - OUTPUT_NOISE_MW;
  return excessMw <= 0 ? 0 : Math.max(1, Math.ceil(excessMw / unit.rampDownMwPerHour));
}

function withoutNoise({ unit, prior }: UnitWindow): UnitState | undefined {
  if (!prior?.online) return prior;
  return { ...prior, mw: Math.min(prior.mw, stoppableMw(unit, hoursToRampDown(unit, prior.mw))) };
}
