import { formatDate } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import type { Override } from '../input/overrides.js';
import { findScenarioFile, loadScenario as readScenario } from '../input/scenario.js';
import type { Scenario as FullScenario } from '../simulation/scenario.js';

/** A scenario that has been read and checked. */
export interface Scenario {
  readonly name: string;
  /** Such as `2020-01-31`. */
  readonly start: string;
  readonly days: number;
  readonly system: System;
  /** Their names. */
  readonly policies: readonly string[];
  readonly warnings: readonly string[];
}

export interface ScenarioOptions {
  /** Values that replace the file's, by dotted key, as `--set` does: `{ days: 7, 'solver.gap': 0.001 }`. */
  readonly set?: Readonly<Record<string, unknown>>;
}

const contents = new WeakMap<Scenario, FullScenario>();

/** Reads a scenario file, or a bundled one by name. Throws an `InputError` that lists all that is wrong. */
export function loadScenario(file: string, options: ScenarioOptions = {}): Scenario {
  const full = readScenario(findScenarioFile(file), overridesFrom(options));
  const { name, days, system, warnings } = full;
  const scenario = Object.freeze({
    name,
    start: formatDate(full.startHour),
    days,
    system,
    policies: [...full.policies.keys()],
    warnings,
  });
  contents.set(scenario, full);
  return scenario;
}

export function contentOf(scenario: Scenario): FullScenario {
  const full = contents.get(scenario);
  if (!full) throw new TypeError('a scenario must come from loadScenario; to change one, load it with the option set');
  return full;
}

export function overridesFrom({ set = {} }: ScenarioOptions): Override[] {
  return Object.entries(set).map(([key, value]) => ({ key, text: JSON.stringify(value), source: `set ${key}` }));
}
