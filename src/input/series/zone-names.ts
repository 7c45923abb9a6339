import { isTimeZone } from './settings.js';

/** A zone as a file names it. Both parts are names that a `Zone` takes. */
export interface NamedZone {
  readonly label: string;
  /** What the clock shows. */
  readonly clock: string;
  /** Its standard time, which stands in for a scenario's `timeZone`. UTC says nothing of where a system is. */
  readonly home?: string;
  /** For the name of a standard time: the zone whose clock, with its summer time, it is also loosely used for. */
  readonly loosely?: string;
}

/** Standard offset, the names of standard time, of summer time and of whichever prevails, and a zone that has them. */
const ZONES = [
  ['-04:00', 'AST', 'ADT', '', 'America/Halifax'],
  ['-05:00', 'EST', 'EDT', 'ET EPT', 'America/New_York'],
  ['-06:00', 'CST', 'CDT', 'CT CPT', 'America/Chicago'],
  ['-07:00', 'MST', 'MDT', 'MT MPT', 'America/Denver'],
  ['-08:00', 'PST', 'PDT', 'PT PPT', 'America/Los_Angeles'],
  ['-09:00', 'AKST', 'AKDT', '', 'America/Anchorage'],
  ['-10:00', 'HST', '', '', 'Pacific/Honolulu'],
  ['+00:00', 'WET', 'WEST BST', '', 'Europe/London'],
  ['+01:00', 'CET MEZ', 'CEST MESZ', '', 'Europe/Berlin'],
  ['+02:00', 'EET', 'EEST', '', 'Europe/Helsinki'],
  ['+05:30', 'IST', '', '', 'Asia/Kolkata'],
  ['+00:00', '', 'IST', '', 'Europe/Dublin'],
  ['+08:00', 'AWST CST SGT', '', '', 'Asia/Shanghai'],
  ['+09:00', 'JST KST', '', '', 'Asia/Tokyo'],
  ['+09:30', 'ACST', 'ACDT', '', 'Australia/Adelaide'],
  ['+10:00', 'AEST', 'AEDT', '', 'Australia/Sydney'],
  ['+12:00', 'NZST', 'NZDT', '', 'Pacific/Auckland'],
] as const;
const SPELLED =
  /\b(Atlantic|Eastern|Central|Mountain|Pacific)( European)?( Standard| Daylight| Summer| Prevailing)? Time\b/gi;
const MENTION =
  /(?:UTC|GMT) ?[+−-] ?\d\d?(?::?\d\d)?|\b[A-Z][a-z]+\/[A-Z][A-Za-z_/]+|(?<![A-Za-z])[A-Z]{2,4}(?: ?\/ ?[A-Z]{3,4})?(?![A-Za-z])|\b(?:utc|gmt)\b/g;

export function minutesOf(offset: string): number {
  return (offset.startsWith('-') ? -1 : 1) * (60 * Number(offset.slice(1, 3)) + Number(offset.slice(4)));
}

function offsetOf(minutes: number): string {
  const two = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  return `${minutes < 0 ? '-' : '+'}${two(Math.abs(minutes) / 60)}:${two(Math.abs(minutes) % 60)}`;
}

/** Where two places share a name, the one with the scenario's standard offset is meant. */
export function zoneNamed(label: string, standardOffset?: number): NamedZone | undefined {
  const [, utc, sign, hours, minutes = 0] = /^(UTC|GMT)(?: ?([+−-]) ?(\d\d?):?(\d\d)?)?$/i.exec(label) ?? [];
  if (utc && !sign) return { label, clock: 'UTC' };
  if (utc) {
    const clock = offsetOf((sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes)));
    return { label, clock, home: clock };
  }
  if (/^[A-Z][a-z]+\//.test(label)) return isTimeZone(label) ? { label, clock: label, home: label } : undefined;
  const names = label.toUpperCase().split(/ ?\/ ?/);
  const found = ZONES.flatMap(([home, standard, summer, prevailing, zone]): NamedZone[] => {
    const isIn = (list: string): boolean => names.every((name) => list.split(' ').includes(name));
    if (isIn(standard)) return [{ label, home, clock: home, loosely: zone }];
    if (isIn(summer)) return [{ label, home, clock: offsetOf(minutesOf(home) + 60) }];
    return isIn(`${standard} ${summer} ${prevailing}`) ? [{ label, home, clock: zone }] : [];
  });
  return found.find(({ home = '' }) => minutesOf(home) === standardOffset) ?? found.at(0);
}

/** The labels of the zones that a text names. */
export function zonesIn(text: string): string[] {
  const short = text.replace(SPELLED, (name) => name.replace(/(\w)\w* ?/g, '$1').toUpperCase());
  return (short.match(MENTION) ?? []).filter((label) => zoneNamed(label));
}
