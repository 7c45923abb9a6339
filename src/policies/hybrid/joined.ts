import { ceilingAt } from '../../formulation/ceilings.js';
import { addChains } from '../../formulation/chains.js';
import { windowsOf } from '../../formulation/fleet.js';
import { addIntervalPaths, type Bounds } from '../../formulation/interval.js';
import { capacityCeilings } from '../../formulation/output.js';
import { addPathCovers } from '../../formulation/path.js';
import { addTransition } from '../../formulation/ramps.js';
import type { ReserveNeed } from '../../formulation/reserve.js';
import { addReservoirs } from '../../formulation/reservoirs.js';
import { addFirstStage, addSecondStage, readSlow } from '../../formulation/two-stage.js';
import { sumOf } from '../../grid/arrays.js';
import { Problem, ZERO } from '../../solver/problem.js';
import type { WeightedPath } from '../../uncertainty/forecast/forecast.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { addFuelLimits } from '../../formulation/fuel.js';

/** Dvorkin, eq. 1 to 28, for a switch inside the horizon. Storage and hydro keep one schedule across it. */
export function commitJoined(
  input: PolicyInput,
  reserve: ReserveNeed,
  scenarios: readonly WeightedPath[],
  bounds: Bounds,
  switchHour: number,
  relaxFast: boolean,
): Commitment {
  const central = input.forecast.hours;
  const isEarly = central.map((_, hour) => hour < switchHour);
  const problem = new Problem();
  const first = addFirstStage(problem, windowsOf(input, central));
  // The day's fuel is for both parts together.
  const { fuelBudgets, ...shared } = addReservoirs(problem, input, central);
  const reservoirs = { ...shared, fuelBudgets: [] };
  const sharedOnline = first.windows.map(({ unit, available }) =>
    isEarly.map((early, hour) =>
      early || !unit.fast ? undefined : problem.addColumn(0, Number(available[hour]), 0, true),
    ),
  );

  const stages = scenarios.map(({ hours, probability }) => {
    const untilSwitch = hours.map((conditions, hour) => (isEarly[hour] ? conditions : central[hour]));
    const stage = addSecondStage(problem, input, first, {
      hours: untilSwitch,
      activeHours: isEarly,
      reserve,
      relaxFast,
      sharedOnline,
      reservoirs,
    });
    problem.addCost(stage.cost, probability);
    addPathCovers(problem, input, stage.path);
    return { ...stage, probability };
  });

  // From the switch on, every scenario's commitments say the same, so the first one's serve.
  const commitments = stages[0].commitments.map((commitment) => ({ ...commitment, relaxed: false }));
  const late = commitments.map((commitment, unit) => ({
    ...commitment,
    online: sharedOnline[unit].map((column) => column ?? ZERO),
  }));
  addChains(problem, late);
  const interval = addIntervalPaths(
    problem,
    input,
    { commitments, hours: central, activeHours: isEarly.map((early) => !early), reserve, reservoirs },
    bounds,
  );
  problem.addCost(interval.cost);
  for (const path of interval.paths) {
    // A start in the switching hour may be fractional, which a cover cannot count.
    addPathCovers(problem, input, { ...path, hours: path.hours.slice(1) });
    // Eq. 27 and 28, with the limits of a start and a stop.
    for (const stage of stages) {
      addFuelLimits(problem, fuelBudgets, [...stage.path.outputs, ...path.outputs]);
      path.outputs.forEach((output, index) => {
        const { unit } = output.commitment;
        const early = stage.path.outputs[index];
        // The interval paths know of no such outage, and must not be held down to the unit's return from it.
        const hasTripped = early.commitment.available.some(
          (isAvailable, hour) => isAvailable !== output.commitment.available[hour],
        );
        if (!hasTripped) addTransition(problem, early, output, switchHour);
        for (const ceiling of unit.fast ? capacityCeilings(unit).output : []) {
          problem.atLeast(
            ceilingAt(stage.commitments[index], ceiling, switchHour).add(output.aboveMinMw[switchHour], -1),
            0,
            'lazy',
          );
        }
      });
    }
  }

  const { solution, proof } = input.search(problem);
  const { values } = solution;
  const penaltyCost =
    interval.penaltyCost.valueAt(values) +
    sumOf(stages, (stage) => stage.probability * stage.penaltyCost.valueAt(values));
  return {
    online: readSlow(first, values),
    reserve,
    proof,
    penaltyCost,
    notes: { uncoveredMwh: interval.uncoveredMwh.valueAt(values) },
  };
}
