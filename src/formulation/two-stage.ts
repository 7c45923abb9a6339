import type { Conditions } from '../grid/conditions.js';
import { LONG_AGO_HOURS } from '../grid/unit-state.js';
import type { System, Unit } from '../grid/system.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum, type Column } from '../solver/sum.js';
import { addChains } from './chains.js';
import { addCommitment, withOutages, type UnitCommitment } from './commitment.js';
import { commitFleet, productionCostOf } from './fleet.js';
import { addPath, type Path, type PathSpec } from './path.js';
import { addReservoirs, type Reservoirs } from './reservoirs.js';
import type { Situation } from './situation.js';
import { addStartCosts } from './start-costs.js';
import type { UnitWindow } from './unit-window.js';

// Two-stage commitment (Papavasiliou and Oren, eq. 1 to 18). The scenarios share the slow units' columns, which takes
// the place of eq. 15 and 16.

export interface FirstStage {
  readonly windows: readonly UnitWindow[];
  /** By unit. Undefined for a fast one. */
  readonly slow: readonly (UnitCommitment | undefined)[];
}

export interface ScenarioSpec extends Pick<PathSpec, 'hours' | 'covers' | 'reserve'> {
  readonly relaxFast: boolean;
  /** By unit and hour: where a fast unit does the same in all scenarios. */
  readonly sharedOnline?: readonly (readonly (Column | undefined)[])[];
  /** By default, the scenario schedules its own. */
  readonly reservoirs?: Reservoirs;
}

export interface SecondStage {
  readonly path: Path;
  /** By unit, before the scenario's outages. */
  readonly commitments: readonly UnitCommitment[];
  /** Neither is in the objective yet. The first includes the second. */
  readonly cost: Sum;
  readonly penaltyCost: Sum;
}

export function addFirstStage(problem: Problem, windows: readonly UnitWindow[]): FirstStage {
  const slow = commitFleet(
    problem,
    windows.filter(({ unit }) => !unit.fast),
  );
  return { windows, slow: windows.map(({ unit }) => slow.find((commitment) => commitment.unit === unit)) };
}

export function addSecondStage(
  problem: Problem,
  situation: Situation,
  first: FirstStage,
  spec: ScenarioSpec,
): SecondStage {
  const { hours, relaxFast, sharedOnline } = spec;
  const windows = relaxFast && !sharedOnline ? withTwinsMerged(situation.system, first.windows, hours) : first.windows;
  const commitments = windows.map(
    (window, unit) =>
      first.slow[unit] ?? addCommitment(problem, { ...window, relaxed: relaxFast }, sharedOnline?.[unit]),
  );
  const fast = commitments.filter(({ unit }) => unit.fast);
  addChains(problem, fast);
  const [path, penaltyCost] = problem.costing(() =>
    addPath(problem, situation, {
      ...spec,
      commitments: commitments.map((commitment, unit) =>
        withOutages(
          commitment,
          hours.map(({ unitAvailable }) => unitAvailable[unit]),
        ),
      ),
      reservoirs: spec.reservoirs ?? addReservoirs(problem, situation, hours.length),
      sharesReservoirs: spec.reservoirs !== undefined,
    }),
  );
  const cost = Sum.total([
    ...fast.map((commitment) => addStartCosts(problem, commitment)),
    productionCostOf(problem, path.outputs),
    penaltyCost,
  ]);
  return { path, commitments, cost, penaltyCost };
}

/** Relaxed units that differ in nothing can all do the same, so one of their joint size stands for them, exactly. */
function withTwinsMerged(
  { reserves }: System,
  windows: readonly UnitWindow[],
  hours: readonly Conditions[],
): UnitWindow[] {
  const keys = windows.map(({ unit, prior, available }, index) => {
    if (!unit.fast) return String(index);
    const rememberedHours = Math.max(
      unit.minUpHours,
      unit.minDownHours,
      ...unit.startCosts.map(({ hoursOff }) => hoursOff),
    );
    const past = prior && { ...prior, hours: prior.hours < rememberedHours ? prior.hours : LONG_AGO_HOURS };
    const limits = { ...unit, id: '', initial: undefined };
    return JSON.stringify([
      limits,
      past,
      available,
      hours.map(({ unitAvailable }) => unitAvailable[index]),
      reserves.map(({ units }) => units.includes(index)),
    ]);
  });
  return windows.map((window, index) => {
    if (keys.indexOf(keys[index]) < index)
      return { ...window, prior: undefined, available: window.available.map(() => false) };
    const count = keys.filter((key) => key === keys[index]).length;
    if (count === 1) return window;
    return {
      ...window,
      unit: scaledUnit(window.unit, count),
      prior: window.prior && { ...window.prior, mw: count * window.prior.mw },
    };
  });
}

function scaledUnit(unit: Unit, factor: number): Unit {
  const sizes = ['minMw', 'maxMw', 'rampUpMwPerHour', 'rampDownMwPerHour', 'startupMw', 'shutdownMw'] as const;
  return {
    ...unit,
    ...Object.fromEntries(sizes.map((size) => [size, factor * unit[size]])),
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({ mw: factor * mw, costPerHour: factor * costPerHour })),
    startCosts: unit.startCosts.map(({ hoursOff, cost }) => ({ hoursOff, cost: factor * cost })),
  };
}

/** By unit and hour, with the fast units offline. */
export function readSlow({ windows, slow }: FirstStage, values: Float64Array): boolean[][] {
  return windows.map(({ available }, unit) =>
    available.map((_, hour) => values[slow[unit]?.online[hour] ?? ZERO] > 0.5),
  );
}
