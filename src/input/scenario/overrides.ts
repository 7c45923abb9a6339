import { adoptValue, parseValue, type SourceDocument } from '../files/document.js';
import { formatPath, InputError, type KeyPath } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { LIST_NAMES } from '../system/schema.js';
import { isKeyed } from '../faults/validate.js';

/** What replaces a value of the scenario: `text` as typed on the command line, or a `value`. Neither removes it. */
export interface Override {
  /** Dotted. A step into a list is an entry's id or its position. */
  readonly key: string;
  readonly text?: string;
  readonly value?: unknown;
  /** What the user wrote, for messages. */
  readonly source: string;
}

export function overrideWith(key: string, value: unknown, source: string): Override {
  return { key, source, value: value === undefined ? value : adoptValue(stepsOf(key).at(-1) ?? '', value, source) };
}

function stepsOf(key: string): string[] {
  return key.replace(/\[(\d+)\]/g, '.$1').split('.');
}

export function applyOverride(document: SourceDocument, { key, text, value: given, source }: Override): SourceDocument {
  const steps = stepsOf(key);
  if (steps.some((step) => step === '' || step === '__proto__')) throw new InputError(`${source}: not a valid key`);
  const replacement = text === undefined ? given : parseValue(steps[steps.length - 1], text, source);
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

/** A system that is only named becomes an overlay, and an overlay gains an entry for the id that is to be changed. */
function withOverlay(scenario: unknown, [first, list, id]: readonly (string | undefined)[]): unknown {
  if (first !== 'system' || list === undefined || !isKeyed(scenario)) return scenario;
  const system = typeof scenario.system === 'string' ? { from: scenario.system } : scenario.system;
  if (!isKeyed(system) || !('from' in system)) return scenario;
  const entries: unknown = LIST_NAMES.some((name) => name === list) ? (system[list] ?? []) : undefined;
  if (id === undefined || !Array.isArray(entries) || positionOf(entries, id) >= 0) return { ...scenario, system };
  return { ...scenario, system: { ...system, [list]: [...(entries as unknown[]), { id }] } };
}

const idOf = (entry: unknown): unknown => (entry as { id?: unknown } | null)?.id;

function positionOf(list: readonly unknown[], step: string): number {
  const byId = list.map(idOf).indexOf(step);
  return byId < 0 && /^\d+$/.test(step) && Number(step) < list.length ? Number(step) : byId;
}

function findEntry(list: readonly unknown[], step: string, place: string): number {
  const position = positionOf(list, step);
  if (position >= 0) return position;
  const known = list.map(idOf).filter((id) => typeof id === 'string');
  throw new InputError(`${place} has no entry "${step}"${suggestNearest(step, known)}`);
}
