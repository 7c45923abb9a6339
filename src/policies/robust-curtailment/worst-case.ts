import { commitFleet, windowsOf } from '../../formulation/fleet.js';
import { isRampLimited } from '../../formulation/ramps.js';
import { SolverError } from '../../solver/errors.js';
import { Problem } from '../../solver/problem.js';
import { createRelaxation, type LinearSolution } from '../../solver/relaxation.js';
import type { Search } from '../../solver/search.js';
import type { SearchSettings } from '../../solver/settings.js';
import { Sum, type Column } from '../../solver/sum.js';
import { timed } from '../../solver/timing.js';
import type { PolicyInput } from '../policy.js';
import { allPatterns, deviations, windAt, type BudgetSet, type HourCase, type Vertex } from './budget-set.js';
import { worstByDuality, worstByAscent } from './coupled.js';
import { worstGroup } from './hourly.js';
import type { MasterSolution } from './master.js';
import { addRecourse } from './recourse.js';
import { NOISE_MWH, type Subproblem, type WorstCase } from './subproblem.js';
import { couldBurn } from '../../formulation/exchanges.js';

/** Up to this many patterns of one hour are all tried. */
const MOST_PATTERNS = 300;
/** The dual's relaxation is weak, so a proof that does not come soon seldom comes at all. */
const EXACT_NODES = 2000;

/** A search with the scenario's settings, but for these. */
export type SearchMaker = (changes: Partial<SearchSettings>) => Promise<Search>;

/**
 * Wang and others, eq. 3c to 3e: the vertex under which the plan sheds and spills most. Cheap searches go first. Hour by
 * hour the patterns are few, and unless a ramp can bind, the worst of them make up the worst vertex exactly.
 */
export async function findWorstCase(...given: Parameters<typeof searchVertices>): Promise<WorstCase> {
  const found = await searchVertices(...given);
  // The dispatches are linear, so they could burn a surplus in such a link, which real time cannot.
  return given[0].system.links.some(couldBurn) ? { ...found, isExact: false } : found;
}

async function searchVertices(
  input: PolicyInput,
  set: BudgetSet,
  plan: MasterSolution,
  searchWith: SearchMaker,
): Promise<WorstCase> {
  const patterns = allPatterns(set, MOST_PATTERNS);
  const isCoupled = input.system.units.some((unit, index) => isRampLimited(unit) && plan.online[index].includes(true));
  const exactSearch = await searchWith({ gap: 0 });
  const isNews = ({ violationMwh }: WorstCase): boolean => violationMwh > plan.violationMwh + NOISE_MWH;

  if (patterns) {
    const hourly = await withSubproblem(input, set, plan, 'hourly', (subproblem) => {
      const tryAll = (fullest: boolean): (HourCase & { mwh: number })[] =>
        patterns
          .filter((pattern) => fullest === (deviations(pattern) === Math.min(set.spaceBudget, set.bands.length)))
          .flatMap((pattern) => {
            const { values } = subproblem.solveAt(input.forecast.hours.map(() => pattern));
            return subproblem.violationsMwh.map((mwh, hour) => ({ hour, pattern, mwh: mwh.valueAt(values) }));
          })
          .filter(({ mwh }) => mwh > NOISE_MWH / 100);
      // A pattern with budget to spare lies between two without, so it cannot fail if none of those does.
      const failing = tryAll(true);
      return worstGroup(set, failing.length > 0 ? [...failing, ...tryAll(false)] : [], exactSearch);
    });
    if (!isCoupled || isNews(hourly)) return { ...hourly, isExact: hourly.isExact && !isCoupled };
  }
  const maxNodes = Math.min(input.settings.maxNodes, EXACT_NODES);
  const dualSearch = await searchWith({ gap: 0, search: 'plain', maxNodes });
  return withSubproblem(input, set, plan, 'whole', (subproblem) => {
    const climbed = worstByAscent(set, plan, subproblem);
    return isNews(climbed) ? climbed : worstByDuality(input, set, plan, subproblem, dualSearch);
  });
}

async function withSubproblem<Result>(
  input: PolicyInput,
  set: BudgetSet,
  plan: MasterSolution,
  extent: 'hourly' | 'whole',
  use: (subproblem: Subproblem) => Result,
): Promise<Result> {
  const { hours } = input.forecast;
  const problem = new Problem();
  const [commitments] = problem.costing(() =>
    commitFleet(
      problem,
      windowsOf(input, hours).map((window, unit) => ({ ...window, fixedOnline: plan.online[unit] })),
    ),
  );
  const asSums = (table: MasterSolution['hydroMw']): Sum[][] => table.map((values) => values.map((mw) => new Sum(mw)));
  const reservoirs = {
    storageMw: asSums(plan.storageMw),
    hydroMw: asSums(plan.hydroMw),
    spareMwh: [],
    roomMwh: [],
    fuelBudgets: [],
    steeredMwh: new Sum(),
  };
  const windMw: Column[][] = set.bands.map((bands) => bands.map(() => problem.addColumn(-Infinity, Infinity)));
  const parts = (extent === 'hourly' ? [...hours.keys()] : [undefined]).map((onlyHour) =>
    addRecourse(problem, { situation: input, hours, commitments, reservoirs }, onlyHour, (farm, hour) =>
      Sum.of(windMw[farm][hour]),
    ),
  );
  for (const { violationMwh } of parts) problem.addCost(violationMwh);

  const relaxation = await createRelaxation(problem);
  const solveAt = (vertex: Vertex): LinearSolution => {
    const wind = windMw.flatMap((columns, farm) =>
      columns.map((column, hour) => {
        const mw = plan.ratios[farm][hour] * windAt(set, farm, hour, vertex[hour][farm]);
        return { column, lower: mw, upper: mw };
      }),
    );
    const solution = timed('search', () => relaxation.solve(wind));
    if (!solution) throw new SolverError('a dispatch with slack on every bus was found infeasible');
    return solution;
  };
  return use({
    problem,
    windMw,
    paths: parts.map(({ path }) => path),
    violationsMwh: parts.map(({ violationMwh }) => violationMwh),
    solveAt,
  });
}
