import { clamp } from '../../grid/arrays.js';
import { convexSegments, costPerHourAt } from '../../grid/costs.js';
import type { CostPoint, Unit, UnitState } from '../../grid/system.js';
import type { Problem } from '../../solver/problem.js';
import type { Column } from '../../solver/sum.js';
import { byUnit } from '../units/ceilings.js';
import { decidedHours, withoutNoise } from '../units/commitment.js';
import { limitsIn } from '../periods.js';
import { stopCostIn, unitIn, type UnitWindow } from '../units/unit-window.js';
import { certainStartCost } from '../units/start-steps.js';
import { PLANT_NOISE_MW } from '../../grid/tolerances.js';

/** Over how long a memoryless unit's start is spread. */
export function usualRunHours({ minUpHours }: Unit): number {
  return Math.max(minUpHours, 4);
}

/** The convex hull of a cost curve: its corners, and the slope from each to the next. */
interface Hull {
  readonly cornerMw: readonly number[];
  readonly cornerCost: readonly number[];
  readonly slopes: readonly number[];
}

const hullOf = byUnit((unit): Hull => {
  const segments = convexSegments(unit.costCurve);
  const [cornerMw, cornerCost] = [[unit.minMw], [unit.costCurve[0].costPerHour]];
  segments.forEach(({ widthMw, costPerMwh }, corner) => {
    cornerMw.push(cornerMw[corner] + widthMw);
    cornerCost.push(cornerCost[corner] + widthMw * costPerMwh);
  });
  return { cornerMw, cornerCost, slopes: [...segments.map(({ costPerMwh }) => costPerMwh), 0] };
});

/** The same with a corner at every point of the curve, since a meter may bend where the cost does not. */
const fineHullOf = byUnit((unit): Hull => {
  const hull = hullOf(unit);
  const cornerMw = unit.costCurve.map(({ mw }) => mw);
  const below = cornerMw.map((mw) => hull.cornerMw.findLastIndex((corner) => corner <= mw + PLANT_NOISE_MW));
  return {
    cornerMw,
    cornerCost: below.map((own, at) => hull.cornerCost[own] + hull.slopes[own] * (cornerMw[at] - hull.cornerMw[own])),
    slopes: below.map((own) => hull.slopes[own]),
  };
});

/**
 * One unit's columns. A period in which it is known to be online has one for each segment of the cost curve, in MW. An
 * open period has weights for the corners of the curve, one set for having just started and one for running on, and
 * they add up to 1 if it is online. Either way most limits are in the columns, and need no row. The methods whose names
 * begin with `write` add terms to the row under construction.
 */
export class CompactUnit {
  readonly unit: Unit;
  readonly prior: UnitState | undefined;
  /** By period. Undefined is open. */
  readonly decided: readonly (boolean | undefined)[];
  readonly hasOpenPeriods: boolean;
  /** By period, once there are such: the columns of what it holds in reserve upwards. */
  readonly heldUp: (Column[] | undefined)[] = [];
  /** By period, and one more: its first column. Then, in an open one, the first for running on. */
  readonly firsts: Column[] = [];
  private readonly firstsRunning: Column[] = [];
  /** By column, from its first: the MW that 1 of it is. */
  private readonly mwOf: number[] = [];
  private readonly hull: Hull;

  constructor(
    readonly problem: Problem,
    readonly window: UnitWindow,
    /** Whether `writeAlong` may be called. */
    private readonly isMetered: boolean,
  ) {
    const unit = (this.unit = window.unit);
    const prior = (this.prior = withoutNoise(window));
    this.decided = window.fixedOnline ?? decidedHours(window);
    this.hasOpenPeriods = this.decided.includes(undefined);
    this.hull = (isMetered ? fineHullOf : hullOf)(unit);
    // What the ramps allow from the past is written into the columns, which spares most of their rows.
    let leastMw = prior?.online ? prior.mw : -Infinity;
    let mostMw = prior?.online ? prior.mw : Infinity;
    for (let period = 0; period < this.decided.length; period++) {
      const decided = this.decided[period];
      const hours = window.periods.lengthHours[period];
      this.firsts.push(problem.cost.length);
      if (unit.stopCost && this.before(period) === true) problem.addFixedCost(this.stopCost(period));
      if (decided !== false) {
        const ceilingMw = Math.min(this.knownCeilingMw(period), window.ceilingMw?.[period] ?? Infinity);
        leastMw = Math.max(unit.minMw, leastMw - hours * unit.rampDownMwPerHour);
        mostMw = Math.min(ceilingMw, mostMw + hours * unit.rampUpMwPerHour);
        if (decided) this.addSegments(period, leastMw, mostMw);
        else this.addWeights(period, leastMw, mostMw);
      }
      if (decided) continue;
      leastMw = -Infinity;
      mostMw = Infinity;
    }
    this.firsts.push(problem.cost.length);
  }

