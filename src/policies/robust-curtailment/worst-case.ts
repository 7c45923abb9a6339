import { sidesOf } from '../../formulation/limits/measures.js';
import { bentUnits } from '../../formulation/limits/use.js';
import { couldBurn } from '../../formulation/network/exchanges.js';
import { isRampLimited } from '../../formulation/units/ramps.js';
import type { Search } from '../../solver/search.js';
import type { SearchSettings } from '../../solver/settings.js';
import type { PolicyInput } from '../policy.js';
import { allPatterns, type BudgetSet } from './budget-set.js';
import { worstByDuality, worstByAscent } from './coupled.js';
import { provenByEnvelopes } from './envelopes.js';
import { worstByHour } from './hourly.js';
import type { MasterSolution } from './master.js';
import { ACCEPTED_VIOLATION_MWH, subproblemOf, type OutputRanges, type WorstCase } from './subproblem.js';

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
  const [{ system }] = given;
  // The dispatches are linear, so they could burn a surplus in such a link, or fuel for no output, which real time cannot.
  const hourly = sidesOf(system).filter(({ limit }) => system.limits[limit].per === 'hour');
  const isLoose = system.links.some(couldBurn) || bentUnits(system, hourly, ['choices']).length > 0;
  return isLoose ? { ...found, isExact: false } : found;
}

async function searchVertices(
  input: PolicyInput,
  set: BudgetSet,
  plan: MasterSolution,
  searchWith: SearchMaker,
  wantsProof = true,
): Promise<WorstCase> {
  const patterns = allPatterns(set, MOST_PATTERNS);
  const isCoupled = input.system.units.some((unit, index) => isRampLimited(unit) && plan.online[index].includes(true));
  const exactSearch = await searchWith({ gap: 0 });
  const isNews = ({ violationMwh }: WorstCase): boolean => violationMwh > plan.violationMwh + ACCEPTED_VIOLATION_MWH;

  const byHour =
    patterns &&
    (async (ranges?: OutputRanges): Promise<WorstCase> =>
      worstByHour(set, patterns, await subproblemOf(input, set, plan, 'hourly', ranges), exactSearch));
  if (byHour) {
    const hourly = await byHour();
    if (!isCoupled || isNews(hourly)) return { ...hourly, isExact: hourly.isExact && !isCoupled };
  }
  const whole = await subproblemOf(input, set, plan, 'whole');
  const climbed = worstByAscent(set, plan, whole);
  if (isNews(climbed) || !wantsProof) return climbed;
  if (byHour && (await provenByEnvelopes(input, set, plan, byHour))) return { ...climbed, isExact: true };
  const maxNodes = Math.min(input.settings.maxNodes, EXACT_NODES);
  return worstByDuality(input, set, plan, whole, await searchWith({ gap: 0, search: 'plain', maxNodes }));
}
