import { LIMITS } from './limits.js';
import { TEXT_KEYS, TEXT_LISTS } from './node-value.js';

const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;

/**
 * A quick way through JSON in which nothing needs its spelling or its place: no fault, no limit passed, no repeated
 * or special key, and no number that stands for text. Undefined for any other file.
 */
export function readQuickJson(text: string): unknown {
  let [values, keys] = [0, 0];
  const isPlain = (value: unknown, key: string, depth: number, isText: boolean): boolean => {
    if (++values > LIMITS.documentValues || depth >= LIMITS.nesting || key === '__proto__' || key === '<<')
      return false;
    if (typeof value !== 'object' || value === null) return !isText || typeof value === 'string';
    const holdsTexts = TEXT_LISTS.has(key);
    if (Array.isArray(value)) return value.every((item) => isPlain(item, '', depth + 1, holdsTexts));
    const entries = Object.entries(value);
    keys += entries.length;
    return entries.every(([name, item]) => isPlain(item, name, depth + 1, holdsTexts || TEXT_KEYS.has(name)));
  };
  try {
    const value: unknown = JSON.parse(text);
    if (!isPlain(value, '', 0, true)) return undefined;
    for (const [, colon] of text.matchAll(STRINGS)) if (colon) keys -= 1;
    return keys === 0 ? value : undefined;
  } catch {
    return undefined;
  }
}
