import type { Conditions } from './conditions.js';
import { startMmbtuOf } from './costs.js';
import type { System, Unit } from './system.js';

type Fields = Record<string, unknown>;

const knownHours = new WeakMap<readonly number[], { base: System; now: System }>();
/** Much is worked out once for each unit, so one that is the same in two hours is to be the same object. */
const knownUnits = new WeakMap<Unit, Map<string, Unit>>();
const MOST_KNOWN = 200;

/** The system as it is in one hour: with that hour's limits and prices, and the units' costs at those prices. */
export function systemAt(base: System, { hourly }: Pick<Conditions, 'hourly'>): System {
  if (!hourly) return base;
  const known = knownHours.get(hourly);
  if (known?.base === base) return known.now;
  const lists: Partial<Record<keyof System, Fields[]>> = {};
  base.hourly.forEach(({ list, index, key }, field) => {
    const given = base[list] as readonly object[] as readonly Fields[];
    if (given[index][key] === hourly[field]) return;
    const entries = (lists[list] ??= given.slice());
    entries[index] = { ...entries[index], [key]: hourly[field] };
  });
  const now = withConsequences(base, { ...base, ...lists } as System);
  knownHours.set(hourly, { base, now });
  return now;
}

/** A unit that is derated below its minimum cannot run, and neither can one that its fixed schedule has off. */
export function canRun({ minMw, maxMw, fixedOnline }: Unit): boolean {
  return maxMw >= minMw && fixedOnline !== 0;
}

function withConsequences(base: System, now: System): System {
  return {
    ...now,
    units: now.units.map((unit, index) => repriced(base.units[index], unit, base, now)),
    hydro: now.hydro.map((plant) => {
      const maxMw = plant.inService === 0 ? 0 : plant.maxMw;
      return { ...plant, maxMw, minMw: Math.min(plant.minMw, maxMw) };
    }),
    storage: now.storage.map((store) => (store.inService === 0 ? { ...store, powerMw: 0, chargeMw: 0 } : store)),
    lines: now.lines.map((line) =>
      line.limitMw < Infinity && line.emergencyLimitMw < line.limitMw
        ? { ...line, emergencyLimitMw: line.limitMw }
        : line,
    ),
  };
}

function repriced(before: Unit, unit: Unit, base: System, now: System): Unit {
  const { heat, bidPerMwh = 0 } = unit;
  const perMmbtu = heat ? now.fuels[heat.fuel].price - base.fuels[heat.fuel].price : 0;
  if (unit === before && perMmbtu === 0) return unit;
  const known = knownUnits.get(before) ?? new Map<string, Unit>();
  if (known.size > MOST_KNOWN) known.clear();
  const key = [perMmbtu, bidPerMwh, unit.maxMw, unit.nextMaxMw, unit.fixedOnline].join();
  const perMwh = bidPerMwh - (before.bidPerMwh ?? 0);
  const priced = known.get(key) ?? {
    ...unit,
    costCurve: unit.costCurve.map(({ mw, costPerHour }, point) => ({
      mw,
      costPerHour: costPerHour + perMwh * mw + perMmbtu * (heat?.curve[point].costPerHour ?? 0),
    })),
    startCosts: unit.startCosts.map((step) => ({ ...step, cost: step.cost + perMmbtu * startMmbtuOf(unit, step) })),
  };
  knownUnits.set(before, known.set(key, priced));
  return priced;
}
