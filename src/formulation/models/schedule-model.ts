import type { Conditions } from '../../grid/conditions.js';
import { Problem } from '../../solver/problem.js';
import { commitFleet, windowsOf, type Decided } from '../units/fleet.js';
import { addPath, productionCostOf, type Path } from '../path.js';
import { hourlyPeriods, type Periods } from '../periods.js';
import { noReserve, type ReserveNeed } from '../reserves/reserve.js';
import { addReservoirs, type Reservoirs } from '../energy/reservoirs.js';
import type { Situation } from '../situation.js';

export interface ScheduleSpec {
  readonly hours: readonly Conditions[];
  readonly periods?: Periods;
  readonly reserve?: ReserveNeed;
  readonly decided?: Decided;
  /** Whether to begin with every open hour offline, so that a search within its gap adds none that does not pay. */
  readonly addsOnlyWhatPays?: boolean;
  /** By hour and farm: the share of its wind that may be used. */
  readonly windRatios?: readonly (readonly number[])[];
  /** By default, storage and hydro are scheduled freely over the hours. */
  readonly addReservoirs?: (problem: Problem) => Reservoirs;
}

export interface ScheduleModel {
  readonly situation: Situation;
  readonly problem: Problem;
  readonly periods: Periods;
  readonly path: Path;
}

/** Too small to move a price. Where either could be curtailed, it makes wind go first, whatever the solver's path. */
export const TIE_BREAK_PER_MWH = 1e-5;

/** Commitment and dispatch against one path of conditions (Papavasiliou and Oren, eq. 19 to 36). */
export function buildScheduleModel(situation: Situation, spec: ScheduleSpec): ScheduleModel {
  const { hours, periods = hourlyPeriods(hours.length), windRatios } = spec;
  const problem = new Problem();
  const path = addPath(problem, situation, {
    commitments: commitFleet(problem, windowsOf(situation, hours, periods, spec.decided)),
    hours,
    lengthHours: periods.lengthHours,
    reservoirs: spec.addReservoirs?.(problem) ?? addReservoirs(problem, situation, hours),
    reserve: spec.reserve ?? noReserve(hours),
    feedsAt: (hour) => ({ windRatios: windRatios?.[hour] }),
  });
  problem.addCost(productionCostOf(problem, path));
  return { situation, problem, periods, path };
}
