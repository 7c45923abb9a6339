import { sumOf } from '../../grid/arrays.js';
import type { EnsembleMember } from '../../grid/series.js';
import type { System } from '../../grid/system.js';
import type { KeyPath } from '../faults/input-error.js';
import { upToMw, type SeriesReader } from '../series/reader.js';
import { suggestNearest } from '../faults/suggest.js';
import type { UncertaintySpec } from './schema.js';

type Members = Extract<UncertaintySpec['ensemble'], unknown[]>;

const PATH = ['uncertainty', 'ensemble'];
/** Enough for three times 0.333. */
const ROUNDING = 0.005;

export function readEnsemble(
  given: UncertaintySpec['ensemble'],
  system: System,
  reader: SeriesReader,
): EnsembleMember[] | undefined {
  if (!given) return undefined;
  const members = Array.isArray(given) ? given : membersInFile(given, reader);
  const pathOf = (member: number, id: string): KeyPath =>
    Array.isArray(given) ? [...PATH, member, 'wind', id] : [...PATH, 'file'];
  const whole = sumOf(members, ({ probability }) => probability);
  if (members.length > 0 && Math.abs(whole - 1) > ROUNDING) {
    reader.faults.add(PATH, `the probabilities add up to ${Number(whole.toPrecision(6))}, not 1`);
  }
  const ids = system.wind.map(({ id }) => id);
  return members.map(({ probability, wind }, member) => {
    for (const id of Object.keys(wind).filter((name) => !ids.includes(name))) {
      reader.faults.add(pathOf(member, id), `there is no wind farm "${id}"${suggestNearest(id, ids)}`);
    }
    const windMw = system.wind.map(({ id, capacityMw }) =>
      Object.hasOwn(wind, id) ? reader.read(wind[id], pathOf(member, id), upToMw(capacityMw)) : undefined,
    );
    return { probability: probability / whole, windMw };
  });
}

/** Equally likely members, from columns named FARM/MEMBER. */
function membersInFile(
  given: Exclude<UncertaintySpec['ensemble'], Members | undefined>,
  reader: SeriesReader,
): Members {
  const { file } = given;
  const names = reader.open(given, [...PATH, 'file'])?.seriesNames;
  const columns = names ?? [];
  if (names && columns.length === 0) reader.faults.add([...PATH, 'file'], `${file} has no columns named FARM/MEMBER`);
  const members = new Map<string, Members[number]['wind']>();
  for (const column of columns) {
    const [, farm, member] = /^(.+)\/([^/]+)$/.exec(column) ?? [];
    if (member) members.set(member, { ...members.get(member), [farm]: { ...given, column } });
    else reader.faults.add([...PATH, 'file'], `column "${column}" of ${file} must be named FARM/MEMBER`);
  }
  return [...members.values()].map((wind) => ({ probability: 1 / members.size, wind }));
}
