import type { CostPoint, StartCost, Unit } from '../grid/system.js';
import type { Problem } from '../solver/problem.js';
import type { RowKind } from '../solver/rows.js';
import type { Column, Sum } from '../solver/sum.js';
import type { UnitWindow } from './units/unit-window.js';

// A problem has one of two forms, which encode the units differently: the general one of units/ has a tight relaxation,
// and that of compact/ is quick to build. All other rows are written once, on what this file asks of both.

export interface Form<Buses extends Injections = Injections> {
  readonly problem: Problem;
  readonly units: readonly UnitTerms[];
  /** With nothing in them yet. */
  injectionsIn(period: number): Buses;
  /** For a form whose units can write their own rows only once they know all that they hold of the products. */
  afterProducts?(): void;
}

/** How much of something a unit uses. */
export interface Meter {
  /** For an hour online, with the amount in place of $. It has the outputs of the unit's `costCurve`. */
  readonly curve: readonly CostPoint[];
  /** For a start, likewise, in the steps of the unit's `startCosts`. */
  readonly startCosts: readonly StartCost[];
}

export type Holding = 'up' | 'down' | 'offline';

/** One unit, as the rows that it shares with other plant see it. They must not change the sums that they are given. */
export interface UnitTerms {
  readonly window: UnitWindow;
  /** Undefined if that is open. */
  isOnline(period: number): boolean | undefined;
  online(period: number): Sum;
  start(period: number): Sum;
  stop(period: number): Sum;
  aboveMinMw(period: number): Sum;
  /** What it could add to its output, before products take their part. */
  reserveMw(period: number): Sum;
  /** No less than what an hour at its output uses by a convex meter. `meterOf` gets the unit as it is in that period. */
  useIn(period: number, meterOf: (unit: Unit) => Meter): Sum;
  /** By segment of its cost curve. It pays for them as they are filled, which may be out of order. */
  filledMw(period: number): Sum[];
  /** A column for what it holds of one product, or `ZERO` if it cannot. */
  addHeld(period: number, mostMw: number, holding: Holding): Column;
  /** Keeps all that it holds upwards within its `reserveMw`. */
  fitHeldUp(period: number, heldMw: Sum): void;
  /** Keeps all that it holds downwards within what the fall of its output leaves of an hour's ramp. */
  fitHeldDown(period: number, heldMw: Sum): void;
  /** For rows that hold anyway while the unit is offline and holds nothing. The form may wait until it is not. */
  whenUsed(addRows: () => void): void;
  /** In a solution. The first two may be fractions. */
  onlineAt(values: Float64Array, period: number): number;
  startAt(values: Float64Array, period: number): number;
  outputAt(values: Float64Array, period: number): number;
}

/** An injection that may yet move from what the balance has by up to this much. Flows must hold whatever it does. */
export interface Swing {
  readonly bus: number;
  readonly upMw: Sum;
  readonly downMw: Sum;
}

/** How soon a form gets the rows that seldom bind. It changes no optimum. */
export interface Pace {
  /** When one line is overloaded, those loaded above this share get their rows too. */
  readonly nearlyFull: number;
  readonly limitsARound: number;
  /** Whether a bus gets its columns for an imbalance, and the row that limits its spill, only once they are needed. */
  readonly isLate: boolean;
}

/** What is put into each bus in one period. Its rows are long, so each form keeps it in the way that it writes fastest. */
export interface Injections {
  readonly pace: Pace;
  readonly swings: readonly Swing[];
  addFixed(bus: number, mw: number): void;
  add(bus: number, column: Column, mw: number): void;
  addSum(bus: number, mw: Sum): void;
  /** Adds what can be spilled: the units' output and, by bus, `otherMw`. Returns a bound on that at each bus. */
  addSupply(otherMw: readonly (Sum | undefined)[]): number[];
  supplyMw(bus: number): Sum;
  /** The row in which those of these buses add up to zero. */
  addBalanceRow(buses: readonly number[]): number;
  /** The row `factors . injections + moreMw <= roomMw`, at the worst of the swings. It may change `moreMw`. */
  addFlowRow(factors: Float64Array, moreMw: Sum, roomMw: number, kind: RowKind): number;
  /** By bus. */
  valuesAt(values: Float64Array): ArrayLike<number>;
}
