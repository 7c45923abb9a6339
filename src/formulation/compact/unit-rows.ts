import type { Sum } from '../../solver/sum.js';
import { hoursBetween, limitsIn } from '../periods.js';
import { stopsThatSpare } from '../units/start-steps.js';
import type { CompactUnit } from './unit.js';
import { PLANT_NOISE_MW } from '../../grid/tolerances.js';

// The same limits as in commitment.ts, start-costs.ts, output.ts and ramps.ts, without columns for starts and stops.

/** All that ties a unit's periods together, but for the ramps between those in which it is known to be online. */
export function addUnitRows(plant: CompactUnit): void {
  const { decided, hasOpenPeriods } = plant;
  for (let period = 0; period < decided.length; period++) {
    if (plant.canStart(period)) addStartSteps(plant, period);
    if (hasOpenPeriods) addMinimumTimes(plant, period);
    if (decided[period] === false) continue;
    addCeilings(plant, period);
    if (plant.window.isMemoryless) continue;
    if (period === 0 ? plant.heldUp[0] : decided[period] === undefined || decided[period - 1] === undefined) {
      addRise(plant, period);
      if (period > 0) addFall(plant, period);
    }
  }
}

/** Adds the ramps that `addUnitRows` left out and `values` break. */
export function separateRamps(plant: CompactUnit, values: Float64Array): void {
  const { unit, decided, window } = plant;
  const { lengthHours, stepHours } = window.periods;
  if (stepHours * Math.min(unit.rampUpMwPerHour, unit.rampDownMwPerHour) >= unit.maxMw - unit.minMw) return;
  for (let period = 1; period < decided.length; period++) {
    if (!decided[period] || !decided[period - 1]) continue;
    const riseMw = plant.outputAt(values, period) - plant.outputAt(values, period - 1);
    const heldMw = stepHours === 1 ? plant.heldUpAt(values, period) : 0;
    if (riseMw + heldMw > lengthHours[period] * unit.rampUpMwPerHour + PLANT_NOISE_MW) addRise(plant, period);
    if (-riseMw > lengthHours[period] * unit.rampDownMwPerHour + PLANT_NOISE_MW) addFall(plant, period);
  }
}

function addStartSteps(plant: CompactUnit, period: number): void {
  const { problem } = plant;
  const { startCosts } = plant.unit;
  for (let step = 1; step < startCosts.length; step++) {
    const stops = stopsThatSpare(plant, period, step);
    if (!stops?.length) continue;
    problem.writeTerm(problem.addNextColumn(0, 1, startCosts[step].cost - startCosts[step - 1].cost), 1);
    plant.writeStart(period, -1);
    for (const earlier of stops) plant.writeStop(earlier, 1);
    problem.endRow(0, Infinity);
  }
}

/** Recent starts imply that it is online, and that it was not online just before them (Rajan and Takriti). */
function addMinimumTimes(plant: CompactUnit, period: number): void {
  const { problem, unit, decided } = plant;
  const { periods, available } = plant.window;
  const firstWithin = (hours: number, needsAvailable: boolean): number => {
    let first = period + 1;
    while (first > 0 && hoursBetween(periods, first - 1, period) < hours && (!needsAvailable || available[first - 1]))
      first -= 1;
    return first;
  };
  const writeStarts = (first: number): void => {
    for (let earlier = first; earlier <= period; earlier++) plant.writeStart(earlier, 1);
  };
  if (decided[period] === undefined && period > 0 && decided[period - 1] === undefined && plant.canStop(period)) {
    plant.writeStop(period, 1);
    problem.endRow(0, Infinity);
  } else if (decided[period] === undefined && !plant.canStart(period)) {
    plant.writeOnline(period, 1);
    problem.endRow(-Infinity, 1);
  }
  let first = firstWithin(unit.minUpHours, true);
  while (first < period && !plant.canStart(first)) first += 1;
  if (decided[period] !== true && first < period) {
    writeStarts(first);
    plant.writeOnline(period, -1);
    problem.endRow(-Infinity, 0);
  }
  if (plant.canStart(period)) {
    first = firstWithin(unit.minDownHours, false);
    writeStarts(first);
    plant.writeOnline(first - 1, 1);
    problem.endRow(-Infinity, 1);
  }
}

function addCeilings(plant: CompactUnit, period: number): void {
  const { problem, unit, decided, window } = plant;
  const holds = plant.heldUp[period] !== undefined;
  if (!holds && !plant.hasOpenPeriods) return;
  const [startMw, stopMw] = [plant.startLossMw(period), plant.stopLossMw(period)];
  if (decided[period] === undefined && stopMw > 0 && decided[period + 1] === undefined) {
    plant.writeWeightsAbove(period, plant.maxMwIn(period) - stopMw);
    plant.writeStop(period + 1, 1);
    plant.writeOnline(period, -1);
    problem.endRow(-Infinity, 0);
  }
  if (!holds && (decided[period] === undefined || startMw + stopMw === 0)) return;
  const add = (startLossMw: number, stopLossMw: number): void => {
    plant.writeOutput(period, 1);
    plant.writeHeldUp(period, 1);
    plant.writeOnline(period, -plant.maxMwIn(period));
    plant.writeStart(period, startLossMw);
    plant.writeStop(period + 1, stopLossMw);
    problem.endRow(-Infinity, 0);
  };
  const mayRunOnce = decided[period + 1] === false || limitsIn(unit, window.periods, period).minUpHours === 1;
  if (startMw === 0 || stopMw === 0 || !mayRunOnce) return add(startMw, stopMw);
  add(startMw, Math.max(0, stopMw - startMw));
  if (startMw !== stopMw || decided[period + 1] !== false) add(Math.max(0, startMw - stopMw), stopMw);
}

function addRise(plant: CompactUnit, period: number): void {
  const { problem, unit, prior } = plant;
  const { periods } = plant.window;
  const rampMw = unit.rampUpMwPerHour * periods.lengthHours[period];
  if (rampMw >= unit.maxMw - unit.minMw || plant.before(period) === false) return;
  if (periods.stepHours === 1) plant.writeHeldUp(period, 1);
  if (period > 0 || prior) plant.writeAboveMin(period, 1);
  if (period > 0) {
    plant.writeAboveMin(period - 1, -1);
    plant.writeStart(period, rampMw - (limitsIn(unit, periods, period).startupMw - unit.minMw));
  }
  plant.writeOnline(period, -rampMw - (period === 0 && prior ? prior.mw - unit.minMw : 0));
  problem.endRow(-Infinity, 0);
}

/** `heldMw` is its downward reserve. Without any, the first period's columns keep the ramp. */
export function addFall(plant: CompactUnit, period: number, heldMw?: Sum): void {
  const { problem, unit, prior } = plant;
  const { periods } = plant.window;
  const rampMw = unit.rampDownMwPerHour * periods.lengthHours[period];
  if (rampMw >= unit.maxMw - unit.minMw || plant.before(period) === false || (period === 0 && !prior)) return;
  heldMw?.columns.forEach((column) => problem.writeTerm(column, 1));
  plant.writeAboveMin(period, -1);
  if (period === 0 && prior) {
    plant.writeOnline(0, prior.mw - unit.minMw - rampMw);
  } else {
    plant.writeAboveMin(period - 1, 1);
    plant.writeOnline(period - 1, -rampMw);
    plant.writeStop(period, rampMw - (limitsIn(unit, periods, period - 1).shutdownMw - unit.minMw));
  }
  problem.endRow(-Infinity, 0);
}
