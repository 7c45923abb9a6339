import { ceilingAt } from './ceilings.js';
import { addOutput, capacityCeilings, type UnitOutput } from './output.js';
import { addTransition, isRampLimited } from './ramps.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';

/** By hour: the outputs between which a unit may be dispatched, whatever it did within them an hour before. */
export interface Envelope {
  readonly lowMw: readonly Sum[];
  readonly highMw: readonly Sum[];
  /** What it can hold as reserve above that. */
  readonly reserveMw: readonly Sum[];
}

/** Yang, eq. 12 and 13, around the given dispatches of one unit. */
export function addEnvelope(problem: Problem, within: readonly UnitOutput[], withReserve: boolean): Envelope {
  const [{ commitment }] = within;
  const { unit, online } = commitment;
  const minimumMw = online.map((column) => Sum.of(column, unit.minMw));
  const ceilings = capacityCeilings(unit).output;
  if (!withReserve && !isRampLimited(unit) && ceilings.length === 1 && !commitment.hourly) {
    return {
      lowMw: minimumMw,
      highMw: minimumMw.map((mw, hour) => ceilingAt(commitment, ceilings[0], hour).addSum(mw)),
      reserveMw: online.map(() => new Sum()),
    };
  }
  const [low, high] = [addOutput(problem, commitment, false), addOutput(problem, commitment, withReserve)];
  online.forEach((_, hour) => {
    addTransition(problem, low, high, hour);
    addTransition(problem, high, low, hour);
    for (const { aboveMinMw } of within.filter(({ activeHours }) => activeHours[hour])) {
      problem.atMost(Sum.of(low.aboveMinMw[hour]).add(aboveMinMw[hour], -1), 0);
      problem.atLeast(Sum.of(high.aboveMinMw[hour]).add(aboveMinMw[hour], -1), 0);
    }
  });
  return { lowMw: low.mw, highMw: high.mw, reserveMw: high.reserveMw };
}
