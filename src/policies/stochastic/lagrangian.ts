import { windowsOf } from '../../formulation/units/fleet.js';
import { bestSchedule } from '../../formulation/models/nearest.js';
import type { ReserveNeed } from '../../formulation/reserves/reserve.js';
import { sumOf, total } from '../../grid/arrays.js';
import { createSearch, proofOf, restingOn, type Proof } from '../../solver/search.js';
import { withFastUnits } from '../central-schedule.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { solveSubproblems } from './helper-threads.js';
import { selectScenarios } from './selection.js';
import type { StochasticOptions } from './stochastic.js';
import type { Multipliers, SubproblemAnswer, Subproblem } from './subproblem.js';
import { allowedGap } from '../../solver/settings.js';
import { isHurried } from '../../solver/deadline.js';

type Schedule = SubproblemAnswer['online'];

const KINDS = ['online', 'start'] as const;
/** The bound is the sum of the subproblems' bounds, so they may use up only a part of the gap. */
const SUBPROBLEM_GAP_SHARE = 0.2;
/** A unit is scheduled where scenarios with this much probability want it. Too few units cost more than too many. */
const QUORUMS = [0.5, 0.25, 0.05];
/** After this many rounds without a better bound, the step is halved (Held, Wolfe and Crowder). */
const PATIENCE = 2;

/**
 * Dual decomposition by scenario (Papavasiliou and Oren, eq. 45 to 51). The subproblems keep the slow units' minimum
 * times, and the multipliers keep a mean of zero, which makes the value of eq. 48 zero and the bound no weaker.
 */
export async function commitByDecomposition(
  input: PolicyInput,
  reserve: ReserveNeed,
  options: StochasticOptions,
): Promise<Commitment> {
  const { system, market, state, storedMwh, replan, forecast, settings } = input;
  const scenarios = selectScenarios(input, reserve, options);
  const jobs = scenarios.map(({ hours }) => ({
    situation: { system, market, state, storedMwh, replan },
    central: forecast.hours,
    hours,
    reserve,
    relaxFast: options.fastUnits === 'relaxed',
    settings: { ...settings, gap: SUBPROBLEM_GAP_SHARE * settings.gap, absoluteGap: 0 },
  }));
  const searched: Proof[] = [];
  const solveAll = async (more: (path: number) => Partial<Subproblem>): Promise<SubproblemAnswer[]> => {
    const answers = await solveSubproblems(jobs.map((job, path) => ({ ...job, ...more(path) })));
    searched.push(...answers.map(({ proof }) => proof));
    return answers;
  };
  const expected = (value: (path: number) => number): number =>
    sumOf(scenarios, ({ probability }, path) => probability * value(path));
  const table = (value: (unit: number, hour: number) => number): number[][] =>
    system.units.map((_, unit) => forecast.hours.map((_, hour) => value(unit, hour)));
  const [windows, exactSearch] = [
    windowsOf(input, forecast.hours),
    await createSearch({ ...settings, gap: 0, absoluteGap: 0 }),
  ];

  let multipliers: Multipliers[] = scenarios.map(() => ({ online: table(() => 0), start: table(() => 0) }));
  let best = { cost: Infinity, online: [] as Schedule };
  let [bound, stepShare, stalls, iterations] = [-Infinity, 1, 0, 0];
  const tried = new Set<string>();
  const isProven = (): boolean =>
    best.cost < Infinity && !proofOf(best.cost, bound, allowedGap(settings, best.cost)).limit;

  while (iterations < options.maxIterations && !isProven() && !(best.cost < Infinity && isHurried())) {
    const answers = await solveAll((path) => ({ multipliers: multipliers[path] }));
    const dual = expected((path) => answers[path].proof.bound);
    stalls = dual > bound ? 0 : stalls + 1;
    if (stalls === PATIENCE) [stepShare, stalls] = [stepShare / 2, 0];
    bound = Math.max(bound, dual);

    const choices = answers.map(({ online }) => ({
      online: table((unit, hour) => Number(online[unit][hour])),
      start: table((unit, hour) =>
        Number(online[unit][hour] && !(hour > 0 ? online[unit][hour - 1] : (state[unit]?.online ?? true))),
      ),
    }));
    const [online, start] = KINDS.map((kind) =>
      table((unit, hour) => expected((path) => choices[path][kind][unit][hour])),
    );
    const consensus = { online, start };

    // Eq. 48 and 49, with the scenarios' votes for prices; then the scenarios' own schedules, all at first and then in turn.
    const voted = QUORUMS.map((quorum) =>
      windows.map((window, unit) =>
        window.unit.fast
          ? answers[0].online[unit]
          : bestSchedule(
              window,
              online[unit].map((share) => share - quorum),
              exactSearch,
            ),
      ),
    );
    const own = answers
      .filter((_, path) => iterations === 0 || path === iterations % answers.length)
      .map((answer) => answer.online);
    for (const schedule of [...voted, ...own]) {
      if (tried.has(schedule.join()) || isProven()) continue;
      tried.add(schedule.join());
      const dispatches = await solveAll(() => ({ schedule }));
      const cost = expected((path) => dispatches[path].proof.objective);
      if (cost < best.cost) best = { cost, online: schedule };
    }
    iterations += 1;

    // Eq. 50 and 51 with the sign that eq. 45 needs: a scenario that wants a unit more than the others pays more for
    // it. Steps grow with the unit's size, as its worth does.
    const dissent = (path: number, kind: keyof Multipliers, unit: number, hour: number): number =>
      choices[path][kind][unit][hour] - consensus[kind][unit][hour];
    const norm = expected((path) =>
      sumOf(KINDS, (kind) =>
        total(table((unit, hour) => system.units[unit].maxMw * dissent(path, kind, unit, hour) ** 2).flat()),
      ),
    );
    if (norm < 1e-9) break;
    const step = (stepShare * (best.cost - dual)) / norm;
    multipliers = multipliers.map((old, path) => {
      const moved = (kind: keyof Multipliers): number[][] =>
        table(
          (unit, hour) => old[kind][unit][hour] + step * system.units[unit].maxMw * dissent(path, kind, unit, hour),
        );
      return { online: moved('online'), start: moved('start') };
    });
  }
  return {
    online: withFastUnits(input, reserve, best.online),
    reserve,
    proof: restingOn(searched, proofOf(best.cost, bound, allowedGap(settings, best.cost))),
    notes: { scenarios: scenarios.length, iterations },
  };
}
