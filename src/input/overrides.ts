import { parseValue, type SourceDocument } from './document.js';
import { formatPath, InputError, type KeyPath } from './input-error.js';
import { suggestNearest } from './suggest.js';
import { isPlainMap } from './validate.js';

/** A value from the command line that replaces one in the scenario. */
export interface Override {
  /** Dotted. A step into a list is an entry's id or its position. */
  readonly key: string;
  /** Undefined removes the value. */
  readonly text: string | undefined;
  /** What the user typed, for messages. */
  readonly source: string;
}

export function applyOverrides(document: SourceDocument, overrides: readonly Override[]): SourceDocument {
  return overrides.reduce(applyOverride, document);
}

function applyOverride(document: SourceDocument, { key, text, source }: Override): SourceDocument {
  const steps = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (steps.some((step) => step === '' || step === '__proto__')) throw new InputError(`${source}: not a valid key`);
  const replacement = text === undefined ? undefined : parseValue(steps[steps.length - 1], text, source);
  const path: (string | number)[] = [];
  let firstNewDepth = steps.length;

  // Copies on the way down, since YAML aliases may share the parts that are changed.
  const replace = (parent: unknown, depth: number): unknown => {
    if (depth === steps.length) return replacement;
    const step = steps[depth];
    if (Array.isArray(parent)) {
      const index = findEntry(parent, step, `${source}: ${formatPath(path)}`);
      path.push(index);
      return (parent as unknown[]).with(index, replace(parent[index], depth + 1));
    }
    if (parent !== undefined && typeof parent !== 'object') {
      throw new InputError(`${source}: ${formatPath(path) || document.file} is a single value, with no keys to set`);
    }
    const map = { ...parent } as Record<string, unknown>;
    if (!Object.hasOwn(map, step)) firstNewDepth = Math.min(firstNewDepth, depth + 1);
    path.push(step);
    return { ...map, [step]: replace(Object.hasOwn(map, step) ? map[step] : undefined, depth + 1) };
  };

  const value = replace(withOverlay(document.value, steps), 0);
  const isOverridden = (other: KeyPath): boolean => path.slice(0, firstNewDepth).every((step, i) => step === other[i]);
  return {
    ...document,
    value,
    locate: (other) =>
      isOverridden(other) ? `${document.file}, ${source}: ${formatPath(other)}` : document.locate(other),
  };
}

/** `system.loadScale=1.1` on a system that is only named makes an overlay of it. */
function withOverlay(scenario: unknown, [first, ...rest]: readonly string[]): unknown {
  const isNamed = first === 'system' && rest.length > 0 && isPlainMap(scenario) && typeof scenario.system === 'string';
  return isNamed ? { ...scenario, system: { from: scenario.system } } : scenario;
}

function findEntry(list: readonly unknown[], step: string, place: string): number {
  const ids = list.map((entry) => (entry as { id?: unknown } | null)?.id);
  if (ids.includes(step)) return ids.indexOf(step);
  if (/^\d+$/.test(step) && Number(step) < list.length) return Number(step);
  const known = ids.filter((id) => typeof id === 'string');
  throw new InputError(`${place} has no entry "${step}"${suggestNearest(step, known)}`);
}
