import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 100;

/** The end of a message about an unknown name: `; did you mean "maxMw"?`. */
export function suggestNearest(name: string, known: Iterable<string>): string {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  const remoteness = (candidate: string): number => {
    const lower = candidate.toLowerCase();
    // A name cut short, such as `ramp`, is nearer to its full form than its length suggests.
    const isPart = Math.min(typed.length, lower.length) >= 3 && (lower.includes(typed) || typed.includes(lower));
    return distance(typed, lower) / (isPart ? 8 : 1);
  };
  let [nearest, least] = [undefined as string | undefined, Infinity];
  for (const candidate of known)
    if (remoteness(candidate) < least) [nearest, least] = [candidate, remoteness(candidate)];
  return nearest === undefined ? '' : `; did you mean ${JSON.stringify(nearest)}?`;
}