  /** What is decided about the period before. A unit with no past was as it is found. */
  before(period: number): boolean | undefined {
    return period > 0 ? this.decided[period - 1] : this.prior ? this.prior.online : this.decided[0];
  }

  maxMwIn(period: number): number {
    return unitIn(this.window, period).maxMw;
  }

  canStart(period: number): boolean {
    if (this.window.isMemoryless) return false;
    if (this.decided[period] === undefined && this.window.mayStart?.[period] === false) return false;
    return this.decided[period] !== false && this.before(period) !== true && (period > 0 || this.prior !== undefined);
  }

  canStop(period: number): boolean {
    if (this.window.isMemoryless || period >= this.decided.length || (period === 0 && !this.prior)) return false;
    return this.decided[period] !== true && this.before(period) !== false;
  }

  /** How far a start in this period would lower its most output. */
  startLossMw(period: number): number {
    if (!this.canStart(period)) return 0;
    return Math.max(0, this.maxMwIn(period) - limitsIn(this.unit, this.window.periods, period).startupMw);
  }

  /** The same for a stop after it. A trip is no stop. */
  stopLossMw(period: number): number {
    if (!this.canStop(period + 1) || !this.window.available[period + 1]) return 0;
    return Math.max(0, this.maxMwIn(period) - limitsIn(this.unit, this.window.periods, period).shutdownMw);
  }

  /** The most output, by the starts and stops that are certain if it is online. */
  knownCeilingMw(period: number): number {
    const startMw = this.before(period) === false ? this.startLossMw(period) : 0;
    return this.maxMwIn(period) - Math.max(startMw, this.decided[period + 1] === false ? this.stopLossMw(period) : 0);
  }

  writeOnline(period: number, factor: number): void {
    const decided = period < 0 ? this.before(0) : this.decided[period];
    if (decided !== undefined) return this.problem.writeConstant(decided ? factor : 0);
    const own = Math.max(0, period);
    for (let column = this.firsts[own]; column < this.firsts[own + 1]; column++) this.problem.writeTerm(column, factor);
  }

  /** Of an open period: the weights of the corners above this output. */
  writeWeightsAbove(period: number, mw: number): void {
    for (let column = this.firsts[period]; column < this.firsts[period + 1]; column++) {
      if (this.mwOf[column - this.firsts[0]] > mw + PLANT_NOISE_MW) this.problem.writeTerm(column, 1);
    }
  }

  writeOutput(period: number, factor: number): void {
    const { problem, firsts, mwOf } = this;
    if (this.decided[period]) problem.writeConstant(factor * this.unit.minMw);
    for (let column = firsts[period]; column < firsts[period + 1]; column++)
      problem.writeTerm(column, factor * mwOf[column - firsts[0]]);
  }

  writeAboveMin(period: number, factor: number): void {
    this.writeOutput(period, factor);
    this.writeOnline(period, -factor * this.unit.minMw);
  }

  /** The value at its output of a curve that has the outputs of its cost curve. */
  writeAlong(period: number, curve: readonly CostPoint[]): void {
    if (!this.isMetered) throw new Error(`unit ${this.unit.id} has no columns for a meter`);
    const { problem, firsts, mwOf } = this;
    const decided = this.decided[period];
    if (decided) problem.writeConstant(curve[0].costPerHour);
    for (let column = firsts[period], point = 0; column < firsts[period + 1]; column++, point++) {
      const [from, to] = [curve[point], curve[point + 1]];
      if (decided) problem.writeTerm(column, (to.costPerHour - from.costPerHour) / (to.mw - from.mw));
      else problem.writeTerm(column, costPerHourAt(curve, mwOf[column - firsts[0]]));
    }
  }

  writeHeldUp(period: number, factor: number): void {
    const held = this.heldUp[period];
    if (held) for (const column of held) this.problem.writeTerm(column, factor);
  }

  writeStart(period: number, factor: number): void {
    if (factor === 0 || !this.canStart(period)) return;
    if (this.decided[period]) {
      this.problem.writeConstant(factor);
      return this.writeOnline(period - 1, -factor);
    }
    for (let column = this.firsts[period]; column < this.firstsRunning[period]; column++)
      this.problem.writeTerm(column, factor);
  }

