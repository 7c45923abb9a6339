import * as z from 'zod';
import { Faults, formatPath, type KeyPath, type Locate } from './input-error.js';
import { suggestNearest } from './suggest.js';

/** A map that refuses unknown keys. Its error carries the known ones, from which the nearest is suggested. */
export function strictMap<Shape extends z.ZodRawShape>(
  shape: Shape,
  alsoSuggested: readonly string[] = [],
): z.ZodObject<Shape, z.core.$strict> {
  const known = [...Object.keys(shape), ...alsoSuggested].join();
  return z.strictObject(shape, { error: (issue) => (issue.code === 'unrecognized_keys' ? known : undefined) });
}

export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, locate: Locate): z.output<Schema> {
  const faults = new Faults(locate);
  const { data } = inspect(schema, value, (path, cause) => faults.add(path, cause));
  faults.throwIfAny();
  return data as z.output<Schema>;
}

const REPAIR_ROUNDS = 6;

/**
 * Reports the value's faults, and returns it with each faulty key left out or given its stand-in, so that the checks
 * that come after can report theirs too. Undefined if that cannot be done, or would lose one of the `vital` keys.
 */
export function salvage<Schema extends z.ZodType>(
  schema: Schema,
  given: unknown,
  faults: Faults,
  standIns: ReadonlyMap<string, unknown>,
  vital: readonly string[],
): z.output<Schema> | undefined {
  let value = given;
  for (let round = 0; round < REPAIR_ROUNDS; round++) {
    const repairs: { path: KeyPath; isUnknown: boolean }[] = [];
    const { success, data } = inspect(schema, value, (path, cause, isUnknown = false) => {
      if (round === 0) faults.add(path, cause);
      repairs.push({ path: namedPart(path), isUnknown });
    });
    if (success) return data;
    value = structuredClone(value);
    for (const { path, isUnknown } of repairs) {
      if (path.length === 0 || vital.includes(formatPath(path))) return undefined;
      const key = String(path.at(-1));
      const parent = path.slice(0, -1).reduce((map, step) => (map as Record<string, unknown>)?.[step], value);
      if (!isKeyed(parent)) continue;
      // A key that is missing and has no stand-in takes its map with it.
      if (standIns.has(key) && !isUnknown) parent[key] = standIns.get(key);
      else if (Object.hasOwn(parent, key)) delete parent[key];
      else if (path.length > 1) repairs.push({ path: namedPart(path.slice(0, -1)), isUnknown: false });
      faults.markReplaced(path);
    }
  }
  return undefined;
}

/** A faulty entry takes its list with it. */
function namedPart(path: KeyPath): KeyPath {
  return path.slice(0, path.findLastIndex((step) => typeof step === 'string') + 1);
}

export function isKeyed(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

type OnFault = (path: KeyPath, cause: string, isUnknownKey?: boolean) => void;

function inspect<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  onFault: OnFault,
): z.ZodSafeParseResult<z.output<Schema>> {
  const result = schema.safeParse(value, { error: describeIssue });
  for (const issue of result.error?.issues ?? []) report(issue, [], onFault);
  return result;
}

function report(issue: z.core.$ZodIssue, above: KeyPath, onFault: OnFault): void {
  const path = [...above, ...(issue.path as KeyPath)];
  if (issue.code === 'unrecognized_keys') {
    for (const key of issue.keys) {
      onFault([...path, key], `unknown key "${key}"${suggestNearest(key, issue.message.split(','))}`, true);
    }
    return;
  }
  // Of a union's forms, the one that the user meant is of the right type and has the fewest faults.
  const forms = issue.code === 'invalid_union' ? issue.errors : [];
  const isOtherForm = (inner: z.core.$ZodIssue): boolean =>
    inner.path.length === 0 && (inner.code === 'invalid_type' || inner.code === 'invalid_value');
  const [meant] = forms.filter((issues) => !issues.some(isOtherForm)).sort((left, right) => left.length - right.length);
  if (meant) for (const inner of meant) report(inner, path, onFault);
  else onFault(path, issue.message);
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of keys and values',
  record: 'a map of keys and values',
};

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'this key is required';
  const found = describeValue(issue.input);
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${found}`;
    case 'invalid_value':
      return `must be ${issue.values.join(' or ')}, not ${found}`;
    case 'too_small':
      if (issue.origin === 'string') return 'must not be empty';
      if (issue.origin === 'array') return describeLength(issue.exact ? 'exactly' : 'at least', issue.minimum);
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, not ${found}`;
    case 'too_big':
      if (issue.origin === 'array') return describeLength(issue.exact ? 'exactly' : 'at most', issue.maximum);
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, not ${found}`;
    default:
      return undefined;
  }
}

function describeLength(relation: string, length: number | bigint): string {
  return `must have ${relation} ${length} ${length === 1 ? 'entry' : 'entries'}`;
}

export function describeValue(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : 'a map';
}
