import type { UnitCommitment } from '../../formulation/units/commitment.js';
import { addOutput, type UnitOutput } from '../../formulation/units/output.js';
import { addTransition, isRampLimited } from '../../formulation/units/ramps.js';
import { times } from '../../grid/arrays.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { WindState } from '../../uncertainty/forecast/markov.js';

/** Wind elsewhere is at its lowest, or at its highest. */
export const EXTREMES = ['low', 'high'] as const;
export type Extreme = (typeof EXTREMES)[number];

/** One unit's outputs, by extreme and by the local wind's state. */
export interface StateOutputs extends Record<Extreme, readonly UnitOutput[]> {
  /** By hour. A unit that follows no wind has one state. */
  readonly states: readonly (readonly WindState[])[];
}

/** Yan and others, eq. 1, 3 and 4. */
export function addStateOutputs(
  problem: Problem,
  commitment: UnitCommitment,
  given?: StateOutputs['states'],
): StateOutputs {
  const states = given ?? commitment.online.map(() => [{ mw: 0, probability: 1, transitions: [1] }]);
  const count = Math.max(...states.map(({ length }) => length));
  const [low, high] = EXTREMES.map(() =>
    times(count, (state) =>
      addOutput(
        problem,
        commitment,
        false,
        states.map(({ length }) => state < length),
      ),
    ),
  );

  states.forEach((now, hour) => {
    // Output is a part that follows the local state plus a part that follows the extreme.
    const intervalMw = (state: number): Sum =>
      Sum.of(high[state].aboveMinMw[hour]).add(low[state].aboveMinMw[hour], -1);
    for (let state = 1; state < now.length; state++) problem.equal(intervalMw(state).addSum(intervalMw(0), -1), 0);
    if (!isRampLimited(commitment.unit)) return;
    now.forEach((_, state) => {
      const sources =
        hour === 0
          ? [0]
          : [...states[hour - 1].keys()].filter((before) => states[hour - 1][before].transitions[state] > 0);
      for (const from of sources.flatMap((before) => [low[before], high[before]])) {
        for (const to of [low[state], high[state]]) addTransition(problem, from, to, hour);
      }
    });
  });
  return { low, high, states };
}

/** The state that goes with an extreme: the lowest local wind with the lowest elsewhere, and so on. */
export function stateAt(extreme: Extreme, states: readonly WindState[]): number {
  return extreme === 'low' ? 0 : states.length - 1;
}
