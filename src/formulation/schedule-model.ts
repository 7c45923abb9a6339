import type { Conditions } from '../grid/conditions.js';
import { Problem } from '../solver/problem.js';
import { commitFleet, productionCostOf, windowsOf } from './fleet.js';
import { addPath, type Path } from './path.js';
import { hourlyPeriods, type Periods } from './periods.js';
import { noReserve, type ReserveNeed } from './reserve.js';
import { addReservoirs, type Reservoirs } from './reservoirs.js';
import type { Situation } from './situation.js';
import type { UnitWindow } from './unit-window.js';

export interface ScheduleSpec {
  readonly hours: readonly Conditions[];
  readonly periods?: Periods;
  readonly reserve?: ReserveNeed;
  /** By unit: what is already decided about it. */
  readonly decided?: readonly Pick<UnitWindow, 'fixedOnline' | 'ceilingMw' | 'relaxed'>[];
  /** By hour and farm: the share of its wind that may be used. */
  readonly windRatios?: readonly (readonly number[])[];
  /** By default, storage and hydro are scheduled freely over a horizon from midnight. */
  readonly addReservoirs?: (problem: Problem) => Reservoirs;
}

export interface ScheduleModel {
  readonly situation: Situation;
  readonly problem: Problem;
  readonly periods: Periods;
  readonly path: Path;
}

/** Commitment and dispatch against one path of conditions (Papavasiliou and Oren, eq. 19 to 36). */
export function buildScheduleModel(situation: Situation, spec: ScheduleSpec): ScheduleModel {
  const { hours, periods = hourlyPeriods(hours.length), decided, windRatios } = spec;
  const problem = new Problem();
  const windows = windowsOf(situation, hours, periods).map((window, unit) => ({ ...window, ...decided?.[unit] }));
  const path = addPath(problem, situation, {
    commitments: commitFleet(problem, windows),
    hours,
    lengthHours: periods.lengthHours,
    reservoirs: spec.addReservoirs?.(problem) ?? addReservoirs(problem, situation, hours.length),
    reserve: spec.reserve ?? noReserve(hours),
    feedsAt: (hour) => ({ windRatios: windRatios?.[hour] }),
  });
  problem.addCost(productionCostOf(problem, path.outputs));
  return { situation, problem, periods, path };
}
