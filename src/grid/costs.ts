import type { CostPoint, Unit } from './system.js';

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

function convexHull(curve: readonly CostPoint[]): CostPoint[] {
  const hull: CostPoint[] = [];
  for (const point of curve) {
    while (hull.length > 1 && !bendsUp(hull[hull.length - 2], hull[hull.length - 1], point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

/** The segments of the convex hull above the minimum output, cheapest first. */
export function convexSegments(curve: readonly CostPoint[]): CostSegment[] {
  const hull = convexHull(curve);
  return hull.slice(1).map((point, i) => ({ widthMw: point.mw - hull[i].mw, costPerMwh: slope(hull[i], point) }));
}

/** How far the curve rises above its convex hull. */
export function nonConvexityPerHour(curve: readonly CostPoint[]): number {
  const hull = convexHull(curve);
  return Math.max(...curve.map((point) => point.costPerHour - costPerHourAt(hull, point.mw)));
}

export function startCostAfter(unit: Unit, hoursOff: number): number {
  return (unit.startCosts.findLast((entry) => entry.hoursOff <= hoursOff) ?? unit.startCosts[0]).cost;
}

function slope(from: CostPoint, to: CostPoint): number {
  return (to.costPerHour - from.costPerHour) / (to.mw - from.mw);
}

function bendsUp(before: CostPoint, point: CostPoint, after: CostPoint): boolean {
  return slope(point, after) > slope(before, point) + 1e-9;
}
