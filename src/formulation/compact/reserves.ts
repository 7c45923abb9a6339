import type { Conditions } from '../../grid/conditions.js';
import { convexSegments } from '../../grid/costs.js';
import type { ReserveProduct, Unit } from '../../grid/system.js';
import type { CompactProgram, Variable } from '../../solver/compact/program.js';
import { byUnit } from '../units/ceilings.js';
import { reachMw } from '../reserves/products.js';
import type { OtherHolders } from '../reserves/other-holders.js';
import { hoursBetween } from '../periods.js';
import { offlineReachMw, type ReserveNeed } from '../reserves/reserve.js';
import type { Situation } from '../situation.js';
import { NONE, type CompactUnit } from './unit.js';
import { writeSum } from './balance.js';

/**
 * Far too small to show in a cost. What is free to hold is first asked of the units that most likely have the room: dear
 * ones upwards, cheap ones downwards, and last of all those that may be offline.
 */
const RELUCTANCE_PER_MW = 1e-9;

/** From 0 to 1, rising with the cost of its last MW. */
const dearnessOf = byUnit(({ costCurve }) => {
  const perMwh = Math.max(0, convexSegments(costCurve).at(-1)?.costPerMwh ?? 0);
  return perMwh / (perMwh + 50);
});

/** One period's reserve products and the policy's reserve, as in products.ts and reserve.ts. */
export class CompactReserves {
  /** By product, and then by unit. */
  readonly held: Variable[][];
  /** The same for what is held while offline. A product that cannot be has an empty list. */
  readonly heldOffline: Variable[][] = [];
  readonly productShortfalls: Variable[] = [];
  readonly productRows: Variable[] = [];
  ruleShortfall = NONE;

  constructor(
    private readonly program: CompactProgram,
    private readonly situation: Situation,
    private readonly plants: readonly CompactUnit[],
    private readonly period: number,
    private readonly hours: number,
    { productMw }: Conditions,
    readonly others: readonly OtherHolders[],
  ) {
    this.held = situation.system.reserves.map((product, index) =>
      this.addProduct(product, productMw[index], others[index]),
    );
  }

  /** Offline units that hold some of it must have their rows already. */
  addRule({ totalMw, fastShare }: ReserveNeed): void {
    const { program, plants, period } = this;
    const requiredMw = totalMw[period];
    if (requiredMw <= 0) return;
    this.ruleShortfall = program.addColumn(0, requiredMw, this.hours * this.situation.market.reserveShortfallCost);
    for (const withOffline of fastShare > 0 ? [false, true] : [false]) {
      program.term(this.ruleShortfall, 1);
      plants.forEach((plant, unit) => {
        if (this.spinning[unit] !== undefined) program.term(this.spinning[unit], 1);
        else writeRoom(plant, period);
        if (withOffline && plant.unit.fast) this.writeOfflineRoom(unit);
      });
      program.endRow((withOffline ? 1 : 1 - fastShare) * requiredMw, Infinity);
    }
  }

  /** By unit: a column for its part of the policy's reserve, where that is not simply the room that it has left. */
  private readonly spinning: Variable[] = [];

  addSpinningColumns(): void {
    const { period } = this;
    this.plants.forEach((plant, index) => {
      const { unit, decided } = plant;
      if (decided[period] === false) return;
      const [startMw, stopMw] = [plant.startLossMw(period), plant.stopLossMw(period)];
      const isEdgeOpen =
        (startMw > 0 && (decided[period] === undefined || plant.before(period) === undefined)) ||
        (stopMw > 0 && (decided[period] === undefined || decided[period + 1] === undefined));
      const rangeMw = unit.maxMw - unit.minMw;
      if (isEdgeOpen || (unit.rampUpMwPerHour < rangeMw && !plant.window.isMemoryless))
        this.spinning[index] = this.addHeld(plant, rangeMw, true);
    });
  }

