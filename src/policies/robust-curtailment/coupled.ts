import { NoSolutionYetError, type Search } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import { worstCaseProblem } from '../../solver/worst-case.js';
import type { PolicyInput } from '../policy.js';
import { greedyVertex, windAt, type BudgetSet, type Vertex } from './budget-set.js';
import type { MasterSolution } from './master.js';
import { NOISE_MWH, type Subproblem, type WorstCase } from './subproblem.js';

const CLIMBS = 5;
/** A MW of wind can be spilled, or made up for, at a violation of 1. */
const MOST_PRICE = 1;

/** Starts from lulls, gusts and zigzags, and from each climbs along the prices of wind. It proves nothing. */
export function worstByAscent(set: BudgetSet, plan: MasterSolution, { windMw, solveAt }: Subproblem): WorstCase {
  const hours = set.bands[0].length;
  const sides: ((hour: number) => number)[] = [() => -1, () => 1, (hour) => (-1) ** hour, (hour) => -((-1) ** hour)];
  // Where the time budget is short, one stretch of hours after another is tried.
  const stretches = Math.ceil(hours / set.timeBudget);
  let worst: WorstCase = { violationMwh: 0, isExact: false };
  for (const sideAt of sides) {
    for (let stretch = 0; stretch < stretches; stretch++) {
      const isIn = (hour: number): boolean => Math.floor(hour / set.timeBudget) === stretch;
      let priceAt = (_farm: number, hour: number): number => (isIn(hour) ? sideAt(hour) : 0);
      for (let climb = 0, lastMwh = 0; climb < CLIMBS; climb++) {
        const path = greedyVertex(
          set,
          hours,
          (farm, hour, side) => priceAt(farm, hour) * stepMw(set, plan, farm, hour, side),
        );
        const { objective, reducedCosts } = solveAt(path);
        if (objective > worst.violationMwh) worst = { violationMwh: objective, isExact: false, path };
        if (objective <= lastMwh + NOISE_MWH) break;
        [lastMwh, priceAt] = [objective, (farm, hour) => reducedCosts[windMw[farm][hour]]];
      }
    }
  }
  return worst;
}

/** Wang and others, eq. 4 to 6. */
export function worstByDuality(
  { market, forecast }: PolicyInput,
  set: BudgetSet,
  plan: MasterSolution,
  subproblem: Subproblem,
  search: Search,
): WorstCase {
  for (const { hours } of subproblem.paths) for (const { balance } of hours) balance.network.addAllLimits();
  const places = subproblem.windMw.flatMap((columns, farm) => columns.map((column, hour) => ({ column, farm, hour })));
  const parameters = places.map(({ column, farm, hour }) => ({
    column,
    base: plan.ratios[farm][hour] * set.forecastMw[farm][hour],
    steps: [stepMw(set, plan, farm, hour, -1), stepMw(set, plan, farm, hour, 1)],
  }));
  const { problem, switches } = worstCaseProblem(subproblem.problem, parameters, MOST_PRICE);
  const countOf = (counts: (place: (typeof places)[number]) => boolean): Sum =>
    Sum.ofAll(switches.filter((_, index) => counts(places[index])).flat());
  for (const pair of switches) problem.atMost(Sum.ofAll(pair), 1);
  set.bands.forEach((_, farm) =>
    problem.atMost(
      countOf((place) => place.farm === farm),
      set.timeBudget,
    ),
  );
  forecast.hours.forEach((_, hour) =>
    problem.atMost(
      countOf((place) => place.hour === hour),
      set.spaceBudget,
    ),
  );

  let found: ReturnType<Search>;
  try {
    found = search(problem);
  } catch (error) {
    // The plan still stands, and is reported as unproven.
    if (error instanceof NoSolutionYetError) return { violationMwh: 0, isExact: false };
    throw error;
  }
  const { solution, proof } = found;
  const path: Vertex = forecast.hours.map((_, hour) =>
    set.bands.map((_, farm) => {
      const [isLow, isHigh] = switches[farm * forecast.hours.length + hour].map(
        (column) => solution.values[column] > 0.5,
      );
      return isLow ? -1 : isHigh ? 1 : 0;
    }),
  );
  const violationMwh = subproblem.solveAt(path).objective;
  // There are too many limits after outages to write down, so the dual has only those that have been met.
  const isExact =
    market.lineSecurity === 'none' && -proof.bound <= Math.max(violationMwh, plan.violationMwh) + NOISE_MWH;
  return { violationMwh, isExact, path };
}

function stepMw(set: BudgetSet, plan: MasterSolution, farm: number, hour: number, side: -1 | 1): number {
  const mw = plan.ratios[farm][hour] * (windAt(set, farm, hour, side) - set.forecastMw[farm][hour]);
  return Math.abs(mw) > 1e-7 ? mw : 0;
}
