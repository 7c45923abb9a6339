import type { PolicyFunction } from './policies/module/types.js';

export type { Conditions } from './grid/conditions.js';
export type { System } from './grid/system.js';
export { InputError } from './input/input-error.js';
export type { MarketEvent, Outcome } from './library/events.js';
export { loadScenario, type Scenario, type ScenarioOptions } from './library/scenario.js';
export { simulate, type RunOptions } from './library/simulate.js';
export { runStudy, type StudyOptions, type StudyResult } from './library/study.js';
export type { Day, Dispatch, Model, Plan, PolicyFunction, Variable } from './policies/module/types.js';
export type { Summary } from './study/summary.js';

/** Gives a policy its types. It returns the function as it is, so a module may as well export that directly. */
export function definePolicy<Options = Readonly<Record<string, unknown>>>(
  policy: PolicyFunction<Options>,
): PolicyFunction<Options> {
  return policy;
}
