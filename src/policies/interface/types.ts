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

/** The paths of the highest and the lowest net load. */
export interface Band {
  readonly scarce: Conditions[];
  readonly plentiful: Conditions[];
}

/** One way in which the horizon may go. */
export interface Future {
  readonly probability: number;
  readonly hours: Conditions[];
}

export interface ModelOptions {
  /**
   * With `shared`, the default, all dispatches have one commitment of every unit. Otherwise each dispatch commits the
   * fast units for itself, as a second stage: wholly with `integer`, and in fractions with `relaxed`.
   */
  readonly fastUnits?: 'shared' | 'relaxed' | 'integer';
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
  /** With false, it holds no reserve of any kind. */
  readonly holdsReserve?: boolean;
  /** Two more paths that the units must be able to serve, and to ramp to from any of the three. Their fuel is not counted. */
  readonly band?: Band;
  /** By farm and hour: the share of its wind that it may produce. */
  readonly windRatios?: readonly (readonly (number | Variable)[])[];
  /** An earlier dispatch, whose schedule for storage and hydro this one keeps. By default, it has its own. */
  readonly reservoirsOf?: Dispatch;
}

/** The units' outputs through one course of events, within their limits and ramps and the network's. */
export interface Dispatch {
  /** In $, before any weight: production, penalties, and the starts of the fast units that it commits for itself. */
  readonly cost: Variable;
  /** What is shed or spilled on the paths of its `band`. */
  readonly uncoveredMwh: Variable;
  online(unit: number, hour: number): Variable;
  outputMw(unit: number, hour: number): Variable;
  shedMw(hour: number): Variable;
  /** Wind that the farm may produce, and does not. */
  curtailedMw(farm: number, hour: number): Variable;
}

/** A policy's answer. */
export interface Plan {
  /** By unit and hour of the horizon. */
  readonly online: readonly (readonly boolean[])[];
  /** Spinning reserve for the day-ahead market to hold, by hour, on top of that of the policy's `reserve` key. */
  readonly reserveMw?: readonly number[];
  /** By farm and hour: the share of its wind that it may produce, in both markets. By default, all. */
  readonly windRatios?: readonly (readonly number[])[];
  /** Figures of the policy's own for daily.csv. No later day may bring a new name. */
  readonly columns?: Readonly<Record<string, number>>;
}

export interface SolvedPlan extends Plan {
  readonly objective: number;
  value(variable: Variable): number;
}

/** One commitment of the units, within their minimum times and outages and at their start costs, to be built upon. */
export interface Model {
  online(unit: number, hour: number): Variable;
  addDispatch(options?: DispatchOptions): Dispatch;
  /** In any hour, the units can ramp over from one dispatch to the other. It leaves out those that differ in commitment. */
  addRamps(from: Dispatch, to: Dispatch): void;
  /** By default from 0 up, and not whole. */
  addVariable(options?: Limits & { readonly whole?: boolean }): Variable;
  addConstraint(terms: Terms, limits: Limits): void;
  addCost(terms: Terms): void;
  /**
   * To the scenario's gap. A model is solved once. The plan holds the reserve and the wind ratios of the first dispatch.
   * Fast units that are a second stage get the schedule that is cheapest for the central forecast.
   */
  solve(): SolvedPlan;
}

/** As the keys of the policy `stochastic`. */
export interface SelectionOptions {
  readonly scenarios: number;
  readonly selection: 'forward' | 'importance' | 'contingency';
  readonly draws: number;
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
  /** What has been burnt today of each fuel. */
  readonly fuelUsedMmbtu: readonly number[];
  /** By unit and hour of the horizon: whether its notice allows a start then. */
  readonly mayStart: readonly (readonly boolean[])[];
  /** The central forecast, by hour of the horizon, with the outages that are known. */
  readonly forecast: readonly Conditions[];
  /** The policy's `options` in the scenario. */
  readonly options: Options;
  /** The system with the limits, prices and costs of that hour of the horizon. */
  systemAt(hour: number): System;
  /** That many draws of the weather, or the scenario's ensemble whole. With `outages`, equipment fails in them too. */
  futures(count: number, options?: { readonly outages?: boolean }): Future[];
  /** A few futures, with outages, that stand for many. By default, 10 of 1,000 by forward selection. */
  selectFutures(options?: Partial<SelectionOptions>): Future[];
  /**
   * With each farm at an end of the central share `coverage` of its futures, or that `fraction` from its forecast, or
   * with net load at an end of the central share `netLoad` of its own futures.
   */
  band(coverage: number | { readonly fraction: number } | { readonly netLoad: number }): Band;
  /** Numbers from 0 up to 1, which follow the seed, the replication, the day and `purpose`. */
  random(purpose: string, count: number): number[];
  newModel(options?: ModelOptions): Model;
  /** The schedule that the units can keep, and that differs from this one in the fewest hours. */
  nearestFeasible(online: Plan['online']): boolean[][];
}

export type PolicyFunction<Options = Readonly<Record<string, unknown>>> = (day: Day<Options>) => Plan | Promise<Plan>;
