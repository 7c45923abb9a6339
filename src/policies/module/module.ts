import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { windowsOf } from '../../formulation/fleet.js';
import { bestSchedule } from '../../formulation/nearest.js';
import type { ReserveNeed } from '../../formulation/reserve.js';
import { formatDate } from '../../grid/calendar.js';
import type { Proof } from '../../solver/search.js';
import { commitDeterministic } from '../deterministic.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { boundingPaths } from '../wind-bounds.js';
import { checkedNumber, checkedSchedule, findBreach, withReserve } from './checks.js';
import { UserModel } from './model.js';
import type { Day, Plan, PolicyFunction } from './types.js';

export interface ModuleOptions {
  readonly path: string;
  /** Of the file when the study read its scenario. */
  readonly sha256: string;
  readonly options: Readonly<Record<string, unknown>>;
}

const MOST_DRAWS = 5000;

export async function commitModule(input: PolicyInput, reserve: ReserveNeed, spec: ModuleOptions): Promise<Commitment> {
  try {
    return await commitWith(await importPolicy(spec), input, reserve, spec.options);
  } catch (error) {
    const { message = String(error), stack = '' } = (error ?? {}) as Partial<Error>;
    const line = new RegExp(`${spec.sha256}:(\\d+)`).exec(stack)?.[1];
    throw new Error(`${basename(spec.path)}${line ? `:${line}` : ''}: ${message}`, { cause: error });
  }
}

/** Asks a user's policy for its plan, and refuses one that the units cannot keep. */
export async function commitWith(
  policy: PolicyFunction,
  input: PolicyInput,
  rule: ReserveNeed,
  options: ModuleOptions['options'],
): Promise<Commitment> {
  const proofs = new WeakMap<Plan['online'], Proof>();
  const plan = (await policy(dayOf(input, rule, options, proofs))) as Plan | undefined;
  if (!plan?.online) throw new Error('a policy must return { online }, as model.solve() does');
  const windows = windowsOf(input, input.forecast.hours);
  const online = checkedSchedule(plan.online, windows);
  const breaches = windows.flatMap((window, unit) => findBreach(window, online[unit], input.forecast.firstHour) ?? []);
  if (breaches.length > 0) {
    throw new Error(
      `the schedule is refused: ${breaches[0]}${breaches.length > 1 ? ` (and ${breaches.length - 1} more units)` : ''}`,
    );
  }
  const reserve = withReserve(rule, plan.reserveMw);
  const proof = proofs.get(plan.online);
  const extraReserveMw = reserve.totalMw.map((mw, hour) => mw - rule.totalMw[hour]);
  if (proof) return { online, reserve, extraReserveMw, proof, notes: { unprovenSchedule: 0 } };
  const decided = online.map((fixedOnline) => ({ fixedOnline }));
  return { ...commitDeterministic(input, reserve, decided), extraReserveMw, notes: { unprovenSchedule: 1 } };
}

/** The policy gets copies, so that nothing it does to them reaches the simulation. */
function dayOf(
  input: PolicyInput,
  rule: ReserveNeed,
  options: ModuleOptions['options'],
  proofs: WeakMap<Plan['online'], Proof>,
): Day {
  const { system, state, storedMwh, replan, forecast, search } = input;
  const hydroUsedMwh = replan?.hydroUsedMwh ?? system.hydro.map(() => 0);
  const mayStart = replan?.mayStart ?? system.units.map(() => forecast.hours.map(() => true));
  const countOf = (count: number, most: number): number => {
    if (Number.isInteger(count) && count >= 1 && count <= most) return count;
    throw new Error(`a count must be a whole number from 1 to ${most}, not ${count}`);
  };
  return {
    date: formatDate(forecast.firstHour),
    hour: replan?.hourOfDay ?? 0,
    ...structuredClone({ system, state, storedMwh, hydroUsedMwh, mayStart, forecast: forecast.hours, options }),
    futures: (count) => {
      const futures = forecast.futures(countOf(count, MOST_DRAWS));
      return Array.from(futures.probabilities, (probability, future) => ({
        probability,
        hours: structuredClone(futures.weatherOf(future)),
      }));
    },
    band: (coverage) => {
      if (checkedNumber(coverage, 'coverage', 0) > 1) throw new Error(`coverage must be at most 1, not ${coverage}`);
      return structuredClone(boundingPaths(input, { coverage }));
    },
    random: (purpose, count) => forecast.uniforms(`module ${purpose}`, countOf(count, 1e7)),
    newModel: () => new UserModel(input, rule, proofs),
    nearestFeasible: (wanted) => {
      const windows = windowsOf(input, forecast.hours);
      return checkedSchedule(wanted, windows).map((online, unit) =>
        findBreach(windows[unit], online, forecast.firstHour)
          ? bestSchedule(
              windows[unit],
              online.map((isOnline) => (isOnline ? 1 : -1)),
              search,
            )
          : online,
      );
    },
  };
}

/** Code never travels with a study: a worker runs only what its own disk has at that path, with that hash. */
async function importPolicy({ path, sha256 }: ModuleOptions): Promise<PolicyFunction> {
  const bytes = await readFile(path).catch(() => undefined);
  if (!bytes) throw new Error(`there is no file ${path} on the machine that took this day`);
  if (createHash('sha256').update(bytes).digest('hex') !== sha256)
    throw new Error(`${path} is not the file that the study began with`);
  const { default: policy } = (await import(`${pathToFileURL(path).href}?${sha256}`)) as { default?: unknown };
  if (typeof policy !== 'function') throw new Error('its default export must be a function from a day to a plan');
  return policy as PolicyFunction;
}
