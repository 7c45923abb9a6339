import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import { ceilingAt, ceilingsOf } from './ceilings.js';
import type { UnitCommitment } from './commitment.js';

export interface UnitOutput {
  readonly commitment: UnitCommitment;
  readonly aboveMinMw: readonly Column[];
  /** Total output, by hour. */
  readonly mw: readonly Sum[];
  /** Spinning reserve, by hour. Empty sums where none is asked for. */
  readonly reserveMw: readonly Sum[];
}

/** Output above the minimum and spinning reserve, within capacity (Papavasiliou and Oren, eq. 23, 25) and edge limits. */
export function addOutput(problem: Problem, commitment: UnitCommitment, withReserve: boolean): UnitOutput {
  const { unit, online, ceilingMw } = commitment;
  const rangeMw = unit.maxMw - unit.minMw;
  const outputCeilings = ceilingsOf(unit, (mw) => mw);
  const ceilings = withReserve ? ceilingsOf(unit, (mw) => mw, true) : outputCeilings;
  const outputIsTighter = JSON.stringify(outputCeilings) !== JSON.stringify(ceilings);
  // Where nothing but one ceiling limits the reserve, it is simply the room below it and needs no column.
  const reserveIsRoom = unit.rampUpMwPerHour >= rangeMw && ceilings.length === 1;

  const aboveMinMw = online.map((column, hour) =>
    column === ZERO ? ZERO : problem.addColumn(0, Math.min(rangeMw, (ceilingMw?.[hour] ?? Infinity) - unit.minMw)),
  );
  const reserveMw = aboveMinMw.map((output, hour) => {
    if (output === ZERO) return new Sum();
    const reserve = withReserve && !reserveIsRoom ? problem.addColumn(0, rangeMw) : ZERO;
    const rooms = ceilings.map((ceiling) => ceilingAt(commitment, ceiling, hour).add(output, -1).add(reserve, -1));
    for (const room of rooms) problem.atLeast(room, 0);
    for (const ceiling of outputIsTighter ? outputCeilings : []) {
      problem.atLeast(ceilingAt(commitment, ceiling, hour).add(output, -1), 0, 'lazy');
    }
    return withReserve && reserveIsRoom ? rooms[0] : Sum.of(reserve);
  });
  return {
    commitment,
    aboveMinMw,
    reserveMw,
    mw: online.map((column, hour) => Sum.of(column, unit.minMw).add(aboveMinMw[hour])),
  };
}
