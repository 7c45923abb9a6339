import { filter, map, type Observable } from 'rxjs';
import { noReserve } from '../formulation/reserves/reserve.js';
import { InputError } from '../input/faults/input-error.js';
import { suggestNearest } from '../input/faults/suggest.js';
import { commitOwn } from '../policies/interface/commit.js';
import type { PolicyFunction } from '../policies/interface/types.js';
import type { Policy } from '../policies/policy.js';
import { runEvents } from '../simulation/run.js';
import { publish, type MarketEvent } from './events.js';
import { scenarioOf, type ScenarioHandle } from './scenario.js';

export interface RunOptions {
  /** One of the scenario's by name, or your own. By default, the scenario's first. */
  readonly policy?: string | PolicyFunction;
  /** Counted from 1, the default. */
  readonly replication?: number;
}

/**
 * One run's events, on this thread, without those of the warm-up. Each subscription simulates afresh, and
 * unsubscribing stops it. A failed audit ends the stream with an error.
 */
export function simulate(
  handle: ScenarioHandle,
  { policy = handle.policies[0], replication = 1 }: RunOptions = {},
): Observable<MarketEvent> {
  const scenario = scenarioOf(handle);
  if (!Number.isInteger(replication) || replication < 1)
    throw new InputError(`replication must be a whole number from 1, not ${replication}`);
  if (typeof policy !== 'function' && !scenario.policies.has(policy))
    throw new InputError(`there is no policy "${policy}"${suggestNearest(policy, handle.policies)}`);
  return runEvents(scenario, { policy: typeof policy === 'string' ? policy : ownPolicy(policy), replication }).pipe(
    filter(({ clockHour }) => clockHour >= scenario.startHour),
    map(publish),
  );
}

function ownPolicy(policy: PolicyFunction): Policy {
  return {
    foresight: false,
    reserveFor: (_, forecast) => noReserve(forecast.hours),
    commit: (input) => commitOwn(policy, input, noReserve(input.forecast.hours), {}),
  };
}
