import type { Conditions } from '../../grid/conditions.js';
import { Problem } from '../../solver/problem.js';
import { commitFleet, windowsOf, type Decided } from '../units/fleet.js';
import { addPath, productionCostOf, type Path } from '../path.js';
import { hourlyPeriods, type Periods } from '../periods.js';
import { noReserve, type ReserveNeed } from '../reserves/reserve.js';
import { addReservoirs, type Reservoirs } from '../energy/reservoirs.js';
import type { Situation } from '../situation.js';
import type { UnitTerms } from '../form.js';
import type { PathHour, SystemSpec } from '../system-rows.js';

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
  /** Whether it is a real-time problem in which stores or hydro choose among its periods. */
  readonly shiftsEnergy?: boolean;
}

/** In either form. */
export interface ScheduleModel {
  readonly situation: Situation;
  readonly problem: Problem;
  readonly periods: Periods;
  readonly reservoirs: Reservoirs;
  readonly units: readonly UnitTerms[];
  readonly hours: readonly PathHour[];
}

/** Commitment and dispatch against one path of conditions (Papavasiliou and Oren, eq. 19 to 36), in the general form. */
export function buildScheduleModel(situation: Situation, spec: ScheduleSpec): ScheduleModel & { readonly path: Path } {
  const { hours, periods = hourlyPeriods(hours.length) } = spec;
  const problem = new Problem();
  const commitments = commitFleet(problem, windowsOf(situation, hours, periods, spec.decided));
  const systemSpec = systemSpecOf(problem, situation, spec);
  const path = addPath(problem, situation, { ...systemSpec, commitments });
  problem.addCost(productionCostOf(problem, path));
  return { situation, problem, periods, path, reservoirs: systemSpec.reservoirs, units: path.units, hours: path.hours };
}

/** It adds the reservoirs to the problem. */
export function systemSpecOf(problem: Problem, situation: Situation, spec: ScheduleSpec): SystemSpec {
  const { hours, periods, windRatios } = spec;
  return {
    hours,
    lengthHours: periods?.lengthHours,
    reservoirs: spec.addReservoirs?.(problem) ?? addReservoirs(problem, situation, hours),
    reserve: spec.reserve ?? noReserve(hours),
    feedsAt: windRatios && ((hour) => ({ windRatios: windRatios[hour] })),
  };
}
