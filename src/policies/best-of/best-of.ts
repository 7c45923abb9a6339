import { sumOf } from '../../grid/arrays.js';
import { isHurried } from '../../solver/deadline.js';
import type { Commitment, Policy, PolicyInput, Rehearsal } from '../policy.js';
import { pickFutures, type Stratum } from './pick-futures.js';
import { costOfTomorrow } from './tomorrow.js';

/** Few trials pick noise, so a candidate must beat the first by this many standard errors. */
const DOUBT = 0.5;

/** Commits the candidate's plan that costs least when it is operated against the policy's own futures. */
export function bestOf(candidates: readonly Policy[], trials: number): Policy {
  const chosenIn = (dayAhead: Commitment | undefined): Policy => candidates[(dayAhead?.notes?.candidate ?? 1) - 1];
  const commit = async (input: PolicyInput): Promise<Commitment> => {
    const plans: Commitment[] = [];
    for (const candidate of input.rehearse ? candidates : [chosenIn(input.dayAhead)]) {
      if (plans.length > 0 && isHurried()) break;
      const plan = await candidate.commit(input);
      plans.push({ ...plan, notes: notesOf(plan, plans.length + 1) });
    }
    const keys = plans.map(keyOf);
    const distinct = plans.filter((_, index) => keys.indexOf(keys[index]) === index);
    if (!input.rehearse || distinct.length === 1) return plans[0];
    return choose(input, input.rehearse(), distinct, trials);
  };
  return {
    foresight: false,
    reserveFor: (system, forecast, dayAhead) => chosenIn(dayAhead).reserveFor(system, forecast),
    commit,
  };
}

/** The same names on every day, whichever is chosen. Of a candidate's own, those that warnings rest on are kept. */
function notesOf({ notes = {} }: Commitment, candidate: number): Record<string, number> {
  const { uncoveredMwh = 0, unprovenSchedule = 0, worstCaseProven = 1 } = notes;
  return { candidate, expectedSaving: 0, uncoveredMwh, unprovenSchedule, worstCaseProven };
}

function keyOf({ online, reserve, windRatios }: Commitment): string {
  return JSON.stringify([online, reserve, windRatios]);
}

async function choose(
  input: PolicyInput,
  rehearsal: Rehearsal,
  plans: readonly Commitment[],
  trials: number,
): Promise<Commitment> {
  const strata = pickFutures(input, rehearsal.futures, plans, trials);
  let [first, best, bestScore] = [undefined as Judged | undefined, plans[0], 0];
  for (const plan of plans) {
    if (isHurried()) break;
    const judged = await judge(input, rehearsal, plan, strata);
    first ??= judged;
    const { saving, standardError } = savingOf(judged, first, strata);
    const score = saving - DOUBT * standardError;
    if (score > bestScore) [best, bestScore] = [{ ...plan, notes: { ...plan.notes, expectedSaving: saving } }, score];
  }
  return best;
}

interface Judged {
  /** By stratum and future in it. */
  readonly costs: readonly (readonly number[])[];
  readonly tomorrowCost: number;
}

async function judge(
  input: PolicyInput,
  rehearsal: Rehearsal,
  plan: Commitment,
  strata: readonly Stratum[],
): Promise<Judged> {
  const operate = rehearsal.operatorOf(plan);
  const costs: number[][] = [];
  for (const { futures } of strata) {
    const own: number[] = [];
    for (const future of futures) own.push((await operate(future)).cost);
    costs.push(own);
  }
  return { costs, tomorrowCost: costOfTomorrow(input, await operate()) };
}

function savingOf(own: Judged, first: Judged, strata: readonly Stratum[]): { saving: number; standardError: number } {
  const savings = strata.map(({ chance }, stratum) =>
    own.costs[stratum].map((cost, pick, all) => (chance * (first.costs[stratum][pick] - cost)) / all.length),
  );
  return {
    saving: first.tomorrowCost - own.tomorrowCost + sumOf(savings.flat(), (part) => part),
    standardError: Math.sqrt(sumOf(savings, ([one, other = one]) => (one - other) ** 2)),
  };
}
