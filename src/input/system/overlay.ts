import { Faults, type KeyPath } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { isKeyed, validate } from '../faults/validate.js';
import { adjustmentsSchema, LIST_NAMES, type SystemSource } from './schema.js';
import { withAdjustments } from './adjustments.js';

/** An entry of a list, and where each of its fields was written. */
interface Entry {
  readonly fields: Record<string, unknown>;
  readonly locate: (path: KeyPath) => string;
  readonly changedAt: Map<unknown, number>;
}

/** A field that is set clears those that say the same in another way, or that only made sense beside its old value. */
const REPLACES: Readonly<Record<string, readonly string[]>> = {
  marginalCost: ['costCurve'],
  costCurve: ['marginalCost', 'noLoadCost'],
  heatRate: ['heatCurve'],
  heatCurve: ['heatRate'],
  startCost: ['startCosts'],
  startCosts: ['startCost'],
  forecastMw: ['forecastSpeedMs'],
  forecastSpeedMs: ['forecastMw'],
  actualMw: ['actualSpeedMs'],
  actualSpeedMs: ['actualMw'],
  limitMw: ['emergencyLimitMw'],
};

const BURN_KEYS = ['includedFuelPrice', 'heatRate', 'heatCurve', 'startFuelMmbtu', 'co2TonnesPerMmbtu'];

/** The `base`, if there is one, with the overlay's entries merged in by id, and then its adjustments made. */
export function applyOverlay(base: SystemSource | undefined, overlay: SystemSource): SystemSource {
  const own = { ...(overlay.value as Record<string, unknown>) };
  const keys = Object.keys(adjustmentsSchema.shape);
  const adjustments = validate(
    adjustmentsSchema,
    Object.fromEntries(keys.map((key) => [key, own[key]])),
    overlay.locate,
  );
  for (const key of ['from', ...keys]) delete own[key];
  const merged = base ? merge(base, { ...overlay, value: own }) : { ...overlay, value: own };
  return withAdjustments(merged, adjustments, overlay.locate);
}

function merge(base: SystemSource, overlay: SystemSource): SystemSource {
  const [old, own] = [base, overlay].map(({ value }) => value as Record<string, unknown>);
  const faults = new Faults(overlay.locate);
  const lists = new Map<unknown, Entry[]>();
  const value = { ...old, ...own };
  for (const name of LIST_NAMES) {
    const [entries, changes] = [old[name] ?? [], own[name]];
    // What is no list of maps is left for the schema to refuse.
    if (!Array.isArray(changes) || !changes.every(isKeyed)) continue;
    if (!Array.isArray(entries) || !entries.every(isKeyed)) return base;
    const list = mergeList(name, entries, changes, base, faults);
    lists.set(name, list);
    value[name] = list.map(({ fields }) => fields);
  }
  faults.throwIfAny();
  if (isKeyed(old.profiles) && isKeyed(own.profiles)) value.profiles = { ...old.profiles, ...own.profiles };

  const locate = (path: KeyPath): string => {
    const [name, index, ...rest] = path;
    const entry = lists.get(name)?.[Number(index)];
    const changedAt = entry?.changedAt.get(rest[0]);
    if (entry) return changedAt === undefined ? entry.locate(rest) : overlay.locate([name, changedAt, ...rest]);
    const isOwn = name === 'profiles' ? isKeyed(own.profiles) && index in own.profiles : name in own;
    return (isOwn ? overlay : base).locate(path);
  };
  return { value, locate };
}

function mergeList(
  name: string,
  old: readonly Record<string, unknown>[],
  changes: readonly Record<string, unknown>[],
  base: SystemSource,
  faults: Faults,
): Entry[] {
  const entries = new Set<Entry>(
    old.map((fields, index) => ({
      fields: { ...fields },
      locate: (rest) => base.locate([name, index, ...rest]),
      changedAt: new Map(),
    })),
  );
  const byId = new Map([...entries].map((entry) => [entry.fields.id, entry]));
  const seen = new Set<unknown>();
  changes.forEach(({ id, remove, ...fields }, index) => {
    const pattern = typeof id === 'string' && id.includes('*') && !byId.has(id) ? id : undefined;
    const targets = pattern
      ? [...entries].filter((entry) => matches(pattern, String(entry.fields.id)))
      : [byId.get(id) ?? []].flat();
    if (remove !== undefined && typeof remove !== 'boolean')
      faults.add([name, index, 'remove'], 'must be true or false');
    if (id !== undefined && !pattern && seen.has(id))
      faults.add([name, index, 'id'], `duplicate id ${JSON.stringify(id)}`);
    if (!remove) seen.add(id);
    if (targets.length === 0 && (pattern || remove)) {
      const ids = [...byId.keys()].map(String);
      faults.add(
        [name, index, 'id'],
        `nothing in ${name} matches ${JSON.stringify(id)}${suggestNearest(String(id), ids)}`,
      );
    } else if (targets.length === 0) {
      const hint = (): string =>
        typeof id === 'string' && old.length > 0 ? ` (new, as "${id}" is not in the base)` : '';
      entries.add({
        fields: { id, ...fields },
        locate: (rest) => faults.locate([name, index, ...rest]) + hint(),
        changedAt: new Map(),
      });
    }
    for (const target of targets) {
      if (remove) {
        entries.delete(target);
        byId.delete(target.fields.id);
      }
      // A unit whose costs include its fuel keeps them with another fuel, of which nothing says how much it burns.
      if ('includedFuelPrice' in target.fields && 'fuel' in fields && fields.fuel !== target.fields.fuel)
        for (const key of BURN_KEYS) delete target.fields[key];
      for (const key of Object.keys(fields))
        for (const other of Object.hasOwn(REPLACES, key) && fields[key] !== null ? REPLACES[key] : [])
          delete target.fields[other];
      for (const [key, value] of Object.entries(fields)) {
        if (value === null) delete target.fields[key];
        else target.fields[key] = value;
        target.changedAt.set(key, index);
      }
    }
  });
  return [...entries];
}

/** `*` stands for any text. A regular expression could take exponential time. */
export function matches(pattern: string, id: string): boolean {
  const [first, ...middle] = pattern.split('*');
  const last = middle.pop() ?? '';
  let position = first.length;
  for (const part of middle) {
    position = id.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return id.startsWith(first) && id.endsWith(last) && position <= id.length - last.length;
}
