import { times } from '../../grid/arrays.js';
import { NoSolutionYetError, type Search } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import { worstCaseProblem } from '../../solver/worst-case.js';
import type { PolicyInput } from '../policy.js';
import type { Bottleneck } from './bottlenecks.js';
import { greedyVertex, windAt, type BudgetSet, type Stretch, type Vertex } from './budget-set.js';
import type { MasterSolution } from './master.js';
import { ACCEPTED_VIOLATION_MWH, type Subproblem, type WorstCase } from './subproblem.js';

const CLIMBS = 5;
/** A ramp can tie two hours together over this many in which wind has no price. */
const BRIDGED_HOURS = 1;
/** A MW of wind can be spilled, or made up for, at a violation of 1. */
const MOST_PRICE = 1;

/** In which direction the wind strays in each hour, if at all. */
type Start = (hour: number) => number;

interface Top {
  readonly violationMwh: number;
  readonly path: Vertex;
  readonly stretches: readonly Stretch[];
  readonly bottlenecks: readonly Bottleneck[];
}

/** Climbs along the prices of wind, from a few starts and, if none of those fails, from many. It proves nothing. */
export function worstByAscent(set: BudgetSet, plan: MasterSolution, subproblem: Subproblem): WorstCase {
  const tops: Top[] = [];
  const unpaid = (): Top[] =>
    tops.filter(({ violationMwh }) => violationMwh > plan.violationMwh + ACCEPTED_VIOLATION_MWH);
  for (const starts of [spellsOf(set), swingsOf(set)]) {
    if (unpaid().length === 0) tops.push(...starts.flatMap((start) => climb(set, plan, subproblem, start) ?? []));
  }
  tops.sort((left, right) => right.violationMwh - left.violationMwh);
  const { violationMwh = 0, path } = tops.at(0) ?? {};
  const groups = unpaid().map(({ stretches }) => stretches);
  return { violationMwh, isExact: false, path, groups, bottlenecks: unpaid().flatMap((top) => top.bottlenecks) };
}

/** Lulls, gusts and zigzags. Where the time budget is short, they are tried in one part of the day after another. */
function spellsOf({ bands, timeBudget }: BudgetSet): Start[] {
  const shapes: Start[] = [() => -1, () => 1, (hour) => (-1) ** hour, (hour) => -((-1) ** hour)];
  return shapes.flatMap((sideAt) =>
    times(
      Math.ceil(bands[0].length / timeBudget),
      (part) => (hour) => (Math.floor(hour / timeBudget) === part ? sideAt(hour) : 0),
    ),
  );
}

/** A lull that turns into a gust, and the reverse, at each hour. Hours near the turn count most. */
function swingsOf({ bands }: BudgetSet): Start[] {
  return [-1, 1].flatMap((side) => times(bands[0].length - 1, (last) => (hour) => side / (hour - last - 0.5)));
}

function climb(set: BudgetSet, plan: MasterSolution, subproblem: Subproblem, start: Start): Top | undefined {
  const { windMw, solveAt, bottleneckIn } = subproblem;
  let top: Top | undefined;
  let priceAt = (_farm: number, hour: number): number => start(hour);
  for (let step = 0; step < CLIMBS; step++) {
    const path = greedyVertex(
      set,
      windMw[0].length,
      (farm, hour, side) => priceAt(farm, hour) * stepMw(set, plan, farm, hour, side),
    );
    const solution = solveAt(path);
    const { objective, reducedCosts } = solution;
    if (objective <= (top?.violationMwh ?? 0) + ACCEPTED_VIOLATION_MWH / 10) break;
    priceAt = (farm, hour) => reducedCosts[windMw[farm][hour]];
    const isPriced = path.map((_, hour) => windMw.some((columns) => Math.abs(reducedCosts[columns[hour]]) > 1e-7));
    const bottlenecks = isPriced.flatMap((isOwn, hour) => (isOwn ? [bottleneckIn(solution, hour)] : []));
    top = { violationMwh: objective, path, stretches: stretchesOf(path, isPriced), bottlenecks };
  }
  return top;
}

/** A vertex fails for the sake of a few hours, in which wind has a price. The master needs no more of it. */
function stretchesOf(path: Vertex, isPriced: readonly boolean[]): Stretch[] {
  const isNear = (from: number, to: number): boolean => isPriced.slice(Math.max(0, from), to).includes(true);
  const priced = [...path.keys()].filter((hour) => isPriced[hour]);
  const lastHours = priced.filter((hour) => !isNear(hour + 1, hour + 2 + BRIDGED_HOURS));
  return priced
    .filter((hour) => !isNear(hour - 1 - BRIDGED_HOURS, hour))
    .map((firstHour, index) => ({ firstHour, patterns: path.slice(firstHour, lastHours[index] + 1) }));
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
    market.lineSecurity === 'none' &&
    -proof.bound <= Math.max(violationMwh, plan.violationMwh) + ACCEPTED_VIOLATION_MWH;
  return { violationMwh, isExact, path };
}

function stepMw(set: BudgetSet, plan: MasterSolution, farm: number, hour: number, side: -1 | 1): number {
  const mw = plan.ratios[farm][hour] * (windAt(set, farm, hour, side) - set.forecastMw[farm][hour]);
  return Math.abs(mw) > 1e-7 ? mw : 0;
}
