import type { Faults, KeyPath } from '../faults/input-error.js';
import { suggestNearest } from '../faults/suggest.js';
import { presets } from './presets.js';
import { policySchema, type WrittenPolicy, type WrittenSingle } from './schema.js';

/** docs/reference/policies/best-of.md says why these. */
const USUAL_CANDIDATES = ['largestUnitBand', 'hybrid', 'correlated', 'peak20'];

/** A best-of's candidates, each with the place where it is written. A name is that of one of `policies`, or of a preset. */
export function findCandidates(
  policies: Readonly<Record<string, WrittenPolicy>>,
  { candidates }: Extract<WrittenPolicy, { kind: 'best-of' }>,
  at: KeyPath,
  faults: Faults,
): { written: WrittenSingle; at: KeyPath }[] {
  return (candidates ?? USUAL_CANDIDATES).flatMap((given, position) => {
    const place = candidates ? [...at, 'candidates', position] : at;
    const isOwn = candidates && typeof given === 'string' && Object.hasOwn(policies, given);
    const written =
      typeof given !== 'string' ? given : isOwn ? policies[given] : policySchema.safeParse(presets().get(given)).data;
    const refuse = (cause: string): [] => (faults.add(place, cause), []);
    if (!written) {
      const name = given as string;
      return refuse(
        `there is no policy or preset "${name}"${suggestNearest(name, [...Object.keys(policies), ...presets().keys()])}`,
      );
    }
    if (written.kind === 'best-of') return refuse('a candidate cannot be a best-of itself');
    if (written.kind === 'perfect-foresight')
      return refuse('perfect foresight sees what will happen, so it cannot be a candidate');
    return [{ written, at: isOwn ? ['policies', given] : place }];
  });
}
