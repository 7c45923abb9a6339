import { clamp } from '../../grid/arrays.js';
import { convexHull, convexSegments, costPerHourAt, segmentsOf, type CostSegment } from '../../grid/costs.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import { byUnit, ceilingAt, ceilingsOf } from './ceilings.js';
import type { UnitOutput } from './output.js';
import { limitsIn } from '../periods.js';
import { unitIn } from './unit-window.js';
import type { Unit } from '../../grid/system.js';

const slopesOf = byUnit((unit) => {
  const segments = convexSegments(unit.costCurve);
  const firstSlope = segments[0]?.costPerMwh ?? 0;
  const dearer = segments.slice(1).map(({ costPerMwh }) => ({
    extraPerMwh: costPerMwh - firstSlope,
    savings: ceilingsOf(unit, (mw) => savingPerHour(segments, costPerMwh, mw)),
  }));
  // It never binds, but gives the column a scale and keeps bounds from inexact duals finite.
  const mostSurcharge = 1 + (dearer.at(-1)?.extraPerMwh ?? 0) * (unit.maxMw - unit.minMw);
  return { firstSlope, dearer, mostSurcharge };
});

/**
 * Piecewise production cost on the curve's convex hull.
 *
 * This is KOW's piecewise cost with the segment columns projected out, which is as tight and much smaller. All output is
 * priced at the first segment's slope, and one column pays the surcharge. For each dearer segment, the surcharge is
 * at least the output at that slope, less the most that the cheaper segments can save in that hour.
 */
export function addHourlyCost(
  problem: Problem,
  { commitment, activeHours, aboveMinMw, filledMw }: UnitOutput,
  hour: number,
  costedAs: (unit: Unit) => Unit = (unit) => unit,
): Sum {
  const { periods, online } = commitment;
  if (!activeHours[hour] || online[hour] === ZERO) return new Sum();
  const [unit, output] = [costedAs(unitIn(commitment, hour)), aboveMinMw[hour]];
  const { firstSlope, dearer, mostSurcharge } = slopesOf(limitsIn(unit, periods, hour));
  const cost = Sum.of(online[hour], unit.costCurve[0].costPerHour).add(output, firstSlope);
  if (output === ZERO || dearer.length === 0) return cost;
  const surcharge = problem.addColumn(0, mostSurcharge);
  for (const { extraPerMwh, savings } of dearer) {
    for (const saving of savings) {
      problem.atLeast(ceilingAt(commitment, saving, hour).add(surcharge).add(output, -extraPerMwh), 0, 'lazy');
    }
  }
  const filled = filledMw[hour];
  if (filled) {
    const hull = convexHull(unit.costCurve);
    const slopes = segmentsOf(unit.costCurve.map(({ mw }) => ({ mw, costPerHour: costPerHourAt(hull, mw) })));
    const unpaid = filled.reduce((sum, column, at) => sum.add(column, slopes[at].costPerMwh - firstSlope), new Sum());
    problem.atMost(unpaid.add(surcharge, -1), 0);
  }
  return cost.add(surcharge);
}

/** By hour. */
export function addProductionCost(problem: Problem, output: UnitOutput): Sum[] {
  return output.aboveMinMw.map((_, hour) => addHourlyCost(problem, output, hour));
}

/** What the first `aboveMinMw` cost less than they would at `pricePerMwh`, counting cheaper segments only. */
function savingPerHour(segments: readonly CostSegment[], pricePerMwh: number, aboveMinMw: number): number {
  let saving = 0;
  let remainingMw = aboveMinMw;
  for (const { widthMw, costPerMwh } of segments) {
    saving += Math.max(0, pricePerMwh - costPerMwh) * clamp(remainingMw, 0, widthMw);
    remainingMw -= widthMw;
  }
  return saving;
}
