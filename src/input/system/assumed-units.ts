import { readBundled } from '../files/document.js';
import type { InlineUnit } from './schema.js';

export type UnitClass = Required<
  Pick<InlineUnit, 'minUpHours' | 'minDownHours' | 'fast' | 'forcedOutageRate' | 'repairHours'>
> &
  Record<'minShare' | 'rampShare' | 'startCost', number> & { upToMw?: number };

/** The names of MATPOWER's `genfuel`, the codes in PGLib's comments, and PyPSA's usual carriers. */
const FUELS = {
  coal: /^((hard|brown|waste)?[ _-]?coal|lignite|cow|ant|bit|lig|sub|wc)$/i,
  gas: /^(ng|(natural[ _-]?|bio)?gas|lng|og|lfg|ccgt|ocgt)$/i,
  oil: /^(oil|dfo|rfo|pel|jetfuel|kerosene|diesel)$/i,
  nuclear: /^(nuclear|nuc)$/i,
  hydro: /^((storage )?hydro|hydrops|wat|hyc|ror|run[ _-]of[ _-]river)$/i,
  wind: /wind|^wnd$/i,
  solar: /solar|^(sun|pv)$/i,
};

export function knownFuelOf(name = ''): string | undefined {
  return Object.entries(FUELS).find(([, names]) => names.test(name))?.[0];
}

type Classes = Record<string, UnitClass[] | undefined> & { unknown: UnitClass[] };
let classes: Classes | undefined;

/** What is usual for a unit of this fuel and size, for formats that do not say. */
export function usualFor(fuel: string | undefined, maxMw: number): UnitClass {
  classes ??= readBundled('config/unit-defaults.yaml') as Classes;
  const own = classes[knownFuelOf(fuel) ?? ''] ?? classes.unknown;
  return own.find(({ upToMw = Infinity }) => maxMw <= upToMw) ?? own[0];
}
