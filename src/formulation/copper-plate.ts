import type { Unit } from '../grid/system.js';
import { Problem, ZERO } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import { addCovers } from './covers.js';
import { commitFleet, dispatchFleet } from './fleet.js';
import type { UnitOutput } from './output.js';
import { addReserveRequirement } from './reserve.js';

/** The benchmark problem of pglib-uc: one bus, demand met exactly and reserve in full. */
export interface CopperPlateInstance {
  readonly units: readonly Unit[];
  readonly hours: readonly {
    readonly demandMw: number;
    readonly reserveMw: number;
    readonly renewableMinMw: number;
    readonly renewableMaxMw: number;
  }[];
}

export function buildCopperPlate({ units, hours }: CopperPlateInstance): { problem: Problem; outputs: UnitOutput[] } {
  const problem = new Problem();
  const available = hours.map(() => true);
  const windows = units.map((unit) => ({ unit, prior: unit.initial, available }));
  const withReserve = hours.some(({ reserveMw }) => reserveMw > 0);
  const outputs = dispatchFleet(problem, commitFleet(problem, windows), withReserve);
  hours.forEach(({ demandMw, reserveMw, renewableMinMw, renewableMaxMw }, hour) => {
    const supplyMw = Sum.of(problem.addColumn(renewableMinMw, renewableMaxMw));
    for (const output of outputs) supplyMw.addSum(output.mw[hour]);
    problem.equal(supplyMw, demandMw);
    addReserveRequirement(problem, outputs, hour, reserveMw, Infinity);
    addCovers(problem, outputs, hour, {
      netLoadMw: demandMw - renewableMaxMw,
      shedMw: [],
      reserveMw,
      shortfallMw: ZERO,
    });
  });
  return { problem, outputs };
}
