import { z } from 'zod';
import { Faults, type KeyPath, type Locate } from './input-error.js';
import { suggestNearest } from './suggest.js';

/** A map that refuses unknown keys. Its error carries the known ones, from which the nearest is suggested. */
export function strictMap<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join();
  return z.strictObject(shape, { error: (issue) => (issue.code === 'unrecognized_keys' ? known : undefined) });
}

export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, locate: Locate): z.output<Schema> {
  const result = schema.safeParse(value, { error: describeIssue });
  const faults = new Faults(locate);
  for (const issue of result.error?.issues ?? []) report(issue, [], faults);
  faults.throwIfAny();
  return result.data as z.output<Schema>;
}

function report(issue: z.core.$ZodIssue, above: KeyPath, faults: Faults): void {
  const path = [...above, ...(issue.path as KeyPath)];
  if (issue.code === 'unrecognized_keys') {
    for (const key of issue.keys) {
      faults.add([...path, key], `unknown key "${key}"${suggestNearest(key, issue.message.split(','))}`);
    }
    return;
  }
  // Of a union's forms, the one that the user meant is of the right type and has the fewest faults.
  const forms = issue.code === 'invalid_union' ? issue.errors : [];
  const [meant] = forms
    .filter((issues) => !issues.some((inner) => inner.code === 'invalid_type' && inner.path.length === 0))
    .sort((left, right) => left.length - right.length);
  if (meant) for (const inner of meant) report(inner, path, faults);
  else faults.add(path, issue.message);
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
