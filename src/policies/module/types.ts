import type { Conditions } from '../../grid/conditions.js';
import type { System, UnitState } from '../../grid/system.js';

/** A linear expression: each term is a variable or another expression, times a factor. */
export type Terms = readonly (readonly [variable: Variable, factor: number])[];

declare const opaque: unique symbol;
/** Something that a model decides. It belongs to the model that made it. */
export interface Variable {
  readonly [opaque]: true;
}

export interface Limits {
  readonly least?: number;
  readonly most?: number;
}

export interface DispatchOptions {
  /** One entry for each hour of the horizon. By default, the central forecast. */
  readonly hours?: readonly Conditions[];
  /** The factor on its production cost, such as its probability. By default, 1. */
  readonly weight?: number;
  /** The factor on what it sheds, spills, curtails and lacks in reserve. By default, `weight`. */
  readonly penaltyWeight?: number;
  /** Spinning reserve by hour, on top of that of the policy's `reserve` key. */
  readonly reserveMw?: readonly number[];
}

/** The units' outputs through one course of events, within their limits and ramps and the network's. */
export interface Dispatch {
  outputMw(unit: number, hour: number): Variable;
  shedMw(hour: number): Variable;
}

/** A policy's answer. */
export interface Plan {
  /** By unit and hour of the horizon. */
  readonly online: readonly (readonly boolean[])[];
  /** Spinning reserve for the day-ahead market to hold, by hour, on top of that of the policy's `reserve` key. */
  readonly reserveMw?: readonly number[];
}

export interface SolvedPlan extends Plan {
  readonly objective: number;
  value(variable: Variable): number;
}

/** One commitment of every unit, within its minimum times and outages and at its start costs, to be built upon. */
export interface Model {
  online(unit: number, hour: number): Variable;
  addDispatch(options?: DispatchOptions): Dispatch;
  /** By default from 0 up, and not whole. */
  addVariable(options?: Limits & { readonly whole?: boolean }): Variable;
  addConstraint(terms: Terms, limits: Limits): void;
  addCost(terms: Terms): void;
  /** To the scenario's gap. A model is solved once. The plan holds the reserve of the first dispatch. */
  solve(): SolvedPlan;
}

/** All that a policy knows on one day. Nothing here leads to what will come true. */
export interface Day<Options = Readonly<Record<string, unknown>>> {
  /** The first day of the horizon, such as `2020-01-31`. */
  readonly date: string;
  /** The hour of that day at which the horizon begins. It is 0, but in a re-plan. */
  readonly hour: number;
  readonly system: System;
  /** Each unit just before the horizon. Undefined for one without a past. */
  readonly state: readonly (UnitState | undefined)[];
  readonly storedMwh: readonly number[];
  /** What each hydro plant has used of today's budget. */
  readonly hydroUsedMwh: readonly number[];
  /** By unit and hour of the horizon: whether its notice allows a start then. */
  readonly mayStart: readonly (readonly boolean[])[];
  /** The central forecast, by hour of the horizon, with the outages that are known. */
  readonly forecast: readonly Conditions[];
  /** The policy's `options` in the scenario. */
  readonly options: Options;
  /** That many draws of the weather, or the scenario's ensemble whole. */
  futures(count: number): { probability: number; hours: Conditions[] }[];
  /** The paths of the highest and the lowest net load, with each farm at an end of its central `coverage`. */
  band(coverage: number): { scarce: Conditions[]; plentiful: Conditions[] };
  /** Numbers from 0 up to 1, which follow the seed, the replication, the day and `purpose`. */
  random(purpose: string, count: number): number[];
  newModel(): Model;
  /** The schedule that the units can keep, and that differs from this one in the fewest hours. */
  nearestFeasible(online: Plan['online']): boolean[][];
}

export type PolicyFunction<Options = Readonly<Record<string, unknown>>> = (day: Day<Options>) => Plan | Promise<Plan>;
