import { defer, filter, map, tap, type Observable } from 'rxjs';
import { noReserve } from '../formulation/reserve.js';
import { InputError } from '../input/input-error.js';
import { suggestNearest } from '../input/suggest.js';
import { createPolicy } from '../policies/catalogue.js';
import { commitWith } from '../policies/module/module.js';
import type { PolicyFunction } from '../policies/module/types.js';
import type { Policy } from '../policies/policy.js';
import { Audit } from '../simulation/audit/audit.js';
import type { Scenario as FullScenario } from '../simulation/scenario.js';
import { simulate as simulateRun } from '../simulation/simulate.js';
import { windFactorFor, withWindFactor } from '../simulation/wind-share.js';
import { describeViolation } from '../study/advance-run.js';
import { toMarketEvent, type MarketEvent } from './events.js';
import { contentOf, type Scenario } from './scenario.js';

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
  scenario: Scenario,
  { policy = scenario.policies[0], replication = 1 }: RunOptions = {},
): Observable<MarketEvent> {
  const given = contentOf(scenario);
  if (!Number.isInteger(replication) || replication < 1)
    throw new InputError(`replication must be a whole number from 1, not ${replication}`);
  const chosen = policyOf(given, policy);
  return defer(() => {
    const { windShare } = given;
    const scaled =
      windShare === undefined ? given : withWindFactor(given, windFactorFor(given, replication, windShare));
    const audit = new Audit(scaled.system, scaled.market);
    return simulateRun(scaled, chosen, replication).pipe(
      tap((event) => {
        const [first] = audit.see(event).violations;
        if (first) throw new Error(describeViolation(first));
      }),
      filter(({ clockHour }) => clockHour >= scaled.startHour),
      map(toMarketEvent),
    );
  });
}

function policyOf({ policies }: FullScenario, policy: string | PolicyFunction): Policy {
  if (typeof policy === 'function') {
    return {
      foresight: false,
      reserveFor: (_, forecast) => noReserve(forecast.hours),
      commit: (input) => commitWith(policy, input, noReserve(input.forecast.hours), {}),
    };
  }
  const spec = policies.get(policy);
  if (!spec) throw new InputError(`there is no policy "${policy}"${suggestNearest(policy, policies.keys())}`);
  return createPolicy(spec);
}
