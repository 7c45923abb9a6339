import type { CostPoint, StartCost, Unit } from './system.js';

export interface CostSegment {
  readonly widthMw: number;
  readonly costPerMwh: number;
}

/** Linear between points, and along the end segments beyond them. */
export function costPerHourAt(curve: readonly CostPoint[], mw: number): number {
  if (curve.length === 1) return curve[0].costPerHour;
  let upper = 1;
  while (upper < curve.length - 1 && curve[upper].mw < mw) upper += 1;
  return curve[upper - 1].costPerHour + slope(curve[upper - 1], curve[upper]) * (mw - curve[upper - 1].mw);
}

export function convexHull(curve: readonly CostPoint[]): CostPoint[] {
  const hull: CostPoint[] = [];
  for (const point of curve) {
    while (hull.length > 1 && !bendsUp(hull[hull.length - 2], hull[hull.length - 1], point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

/** The segments of the convex hull above the minimum output, cheapest first. */
export function convexSegments(curve: readonly CostPoint[]): CostSegment[] {
  return segmentsOf(convexHull(curve));
}

export function segmentsOf(curve: readonly CostPoint[]): CostSegment[] {
  return curve.slice(1).map((point, i) => ({ widthMw: point.mw - curve[i].mw, costPerMwh: slope(curve[i], point) }));
}

/** How far the curve rises above its convex hull. */
export function nonConvexityPerHour(curve: readonly CostPoint[]): number {
  const hull = convexHull(curve);
  return Math.max(...curve.map((point) => point.costPerHour - costPerHourAt(hull, point.mw)));
}

export function startAfter({ startCosts }: Pick<Unit, 'startCosts'>, hoursOff: number): StartCost {
  return startCosts.findLast((entry) => entry.hoursOff <= hoursOff) ?? startCosts[0];
}

export function startCostAfter(unit: Pick<Unit, 'startCosts'>, hoursOff: number): number {
  return startAfter(unit, hoursOff).cost;
}

export function startMmbtuOf({ heat }: Unit, { moreMmbtu = 0 }: StartCost): number {
  return (heat?.startMmbtu ?? 0) + moreMmbtu;
}

export function co2TonnesOf({ co2TonnesPerMwh = 0, heat }: Unit, mwh: number, mmbtu: number): number {
  return co2TonnesPerMwh * mwh + (heat?.co2TonnesPerMmbtu ?? 0) * mmbtu;
}

function slope(from: CostPoint, to: CostPoint): number {
  return (to.costPerHour - from.costPerHour) / (to.mw - from.mw);
}

function bendsUp(before: CostPoint, point: CostPoint, after: CostPoint): boolean {
  return slope(point, after) > slope(before, point) + 1e-9;
}
