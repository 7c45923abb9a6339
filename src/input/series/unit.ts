import { titleOn } from './hints.js';

const UNIT = /(?<![\p{L}/]|\d ?)([kMG])W(h?)(?![\p{L}/])/giu;
const MEGAS: Readonly<Record<string, number>> = { k: 1e-3, m: 1, g: 1e3 };

/** From a column's name, the cells below that, or the title. One in brackets goes before one that is part of a name. */
export function unitNamedFor(name: string, below: readonly string[], title: readonly string[]): string | undefined {
  const spaced = name.replace(/(?<=[a-z]{2})(?=[KMG][Ww]h?$)/, ' ');
  const texts = [...(name.match(/[[(][^\])]*/g) ?? []), ...below, spaced, ...titleOn(name, title)];
  return texts.map((text) => text.match(UNIT)?.at(-1)).find(Boolean);
}

/** What turns values in `unit` into `wanted`, which is MW or MWh. Energy in each step is a mean power over it. */
export function factorOf(unit: string, wanted: string, stepMinutes: number): number {
  const perHour = /h$/i.test(unit) && wanted === 'MW' ? 60 / stepMinutes : 1;
  return MEGAS[unit[0].toLowerCase()] * perHour;
}
