import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { addChains } from '../search-aids/chains.js';
import { addCommitment, withOutages, type UnitCommitment } from '../units/commitment.js';
import { commitFleet } from '../units/fleet.js';
import { addPath, productionCostOf, type Path, type PathSpec } from '../path.js';
import { addReservoirs, type Reservoirs } from '../energy/reservoirs.js';
import type { Situation } from '../situation.js';
import { addStartCosts } from '../units/start-costs.js';
import { findTwins, withTwinsMerged, type Twins } from '../search-aids/twins.js';
import type { UnitWindow } from '../units/unit-window.js';

// Two-stage commitment (Papavasiliou and Oren, eq. 1 to 18). The scenarios share the slow units' columns, which takes
// the place of eq. 15 and 16.

export interface FirstStage {
  readonly windows: readonly UnitWindow[];
  /** By unit. Undefined for a fast one. */
  readonly slow: readonly (UnitCommitment | undefined)[];
}

export interface SecondStageSpec extends Pick<PathSpec, 'hours' | 'activeHours' | 'reserve' | 'feedsAt'> {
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
  /** By unit, if relaxed units have been merged. */
  readonly twins: readonly Twins[] | undefined;
  /** Neither is in the objective yet. The first includes the second. */
  readonly cost: Sum;
  readonly penaltyCost: Sum;
}

/** With `withFast`, fast units are committed once too, as in Dvorkin and others. */
export function addFirstStage(problem: Problem, windows: readonly UnitWindow[], withFast = false): FirstStage {
  const slow = commitFleet(
    problem,
    windows.filter(({ unit }) => withFast || !unit.fast),
  );
  return { windows, slow: windows.map(({ unit }) => slow.find((commitment) => commitment.unit === unit)) };
}

export function addSecondStage(
  problem: Problem,
  situation: Situation,
  first: FirstStage,
  spec: SecondStageSpec,
): SecondStage {
  const { hours, relaxFast, sharedOnline } = spec;
  const twins = relaxFast && !sharedOnline ? findTwins(situation.system, first.windows, hours) : undefined;
  const windows = twins ? withTwinsMerged(first.windows, twins) : first.windows;
  const commitments = windows.map(
    (window, unit) =>
      first.slow[unit] ?? addCommitment(problem, { ...window, relaxed: relaxFast }, sharedOnline?.[unit]),
  );
  const fast = commitments.filter((_, unit) => !first.slow[unit]);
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
      reservoirs: spec.reservoirs ?? addReservoirs(problem, situation, hours),
      sharesReservoirs: spec.reservoirs !== undefined,
    }),
  );
  const cost = Sum.total([
    ...fast.map((commitment) => addStartCosts(problem, commitment)),
    productionCostOf(problem, path),
    penaltyCost,
  ]);
  return { path, commitments, twins, cost, penaltyCost };
}

/** By unit and hour, with the fast units offline. */
export function readSlow({ windows, slow }: FirstStage, values: Float64Array): boolean[][] {
  return windows.map(({ available }, unit) =>
    available.map((_, hour) => values[slow[unit]?.online[hour] ?? ZERO] > 0.5),
  );
}
