import { commitDeterministic } from './deterministic.js';
import type { Policy } from './policy.js';
import type { ReserveRule } from './reserve-rule.js';

/** A policy as a scenario describes it. */
export interface PolicySpec {
  readonly kind: 'deterministic' | 'perfect-foresight';
  readonly reserve: ReserveRule;
}

export function createPolicy({ kind, reserve }: PolicySpec): Policy {
  return { foresight: kind === 'perfect-foresight', commit: (input) => commitDeterministic(reserve, input) };
}

/** Whether the policy asks a forecast for more than its central path. */
export function usesFutures({ kind, reserve }: PolicySpec): boolean {
  return kind !== 'perfect-foresight' && (kind !== 'deterministic' || reserve.quantile !== undefined);
}
