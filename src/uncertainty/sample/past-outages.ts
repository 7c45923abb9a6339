import { dayNumber } from '../../grid/calendar.js';
import type { System } from '../../grid/system.js';
import { isUnderWay, outageChain, sampleOutages, type Outage, type OutageChain } from '../outages.js';
import { randomStream, type RandomKey } from '../random.js';

export interface Component {
  readonly equipment: 'units' | 'lines';
  readonly index: number;
}

/** The outages that led to a midnight's state. Those that are under way then end at `midnight` here. */
export interface PastOutages {
  readonly midnight: number;
  readonly outages: readonly Outage[];
}

/** Every unit and line that can fail. `name` tells it from all others, in any variant of the system. */
export function componentsOf(system: System): (Component & OutageChain & { readonly name: string })[] {
  return (['units', 'lines'] as const)
    .flatMap((equipment) =>
      system[equipment].map((item, index) => ({
        ...outageChain(item),
        equipment,
        index,
        name: `${equipment} ${item.id}`,
      })),
    )
    .filter(({ unavailability }) => unavailability > 0);
}

/**
 * A state that was drawn at the unavailabilities `drawnAt`, for a system that may have others. Each component has a
 * uniform number, and is out if that lies below its unavailability. The state says on which side of the old one it lies.
 */
export function outIn(
  system: System,
  randomKey: RandomKey,
  outNames: readonly string[],
  drawnAt: Readonly<Record<string, number>>,
): Component[] {
  return componentsOf(system)
    .filter(({ name, unavailability }) => {
      const [wasOut, old] = [outNames.includes(name), drawnAt[name] ?? 0];
      if (old === unavailability) return wasOut;
      const share = randomStream(randomKey, 'out-at-another-rate', name, 0).uniform();
      return (wasOut ? share * old : old + share * (1 - old)) < unavailability;
    })
    .map(({ equipment, index }) => ({ equipment, index }));
}

/** The `hours` before a midnight in whose last hour `out` are out. A two-state chain runs backwards as it does forwards. */
export function drawPast(
  system: System,
  randomKey: RandomKey,
  midnight: number,
  hours: number,
  out: readonly Component[],
): PastOutages {
  const outages: Outage[] = [];
  for (const { equipment, index, name, failureChance, repairChance } of componentsOf(system)) {
    const stream = randomStream(randomKey, 'outage-before', name, dayNumber(midnight));
    let endHour = out.some((own) => own.equipment === equipment && own.index === index) ? midnight : undefined;
    for (let hour = midnight - 2; hour >= midnight - hours - 1; hour--) {
      const draw = stream.uniform();
      if (endHour === undefined) {
        if (draw < failureChance) endHour = hour + 1;
      } else if (draw < repairChance) {
        outages.push({ equipment, index, firstHour: hour + 1, endHour });
        endHour = undefined;
      }
    }
    if (endHour !== undefined) outages.push({ equipment, index, firstHour: midnight - hours - 1, endHour });
  }
  return { midnight, outages };
}

/** As `sampleOutages`, for hours that begin in that past and go on as the day after it does. */
export function outagesThrough(
  system: System,
  randomKey: RandomKey,
  firstHour: number,
  hours: number,
  { midnight, outages }: PastOutages,
): Outage[] {
  const endHour = firstHour + hours;
  const underWay = outages.filter((outage) => isUnderWay(outage, midnight - 1));
  return [
    ...outages.filter((outage) => !underWay.includes(outage)),
    ...sampleOutages(system, randomKey, midnight, Math.max(0, endHour - midnight), underWay),
  ]
    .filter((outage) => outage.firstHour < endHour && outage.endHour >= firstHour)
    .map((outage) => ({ ...outage, endHour: Math.min(outage.endHour, endHour) }));
}
