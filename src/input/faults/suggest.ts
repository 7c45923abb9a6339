import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 100;

/** The end of a message about an unknown name: `; did you mean "maxMw"?`. Empty if none is close. */
export function suggestNearest(name: string, known: Iterable<string>): string {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  const remoteness = (candidate: string): number => {
    const lower = candidate.toLowerCase();
    const edits = distance(typed, lower);
    // A name cut short, such as `ramp`, is nearer to its full form than its length suggests.
    if (Math.min(typed.length, lower.length) >= 3 && (lower.includes(typed) || typed.includes(lower))) return edits / 8;
    const isClose =
      edits <= 0.4 * Math.max(typed.length, lower.length) ||
      Number(typed) === Number(lower) ||
      (edits <= 2 && letters(typed) === letters(lower));
    return isClose ? edits : Infinity;
  };
  let [nearest, least] = [undefined as string | undefined, Infinity];
  for (const candidate of known)
    if (remoteness(candidate) < least) [nearest, least] = [candidate, remoteness(candidate)];
  return nearest === undefined ? '' : `; did you mean ${JSON.stringify(nearest)}?`;
}
