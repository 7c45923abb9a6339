import { isKeyed } from '../faults/validate.js';
import { readBundled, type SourceDocument } from '../files/document.js';

export function presets(): Map<string, unknown> {
  return new Map(Object.entries(readBundled('config/policies.yaml') as object));
}

/**
 * The scenario with each preset that it names written out, and with those of the `wanted` names added that it lacks. A name
 * that is no preset stays, for the schema to report.
 */
export function withPresets(document: SourceDocument, wanted: readonly string[]): SourceDocument {
  if (!isKeyed(document.value)) return document;
  const { policies = {} } = document.value;
  const isNames = Array.isArray(policies) && policies.every((name) => typeof name === 'string');
  const named: unknown = isNames ? Object.fromEntries(policies.map((name) => [name, name])) : policies;
  if (!isKeyed(named)) return document;
  const lacking = wanted.filter((name) => !Object.hasOwn(named, name));
  if (lacking.length === 0 && Object.values(named).every((policy) => typeof policy !== 'string')) return document;
  const known = presets();
  const entries = [...Object.entries(named), ...lacking.filter((name) => known.has(name)).map((name) => [name, name])];
  const written = entries.map(([name, policy]) => [name, known.get(policy as string) ?? policy] as const);
  return { ...document, value: { ...document.value, policies: Object.fromEntries(written) as unknown } };
}
