import { interpolate, positionOf } from './arrays.js';

/** A farm's output, as a share of its capacity, at rising wind speeds. */
export interface PowerCurve {
  readonly speedsMs: readonly number[];
  readonly shares: readonly number[];
}

/** Below the first speed and above the last, the turbines stand still. */
export function shareAtSpeed({ speedsMs, shares }: PowerCurve, speedMs: number): number {
  if (speedMs < speedsMs[0] || speedMs > speedsMs[speedsMs.length - 1]) return 0;
  return interpolate(shares, positionOf(speedsMs, speedMs));
}
