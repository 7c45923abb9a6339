import { total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import type { System } from '../grid/system.js';
import type { FleetState } from '../grid/unit-state.js';
import { Problem } from '../solver/problem.js';
import type { Column } from '../solver/sum.js';
import { addBalance, type Balance, type Penalties } from './balance.js';
import { addCovers } from './covers.js';
import { commitFleet, dispatchFleet } from './fleet.js';
import type { UnitOutput } from './output.js';
import { addReserveRequirement } from './reserve.js';
import type { UnitWindow } from './unit-window.js';

export interface ScheduleSpec {
  readonly system: System;
  readonly state: FleetState;
  readonly hours: readonly Conditions[];
  readonly penalties: Penalties;
  /** Spinning reserve to hold, by hour. */
  readonly reserveMw?: readonly number[];
  /** By unit: what is already decided about it. */
  readonly decided?: readonly Pick<UnitWindow, 'fixedOnline' | 'ceilingMw'>[];
}

export interface ScheduleModel {
  readonly spec: ScheduleSpec;
  readonly problem: Problem;
  readonly outputs: readonly UnitOutput[];
  readonly balances: readonly Balance[];
  readonly reserveShortfallMw: readonly Column[];
}

/** Commitment and dispatch against one path of conditions (Papavasiliou and Oren, eq. 19 to 36). */
export function buildScheduleModel(spec: ScheduleSpec): ScheduleModel {
  const { system, state, hours, penalties, reserveMw = hours.map(() => 0), decided } = spec;
  const problem = new Problem();
  const windows = system.units.map((unit, index) => ({
    unit,
    prior: state[index],
    available: hours.map((conditions) => conditions.unitAvailable[index]),
    ...decided?.[index],
  }));
  const outputs = dispatchFleet(problem, commitFleet(problem, windows), total(reserveMw) > 0);

  const balances = hours.map((conditions, hour) => {
    const unitMw = outputs.map((output) => output.mw[hour]);
    return addBalance(problem, system, conditions, unitMw, penalties);
  });
  const reserveShortfallMw = reserveMw.map((requiredMw, hour) =>
    addReserveRequirement(problem, outputs, hour, requiredMw, penalties.reserveShortfallCost),
  );
  return { spec, problem, outputs, balances, reserveShortfallMw };
}

/** Speeds up the search. Their cuts hold the load, so a model whose duals are read as prices must not have them. */
export function addCapacityCovers({ spec, problem, outputs, balances, reserveShortfallMw }: ScheduleModel): void {
  balances.forEach(({ conditions, shedMw }, hour) =>
    addCovers(problem, outputs, hour, {
      netLoadMw: netLoadMw(conditions),
      shedMw,
      reserveMw: spec.reserveMw?.[hour] ?? 0,
      shortfallMw: reserveShortfallMw[hour],
    }),
  );
}

export function netLoadMw({ loadMw, windMw, renewableMw }: Conditions): number {
  return total(loadMw) - total(windMw) - total(renewableMw);
}

/** By unit and hour. */
export function readOnline(outputs: readonly UnitOutput[], values: Float64Array): boolean[][] {
  return outputs.map(({ commitment }) => commitment.online.map((column) => values[column] > 0.5));
}