  /** What a unit holds must fit its ramp over each response time, and downwards also its output. */
  addLimitsOf(index: number): void {
    const { program, period, held } = this;
    const { reserves } = this.situation.system;
    const plant = this.plants[index];
    if (this.holdsOffline(index, () => true)) {
      this.writeOfflineRoom(index);
      program.endRow(0, Infinity);
    }
    reserves.forEach((product, own) => {
      if (held[own][index] === NONE) return;
      const alike = (other: number): boolean =>
        held[other][index] !== NONE && reserves[other].direction === product.direction;
      const isQuicker = (other: number): boolean =>
        (reserves[other].responseMinutes - product.responseMinutes || other - own) <= 0;
      const [quicker, slower]: Variable[][] = [[], []];
      for (let other = 0; other < reserves.length; other++)
        if (alike(other)) (isQuicker(other) ? quicker : slower).push(held[other][index]);
      const writeQuicker = (): void => quicker.forEach((column) => program.term(column, 1));
      if (isRampBound(plant.unit, product) && (quicker.length > 1 || plant.decided[period] === undefined)) {
        writeQuicker();
        plant.writeOnline(period, -reachMw(plant.unit, product));
        program.endRow(-Infinity, 0);
      }
      if (product.direction === 'down' && slower.length === 0) {
        writeQuicker();
        plant.writeAboveMin(period, -1);
        program.endRow(-Infinity, 0);
      }
    });
  }

  holdsAny(index: number): boolean {
    const { value } = this.program;
    for (const columns of this.held) if (columns[index] !== NONE && value[columns[index]] > 0) return true;
    if (this.holdsOffline(index, (column) => value[column] > 0)) return true;
    return this.spinning[index] !== undefined && value[this.spinning[index]] > 0;
  }

  private holdsOffline(index: number, counts: (column: Variable) => boolean): boolean {
    return this.heldOffline.some((columns) => (columns[index] ?? NONE) !== NONE && counts(columns[index]));
  }

  /** What a fast unit could give from being offline, less what products have taken of that. */
  private writeOfflineRoom(index: number): void {
    const { program, period } = this;
    const plant = this.plants[index];
    const mostMw = offlineReachMw(plant.window, period);
    if (mostMw === 0) return;
    program.constant(mostMw);
    plant.writeOnline(period, -mostMw);
    for (let earlier = 0; earlier < period; earlier++)
      if (hoursBetween(plant.window.periods, earlier, period) < plant.unit.minDownHours)
        plant.writeStop(earlier, -mostMw);
    for (const columns of this.heldOffline) if ((columns[index] ?? NONE) !== NONE) program.term(columns[index], -1);
  }

  private addProduct(product: ReserveProduct, requiredMw: number, others: OtherHolders): Variable[] {
    const { program, plants, period } = this;
    const held = plants.map(() => NONE);
    const offline = product.offline ? held.slice() : [];
    this.heldOffline.push(offline);
    for (const index of product.offline && requiredMw > 0 ? product.units : []) {
      const mostMw = plants[index].decided[period] ? 0 : offlineReachMw(plants[index].window, period);
      if (mostMw > 0) program.term((offline[index] = program.addColumn(0, mostMw, 0)), 1);
    }
    writeSum(program, others.totalMw);
    for (const index of requiredMw > 0 ? product.units : []) {
      const plant = plants[index];
      if (plant.decided[period] === false || held[index] !== NONE) continue;
      held[index] = this.addHeld(plant, reachMw(plant.unit, product), product.direction === 'up');
      program.term(held[index], 1);
    }
    const shortfall = program.addColumn(0, requiredMw, this.hours * product.shortageCost);
    program.term(shortfall, 1);
    this.productShortfalls.push(shortfall);
    this.productRows.push(program.endRow(requiredMw, requiredMw));
    return held;
  }

  private addHeld(plant: CompactUnit, mostMw: number, isUp: boolean): Variable {
    const dearness = dearnessOf(plant.unit);
    const reluctance = plant.decided[this.period] ? (isUp ? 1 - dearness : dearness) : 1;
    const column = this.program.addColumn(0, mostMw, RELUCTANCE_PER_MW * reluctance);
    if (isUp) (plant.heldUp[this.period] ??= []).push(column);
    return column;
  }
}

function isRampBound(unit: Unit, product: ReserveProduct): boolean {
  return reachMw(unit, product) < unit.maxMw - unit.minMw;
}

function writeRoom(plant: CompactUnit, period: number): void {
  plant.writeOnline(period, plant.knownCeilingMw(period));
  plant.writeOutput(period, -1);
  plant.writeHeldUp(period, -1);
}
