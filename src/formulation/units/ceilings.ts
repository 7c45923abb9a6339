import type { Unit } from '../../grid/system.js';
import { stoppableMw } from '../../grid/unit-state.js';
import { Sum } from '../../solver/sum.js';
import type { UnitCommitment } from './commitment.js';
import { availableThroughout } from './unit-window.js';

/**
 * An upper limit on some rising function of a unit's output: `full` while online, less `startLoss[i]` if the unit
 * started i hours ago, less `stopLoss[j]` if its last hour online is j hours ahead.
 */
export interface Ceiling {
  readonly full: number;
  readonly startLoss: readonly number[];
  readonly stopLoss: readonly number[];
}

/**
 * The ceilings that start and stop limits, and the ramps after and before them, put on `measure(mw above minimum)`.
 * One ceiling serves where the minimum up time keeps the two trajectories apart (as in KOW). Otherwise each
 * leads in turn and the other adds only what it can on top.
 */
export function ceilingsOf(unit: Unit, measure: (aboveMinMw: number) => number, withReserve = false): Ceiling[] {
  const full = measure(unit.maxMw - unit.minMw);
  const losses = (levelMw: (hours: number) => number): number[] => {
    const found: number[] = [];
    for (let hours = 0; hours < Math.min(unit.minUpHours, LONGEST_TRAJECTORY_HOURS); hours++) {
      const loss = full - measure(Math.min(unit.maxMw, levelMw(hours)) - unit.minMw);
      if (loss <= 1e-9) break;
      found.push(loss);
    }
    return found;
  };
  const startLoss = losses((hours) => unit.startupMw + (hours > 0 ? hours * unit.rampUpMwPerHour : 0));
  // Reserve need not be ramped away again, so only the last hour's limit holds for it.
  const stopLoss = withReserve
    ? losses((hours) => (hours === 0 ? (unit.shutdownWithReserveMw ?? unit.shutdownMw) : unit.maxMw))
    : losses((hours) => stoppableMw(unit, hours));

  if (startLoss.length + stopLoss.length <= unit.minUpHours) return [{ full, startLoss, stopLoss }];
  const beyond = (own: number[], leader: number[]): number[] =>
    own.map((loss, hours) => Math.max(0, loss - (leader[unit.minUpHours - 1 - hours] ?? 0)));
  return [
    { full, startLoss, stopLoss: beyond(stopLoss, startLoss) },
    { full, startLoss: beyond(startLoss, stopLoss), stopLoss },
  ];
}

/** Later hours only tighten the relaxation; the ramp rows keep the model exact without them. */
const LONGEST_TRAJECTORY_HOURS = 24;

export function ceilingAt(commitment: UnitCommitment, { full, startLoss, stopLoss }: Ceiling, hour: number): Sum {
  const sum = Sum.of(commitment.online[hour], full);
  startLoss.forEach((loss, ago) => {
    if (availableThroughout(commitment, hour - ago, hour)) sum.add(commitment.start[hour - ago], -loss);
  });
  stopLoss.forEach((loss, ahead) => {
    if (availableThroughout(commitment, hour, hour + ahead + 1)) sum.add(commitment.stop[hour + ahead + 1], -loss);
  });
  return sum;
}

/** What is worked out from a unit's limits, once for each unit however many problems it is in. */
export function byUnit<Value>(derive: (unit: Unit) => Value): (unit: Unit) => Value {
  const known = new WeakMap<Unit, Value>();
  return (unit) => {
    const value = known.get(unit) ?? derive(unit);
    known.set(unit, value);
    return value;
  };
}
