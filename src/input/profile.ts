import { times } from '../grid/arrays.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { ProfileShape } from '../grid/series.js';
import type { Faults, KeyPath } from './input-error.js';
import type { ProfileSpec } from './system-schema.js';

export function readProfile(
  { weeklyPercent, dailyPercent, seasons }: ProfileSpec,
  path: KeyPath,
  faults: Faults,
): ProfileShape {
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
      weekdayHourShares: shares(covering?.[0]?.weekdayPercent, HOURS_PER_DAY),
      weekendHourShares: shares(covering?.[0]?.weekendPercent, HOURS_PER_DAY),
    };
  });
  return { kind: 'profile', weeks, dayShares: shares(dailyPercent, 7) };
}
