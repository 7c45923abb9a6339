import type { Unit, UnitState } from '../../grid/system.js';
import type { Checker } from './checker.js';

export interface UnitInterval {
  readonly available: boolean;
  readonly online: boolean;
  readonly mw: number;
  readonly scheduled: boolean;
  /** Whether it has been out at any time today. */
  readonly disturbed: boolean;
}

export function checkUnit(
  check: Checker,
  unit: Unit,
  before: UnitState | undefined,
  now: UnitInterval,
  hours: number,
): void {
  const name = `unit ${unit.id}`;
  check.within('limit', `output of ${name}`, now.mw, now.online ? unit.minMw : 0, now.online ? unit.maxMw : 0);
  if (!now.available) return check.holds('commitment', !now.online, `${name} is online during an outage`);

  const isResting = before?.online === false && before.hours < unit.minDownHours - 1e-6;
  if (unit.mustRun) {
    check.holds('commitment', now.online || isResting, `${name} must run, but is offline`);
  } else if (!unit.fast) {
    const keepsSchedule = now.online === now.scheduled || (now.disturbed && !now.online);
    check.holds('commitment', keepsSchedule, `${name} is not fast, but left its schedule`);
  }

  // In a short interval, what is left of an hour's limit when the rest of the hour's ramp is taken off.
  const edgeMw = (hourlyMw: number, rampMw: number): number =>
    hours < 1 && hours * rampMw < hourlyMw
      ? Math.max(unit.minMw, hours * rampMw, hourlyMw - rampMw + hours * rampMw)
      : hourlyMw;
  if (before?.online && now.online) {
    check.within(
      'ramp',
      `ramp of ${name}`,
      now.mw - before.mw,
      -hours * unit.rampDownMwPerHour,
      hours * unit.rampUpMwPerHour,
    );
  } else if (before?.online) {
    check.within('ramp', `last output of ${name}`, before.mw, 0, edgeMw(unit.shutdownMw, unit.rampDownMwPerHour));
    check.within('minimum time', `time online of ${name}`, before.hours, unit.minUpHours, Infinity);
  } else if (before && now.online) {
    check.within('ramp', `first output of ${name}`, now.mw, 0, edgeMw(unit.startupMw, unit.rampUpMwPerHour));
    check.within('minimum time', `time offline of ${name}`, before.hours, unit.minDownHours, Infinity);
  }
}
