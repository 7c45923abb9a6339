import type { System, UnitState } from '../../grid/system.js';
import type { Replanned } from '../events.js';
import type { Checker } from './checker.js';

/**
 * A re-plan calls no slow unit at less than its notice, and one for reliability takes no hour away. `before` is by unit
 * and hour from the re-plan on.
 */
export function checkReplan(
  check: Checker,
  system: System,
  event: Replanned,
  before: readonly (readonly boolean[])[],
  past: readonly (UnitState | undefined)[],
  keepsHours: (unit: number) => boolean,
): void {
  system.units.forEach((unit, index) => {
    if (unit.fast || unit.mustRun) return;
    const noticeHours = unit.noticeHours ?? Math.min(8, Math.floor((unit.minDownHours + 1) / 2));
    let wasOnline = past[index]?.online ?? false;
    let mustKeep = keepsHours(index);
    event.online[index].forEach((online, lead) => {
      mustKeep &&= event.forecast[lead].unitAvailable[index];
      if (online && !wasOnline && !before[index][lead] && !(lead >= noticeHours))
        check.holds('notice', false, `unit ${unit.id} is called at ${lead} h of notice, but needs ${noticeHours}`);
      if (mustKeep && before[index][lead] && !online)
        check.holds('commitment', false, `a re-plan for reliability takes unit ${unit.id} offline ${lead} h later`);
      wasOnline = online;
    });
  });
}
