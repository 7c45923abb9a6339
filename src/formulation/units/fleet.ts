import type { Conditions } from '../../grid/conditions.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import { mayHaveToStop } from '../limits/measures.js';
import { addChains } from '../search-aids/chains.js';
import { addCommitment, type UnitCommitment } from './commitment.js';
import { addOutput, type UnitOutput } from './output.js';
import { hourlyPeriods, type Periods } from '../periods.js';
import { addProductionCost } from './production-cost.js';
import { addRamps } from './ramps.js';
import type { Situation } from '../situation.js';
import { addStartCosts } from './start-costs.js';
import type { UnitWindow } from './unit-window.js';
import { withoutDrift } from '../../grid/calendar.js';
import { systemAt } from '../../grid/hourly.js';
import type { Unit } from '../../grid/system.js';

/** By unit: what is already decided about it. */
export type Decided = readonly Pick<
  UnitWindow,
  'fixedOnline' | 'ceilingMw' | 'relaxed' | 'wholeHours' | 'isMemoryless'
>[];

export function windowsOf(
  { system, state, replan }: Situation,
  hours: readonly Conditions[],
  periods = hourlyPeriods(hours.length),
  decided?: Decided,
): UnitWindow[] {
  const systems = system.hourly.length > 0 ? hours.map((conditions) => systemAt(system, conditions)) : undefined;
  return system.units.map((unit, index) => {
    const hourly = systems?.some(({ units }) => units[index] !== unit)
      ? systems.map(({ units }) => units[index])
      : undefined;
    const ceilingMw = decided?.[index].ceilingMw;
    return {
      unit,
      hourly,
      prior: state[index],
      periods,
      available: hours.map(({ unitAvailable }) => unitAvailable[index]),
      mayStart: replan?.mayStart[index],
      fixedOnline: decided?.[index].fixedOnline,
      ceilingMw:
        hourly?.map((own, period) => Math.min(ceilingMw?.[period] ?? Infinity, rampedMw(own, periods, period))) ??
        ceilingMw,
      relaxed: decided?.[index].relaxed,
      wholeHours: decided?.[index].wholeHours,
      isMemoryless: decided?.[index].isMemoryless,
      mayHaveToStop: unit.minMw === 0 && mayHaveToStop(system, index),
    };
  });
}

/** The most output from which a unit can follow its derates, however far beyond the problem's end they lie. */
function rampedMw({ maxMw, nextMaxMw, rampDownMwPerHour }: Unit, periods: Periods, period: number): number {
  if (nextMaxMw === undefined) return maxMw;
  const endHours = withoutDrift((periods.offsetHours ?? 0) + periods.startHours[period] + periods.lengthHours[period]);
  return Math.min(maxMw, nextMaxMw + rampDownMwPerHour * (Math.ceil(endHours) - endHours + periods.stepHours));
}

/** The units' commitments, at their start costs. */
export function commitFleet(problem: Problem, windows: readonly UnitWindow[]): UnitCommitment[] {
  const commitments = windows.map((window) => {
    const commitment = addCommitment(problem, window);
    problem.addCost(addStartCosts(problem, commitment));
    return commitment;
  });
  addChains(problem, commitments);
  return commitments;
}

/** One dispatch of those commitments. */
export function dispatchFleet(
  problem: Problem,
  commitments: readonly UnitCommitment[],
  withReserve: boolean,
  activeHours?: readonly boolean[],
): UnitOutput[] {
  return commitments.map((commitment) => {
    const output = addOutput(problem, commitment, withReserve, activeHours);
    addRamps(problem, output);
    return output;
  });
}

export function unitCostOf(problem: Problem, outputs: readonly UnitOutput[]): Sum {
  const cost = new Sum();
  for (const output of outputs) {
    addProductionCost(problem, output).forEach((perHour, hour) =>
      cost.addSum(perHour, output.commitment.periods.lengthHours[hour]),
    );
  }
  return cost;
}

/** By unit and hour. */
export function readOnline(commitments: readonly UnitCommitment[], values: Float64Array): boolean[][] {
  return commitments.map(({ online }) => online.map((column) => values[column] > 0.5));
}
