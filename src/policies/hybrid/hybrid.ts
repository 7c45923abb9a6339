import { netLoadMw } from '../../grid/conditions.js';
import { noReserve, type ReserveNeed } from '../../formulation/reserves/reserve.js';
import { times } from '../../grid/arrays.js';
import { proofOf } from '../../solver/search.js';
import type { WeightedPath } from '../../uncertainty/forecast/forecast.js';
import { cheapestSchedule, withFastUnits } from '../central-schedule.js';
import { commitBuiltIn } from '../interface/commit.js';
import { planInterval } from '../interval.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { selectScenarios } from '../stochastic/selection.js';
import { planStochastic, type StageOptions } from '../stochastic/stochastic.js';
import { boundingPaths, type BandOptions } from '../wind-bounds.js';
import { commitJoined } from './joined.js';
import { reducedDomain, threePointSearch } from './switch-search.js';
import { allowedGap } from '../../solver/settings.js';
import { isHurried } from '../../solver/deadline.js';

export interface HybridOptions extends BandOptions, Omit<StageOptions, 'risk'> {
  /** The number of stochastic hours, or how to find it. */
  readonly switchHour: number | 'enumerate' | 'search';
}

/** Dvorkin's HUC: stochastic until the switching hour, and interval from then on. */
export function commitHybrid(input: PolicyInput, reserve: ReserveNeed, options: HybridOptions): Commitment {
  const { hours } = input.forecast;
  const { fastUnits } = options;
  // Fractions of fast units are cheaper than whole ones, so a search has them at all of its hours or at none.
  const isInterval = (switchHour: number): boolean =>
    switchHour === 0 && (options.switchHour === 0 || fastUnits !== 'relaxed');
  let scenarios: WeightedPath[] | undefined;
  const solveAt = (switchHour: number): Commitment => {
    if (isInterval(switchHour)) return commitBuiltIn(planInterval, input, reserve, options);
    if (switchHour >= hours.length) return commitBuiltIn(planStochastic, input, reserve, options);
    const early =
      switchHour === 0 ? [{ probability: 1, hours }] : (scenarios ??= selectScenarios(input, reserve, options));
    const bounds = boundingPaths(input, options);
    return commitJoined(input, { reserve, scenarios: early, bounds, switchHour, fastUnits });
  };
  const solved = new Map<number, Commitment>();
  const costAt = (switchHour: number): number => {
    if (solved.size > 0 && !solved.has(switchHour) && isHurried()) return Infinity;
    const result = solved.get(switchHour) ?? solveAt(switchHour);
    solved.set(switchHour, result);
    return result.proof.objective;
  };
  if (options.switchHour === 'enumerate') times(hours.length + 1, costAt);
  else if (options.switchHour === 'search')
    threePointSearch(...reducedDomain(hours.map(netLoadMw), input.replan?.hourOfDay), costAt);
  else costAt(Math.min(hours.length, options.switchHour));

  const [[switchHour, best]] = [...solved].sort(([, left], [, right]) => left.proof.objective - right.proof.objective);
  const proofs = [...solved.values()].map(({ proof }) => proof);
  const bound = Math.min(...proofs.map((proof) => proof.bound));
  const unhedged = cheapestSchedule(input, noReserve(hours));
  return {
    online:
      fastUnits !== 'shared' && !isInterval(switchHour) && switchHour < hours.length
        ? withFastUnits(input, reserve, best.online)
        : best.online,
    reserve,
    proof: proofOf(
      best.proof.objective,
      bound,
      allowedGap(input.settings, best.proof.objective),
      proofs.find(({ limit }) => limit)?.limit,
    ),
    notes: {
      switchHour,
      hoursTried: solved.size,
      // Section III-B, and eq. 30.
      securityCost: best.proof.objective - unhedged.proof.objective,
      uncertaintyCost: best.penaltyCost ?? 0,
      uncoveredMwh: best.notes?.uncoveredMwh ?? 0,
    },
  };
}
