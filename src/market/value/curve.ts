import { clamp } from '../../grid/arrays.js';
import { NOISE_MWH } from '../../grid/tolerances.js';

export interface Step {
  readonly mwh: number;
  /** In $ for each of them. */
  readonly value: number;
  /** Whether that is no market's value, but a penalty that keeps a plan possible. */
  readonly steers?: boolean;
}

/** What each MWh in a reservoir is worth, from the bottom up. Values never rise. */
export type Curve = readonly Step[];

/** The part between two levels. */
export function between(curve: Curve, fromMwh: number, toMwh: number): Step[] {
  const steps: Step[] = [];
  let level = 0;
  for (const { mwh, value, steers } of curve) {
    const inside = clamp(level + mwh, fromMwh, toMwh) - clamp(level, fromMwh, toMwh);
    if (inside > 0) steps.push({ mwh: inside, value, steers });
    level += mwh;
  }
  return steps;
}

/** All these uses of energy as one curve: the first MWh goes to the best of them. */
export function bestFirst(uses: readonly Step[]): Curve {
  const steps: Step[] = [];
  for (const step of uses.toSorted((left, right) => right.value - left.value)) {
    const last = steps.at(-1);
    const isAlike = last && (step.mwh < NOISE_MWH || (last.value - step.value < 1e-9 && !last.steers === !step.steers));
    if (isAlike) steps[steps.length - 1] = { ...last, mwh: last.mwh + step.mwh };
    else if (step.mwh > 0) steps.push(step);
  }
  return steps;
}
