import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { byUnit, ceilingAt, ceilingsOf } from './ceilings.js';
import type { UnitCommitment } from './commitment.js';
import { limitsIn } from '../periods.js';
import { unitIn } from './unit-window.js';

export interface UnitOutput {
  readonly commitment: UnitCommitment;
  /** The hours that it is for. In the others its lists hold zero. */
  readonly activeHours: readonly boolean[];
  readonly aboveMinMw: readonly Column[];
  /** By hour and segment of the cost curve, once a limit has asked for them. */
  readonly filledMw: (readonly Column[] | undefined)[];
  /** Total output, by hour. */
  readonly mw: readonly Sum[];
  /** Spinning reserve, by hour. Empty sums where none is asked for. */
  readonly reserveMw: readonly Sum[];
  /** By hour, once it has been given downward products that share its ramp. */
  readonly heldDownMw: (Sum | undefined)[];
}

export const capacityCeilings = byUnit((unit) => {
  const output = ceilingsOf(unit, (mw) => mw);
  const withReserve = ceilingsOf(unit, (mw) => mw, true);
  return { output, withReserve, outputIsTighter: JSON.stringify(output) !== JSON.stringify(withReserve) };
});

/** Output above the minimum and spinning reserve, within capacity (Papavasiliou and Oren, eq. 23, 25) and edge limits. */
export function addOutput(
  problem: Problem,
  commitment: UnitCommitment,
  withReserve: boolean,
  activeHours: readonly boolean[] = commitment.online.map(() => true),
): UnitOutput {
  const { unit, periods, online, ceilingMw } = commitment;
  const rangeMw = unit.maxMw - unit.minMw;
  const aboveMinMw = online.map((column, hour) =>
    column === ZERO || !activeHours[hour]
      ? ZERO
      : problem.addColumn(0, Math.min(rangeMw, (ceilingMw?.[hour] ?? Infinity) - unit.minMw)),
  );
  const reserveMw = online.map((column, hour) => {
    if (column === ZERO || !activeHours[hour]) return new Sum();
    const output = aboveMinMw[hour];
    const all = capacityCeilings(limitsIn(unitIn(commitment, hour), periods, hour));
    const ceilings = withReserve ? all.withReserve : all.output;
    // Where nothing but one ceiling limits the reserve, it is simply the room below it and needs no column.
    const reserveIsRoom = ceilings.length === 1 && (unit.rampUpMwPerHour >= rangeMw || periods.stepHours < 1);
    const reserve = withReserve && !reserveIsRoom ? problem.addColumn(0, rangeMw) : ZERO;
    const rooms = ceilings.map((ceiling) => ceilingAt(commitment, ceiling, hour).add(output, -1).add(reserve, -1));
    for (const room of rooms) problem.atLeast(room, 0);
    for (const ceiling of withReserve && all.outputIsTighter ? all.output : []) {
      problem.atLeast(ceilingAt(commitment, ceiling, hour).add(output, -1), 0, 'lazy');
    }
    return withReserve && reserveIsRoom ? rooms[0] : Sum.of(reserve);
  });
  const mw = online.map((column, hour) => Sum.of(activeHours[hour] ? column : ZERO, unit.minMw).add(aboveMinMw[hour]));
  return { commitment, activeHours, aboveMinMw, filledMw: [], reserveMw, heldDownMw: [], mw };
}

/** What the commitment alone allows above the minimum is the least of these. */
export function outputCeilings(commitment: UnitCommitment, hour: number): Sum[] {
  const { unit, periods, online, ceilingMw } = commitment;
  const { output } = capacityCeilings(limitsIn(unitIn(commitment, hour), periods, hour));
  const derated = ceilingMw && ceilingMw[hour] < unit.maxMw ? [Sum.of(online[hour], ceilingMw[hour] - unit.minMw)] : [];
  return [...output.map((ceiling) => ceilingAt(commitment, ceiling, hour)), ...derated];
}
