import { clamp } from '../../grid/arrays.js';
import { convexSegments } from '../../grid/costs.js';
import type { Unit } from '../../grid/system.js';
import { ONE, ZERO } from '../../solver/problem.js';
import type { Column, Sum } from '../../solver/sum.js';
import type { Holding, Meter, UnitTerms } from '../form.js';
import { byUnit } from '../units/ceilings.js';
import { unitIn, type UnitWindow } from '../units/unit-window.js';
import { addFall, addUnitRows } from './unit-rows.js';
import { usualRunHours, type CompactUnit } from './unit.js';

/**
 * Far too small to show in a cost. What is free to hold is first asked of the units that most likely have the room: dear
 * ones upwards, cheap ones downwards, and last of all those that may be offline.
 */
const RELUCTANCE_PER_MW = 1e-7;

/** From 0 to 1, rising with the cost of its last MW. */
const dearnessOf = byUnit(({ costCurve }) => {
  const perMwh = Math.max(0, convexSegments(costCurve).at(-1)?.costPerMwh ?? 0);
  return perMwh / (perMwh + 50);
});

/** By segment: how much of it is filled, as a curve over the unit's output. */
const fillingsOf = byUnit(({ costCurve }) =>
  costCurve.slice(1).map((to, segment) => {
    const fromMw = costCurve[segment].mw;
    return costCurve.map(({ mw }) => ({ mw, costPerHour: clamp(mw, fromMw, to.mw) - fromMw }));
  }),
);

/** A unit of the compact form. Its rows wait until `addRows`. */
export class CompactTerms implements UnitTerms {
  readonly window: UnitWindow;
  /** By period: a column for its part of the policy's reserve, where that is not simply the room that it has left. */
  private readonly spinning: Column[] = [];
  private readonly held: Column[] = [];
  /** Undefined once it has its rows. */
  private waiting: (() => void)[] | undefined = [];

  constructor(readonly plant: CompactUnit) {
    this.window = plant.window;
  }

  /** Its ceilings count what it holds upwards, so all those columns must be there. */
  addRows(): void {
    addUnitRows(this.plant);
    for (const addRows of this.waiting ?? []) addRows();
    this.waiting = undefined;
  }

  /** Whether the values have it online, or holding anything. */
  isUsed(values: Float64Array): boolean {
    const { decided } = this.plant;
    for (let period = 0; period < decided.length; period++) if (this.onlineAt(values, period) > 0) return true;
    for (const column of this.held) if (values[column] > 0) return true;
    return false;
  }

  /** For a period in which `reserveMw` will be asked for. */
  prepareReserve(period: number): void {
    const { plant } = this;
    const { unit, decided } = plant;
    if (decided[period] === false) return;
    const [startMw, stopMw] = [plant.startLossMw(period), plant.stopLossMw(period)];
    const isEdgeOpen =
      (startMw > 0 && (decided[period] === undefined || plant.before(period) === undefined)) ||
      (stopMw > 0 && (decided[period] === undefined || decided[period + 1] === undefined));
    const rangeMw = unit.maxMw - unit.minMw;
    if (isEdgeOpen || (unit.rampUpMwPerHour < rangeMw && !plant.window.isMemoryless))
      this.spinning[period] = this.addHeld(period, rangeMw, 'up');
  }

  isOnline(period: number): boolean | undefined {
    return this.plant.decided[period];
  }

  online(period: number): Sum {
    this.plant.writeOnline(period, 1);
    return this.plant.problem.takeRow();
  }

  start(period: number): Sum {
    const { plant } = this;
    if (plant.window.isMemoryless && plant.decided[period] === undefined)
      plant.writeOnline(period, 1 / usualRunHours(plant.unit));
    else plant.writeStart(period, 1);
    return plant.problem.takeRow();
  }

  stop(period: number): Sum {
    this.plant.writeStop(period, 1);
    return this.plant.problem.takeRow();
  }

  aboveMinMw(period: number): Sum {
    this.plant.writeAboveMin(period, 1);
    return this.plant.problem.takeRow();
  }

  reserveMw(period: number): Sum {
    const { plant } = this;
    if (this.spinning[period] !== undefined) {
      plant.writeHeldUp(period, 1);
      return plant.problem.takeRow();
    }
    const ceilingMw = plant.knownCeilingMw(period);
    if (plant.decided[period]) {
      plant.writeAboveMin(period, -1);
      return plant.problem.takeRow().add(ONE, ceilingMw).add(ONE, -plant.unit.minMw);
    }
    plant.writeOnline(period, ceilingMw);
    plant.writeOutput(period, -1);
    return plant.problem.takeRow();
  }

  useIn(period: number, meterOf: (unit: Unit) => Meter): Sum {
    this.plant.writeAlong(period, meterOf(unitIn(this.window, period)).curve);
    return this.plant.problem.takeRow();
  }

  filledMw(period: number): Sum[] {
    return fillingsOf(this.plant.unit).map((curve) => {
      this.plant.writeAlong(period, curve);
      return this.plant.problem.takeRow();
    });
  }

  addHeld(period: number, mostMw: number, holding: Holding): Column {
    const { plant } = this;
    const decided = plant.decided[period];
    if (holding === 'offline' ? decided || mostMw === 0 : decided === false) return ZERO;
    const dearness = dearnessOf(plant.unit);
    const reluctance = holding === 'offline' ? 0 : !decided ? 1 : holding === 'up' ? 1 - dearness : dearness;
    const column = plant.problem.addNextColumn(0, mostMw, RELUCTANCE_PER_MW * reluctance);
    if (holding === 'up') (plant.heldUp[period] ??= []).push(column);
    this.held.push(column);
    return column;
  }

  fitHeldUp(): void {
    // Its ceilings and ramps count each such column already.
  }

  fitHeldDown(period: number, heldMw: Sum): void {
    if (!this.window.isMemoryless) addFall(this.plant, period, heldMw);
  }

  whenUsed(addRows: () => void): void {
    if (this.waiting) this.waiting.push(addRows);
    else addRows();
  }

  onlineAt(values: Float64Array, period: number): number {
    return this.plant.onlineAt(values, period);
  }

  startAt(values: Float64Array, period: number): number {
    return this.start(period).valueAt(values);
  }

  outputAt(values: Float64Array, period: number): number {
    return this.plant.outputAt(values, period);
  }
}