  writeStop(period: number, factor: number): void {
    if (factor === 0 || !this.canStop(period)) return;
    this.writeOnline(period - 1, factor);
    if (this.decided[period] === false) return;
    for (let column = this.firstsRunning[period]; column < this.firsts[period + 1]; column++)
      this.problem.writeTerm(column, -factor);
  }

  onlineAt(values: Float64Array, period: number): number {
    const decided = this.decided[period];
    if (decided !== undefined) return decided ? 1 : 0;
    let sum = 0;
    for (let column = this.firsts[period], end = this.firsts[period + 1]; column < end; column++) sum += values[column];
    return sum;
  }

  outputAt(values: Float64Array, period: number): number {
    const { firsts, mwOf } = this;
    let mw = this.decided[period] ? this.unit.minMw : 0;
    for (let column = firsts[period], end = firsts[period + 1]; column < end; column++)
      mw += mwOf[column - firsts[0]] * values[column];
    return mw;
  }

  heldUpAt(values: Float64Array, period: number): number {
    const held = this.heldUp[period];
    let mw = 0;
    if (held) for (const column of held) mw += values[column];
    return mw;
  }

  private hullIn(period: number): Hull {
    return this.window.hourly ? (this.isMetered ? fineHullOf : hullOf)(this.window.hourly[period]) : this.hull;
  }

  private stopCost(period: number): number {
    return this.unit.stopCost && this.canStop(period) ? stopCostIn(this.window, period) : 0;
  }

  private addSegments(period: number, leastMw: number, mostMw: number): void {
    const { problem } = this;
    const { cornerMw, cornerCost, slopes } = this.hullIn(period);
    const hours = this.window.periods.lengthHours[period];
    // A contradiction fails the search, and the general one then reports it.
    if (leastMw > mostMw + PLANT_NOISE_MW) problem.endRow(1, 1);
    problem.addFixedCost(hours * cornerCost[0] + (this.canStart(period) ? certainStartCost(this, period) : 0));
    for (let segment = 0; segment + 1 < cornerMw.length; segment++) {
      const upperMw = clamp(mostMw - cornerMw[segment], 0, cornerMw[segment + 1] - cornerMw[segment]);
      problem.addNextColumn(clamp(leastMw - cornerMw[segment], 0, upperMw), upperMw, hours * slopes[segment]);
      this.mwOf.push(1);
    }
  }

  private addWeights(period: number, leastMw: number, mostMw: number): void {
    const { unit, problem } = this;
    if (this.window.isMemoryless) {
      const startCost = unitIn(this.window, period).startCosts[0].cost / usualRunHours(unit);
      return this.addCorners(period, unit.minMw, this.maxMwIn(period), startCost);
    }
    // Being online here spares the start that the next period would otherwise need.
    // If it is offline next, it pays for a stop, which running on in that period gives back.
    const sparedCost = this.decided[period + 1] ? certainStartCost(this, period + 1) : -this.stopCost(period + 1);
    if (this.canStart(period)) {
      const firstMw = Math.min(mostMw, this.maxMwIn(period) - this.startLossMw(period));
      this.addCorners(period, unit.minMw, firstMw, certainStartCost(this, period) - sparedCost);
    }
    this.firstsRunning[period] = problem.cost.length;
    if (this.before(period) !== false) this.addCorners(period, leastMw, mostMw, -sparedCost - this.stopCost(period));
  }

  /** Those of the curve between two outputs, and one at the most from which the unit can stop. */
  private addCorners(period: number, leastMw: number, mostMw: number, moreCost: number): void {
    const { cornerMw, cornerCost, slopes } = this.hullIn(period);
    const hours = this.window.periods.lengthHours[period];
    const stopMw = this.maxMwIn(period) - this.stopLossMw(period);
    for (let mw = leastMw, corner = 0; mw <= mostMw + PLANT_NOISE_MW;) {
      while (corner + 1 < cornerMw.length && cornerMw[corner + 1] <= mw + PLANT_NOISE_MW) corner += 1;
      const costPerHour = cornerCost[corner] + slopes[corner] * (mw - cornerMw[corner]);
      this.problem.addNextColumn(0, 1, hours * costPerHour + moreCost);
      this.mwOf.push(mw);
      if (mw >= mostMw - PLANT_NOISE_MW || corner + 1 === cornerMw.length) return;
      mw = Math.min(mostMw, cornerMw[corner + 1], stopMw > mw + PLANT_NOISE_MW ? stopMw : Infinity);
    }
  }
}
