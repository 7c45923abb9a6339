import { times } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { ProfileShape } from '../../grid/series.js';
import { readBundled } from '../files/document.js';
import type { Faults, KeyPath } from '../faults/input-error.js';
import { profilesSchema, type ProfileSpec } from './schema.js';

/** Assumed: the same clear day all year, at a capacity factor of 25%. */
const SOLAR = { hourlyPercent: [0, 0, 0, 0, 0, 0, 10, 30, 48, 62, 72, 78, 78, 72, 62, 48, 30, 10, 0, 0, 0, 0, 0, 0] };
let rts: unknown;

/** Those that every system can name, unless it has its own of that name. Each is read when it is first wanted. */
const BUNDLED = {
  rts: (): unknown =>
    (rts ??= (readBundled('scenarios/systems/rts24.yaml') as { profiles: { load: unknown } }).profiles.load),
  solar: (): unknown => SOLAR,
};

export function readProfiles(
  own: Record<string, ProfileSpec> | undefined,
  faults: Faults,
): Map<string, () => ProfileShape> {
  const profiles = new Map<string, () => ProfileShape>();
  for (const [name, written] of Object.entries(BUNDLED)) {
    let shape: ProfileShape | undefined;
    profiles.set(name, () => (shape ??= readProfile(profilesSchema.parse({ [name]: written() })[name], [], faults)));
  }
  for (const [name, spec] of Object.entries(own ?? {})) {
    const shape = readProfile(spec, ['profiles', name], faults);
    profiles.set(name, () => shape);
  }
  return profiles;
}

function readProfile(
  { weeklyPercent, dailyPercent, hourlyPercent, seasons }: ProfileSpec,
  path: KeyPath,
  faults: Faults,
): ProfileShape {
  if (seasons && hourlyPercent) faults.add([...path, 'hourlyPercent'], 'give hourlyPercent or seasons, not both');
  const shares = (percents: number[] | undefined, count: number): number[] =>
    times(count, (index) => (percents?.[index] ?? 100) / 100);
  const weeks = shares(weeklyPercent, 52).map((share, index) => {
    const week = index + 1;
    const covering = seasons?.filter(({ weeks }) => weeks.some(([first, last]) => first <= week && week <= last));
    if (covering && covering.length !== 1) {
      faults.add([...path, 'seasons'], `week ${week} is in ${covering.length} seasons, and must be in one`);
    }
    return {
      share,
      weekdayHourShares: shares(covering?.[0]?.weekdayPercent ?? hourlyPercent, HOURS_PER_DAY),
      weekendHourShares: shares(covering?.[0]?.weekendPercent ?? hourlyPercent, HOURS_PER_DAY),
    };
  });
  return { kind: 'profile', weeks, dayShares: shares(dailyPercent, 7) };
}
