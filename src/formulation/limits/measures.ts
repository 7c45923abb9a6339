import { sumOf, total } from '../../grid/arrays.js';
import type { Conditions } from '../../grid/conditions.js';
import { co2TonnesOf, costPerHourAt, startCostAfter, startMmbtuOf } from '../../grid/costs.js';
import { systemAt } from '../../grid/hourly.js';
import type { Limit, System, Term, Unit } from '../../grid/system.js';
import type { Meter } from '../form.js';
import { byUnit } from '../units/ceilings.js';

/** A sum over plant, each times its factor. A unit counts with what its meter says, and other plant with its output. */
export interface Measure {
  readonly terms: readonly Term[];
  /** For one of those units, also as it is in some hour or merged with its twins. */
  readonly meterOf: (unit: Unit) => Meter;
  /** What a MWh of load adds, for the system as it is in that hour. By default, nothing. */
  readonly perMwhOfLoad?: (system: System) => number;
}

/** One bound of a limit, written so that the measure is at most an amount. A `min` has all its signs turned. */
export interface Side extends Measure {
  readonly limit: number;
  /** For the system as it is in an hour. */
  readonly amountIn: (system: System) => number;
}

/** What the plant does in one period. A unit may be online, and start, in part. */
export interface Running {
  readonly conditions: Conditions;
  unitAt(unit: number): Readonly<Record<'online' | 'starts' | 'mw', number>>;
  /** Before its start. */
  hoursOff(unit: number): number;
  mwOf(plant: Term): number;
}

/** A unit that is online by less than this is offline. */
const LEAST_SHARE = 1e-6;

const metering = (
  amountOf: (unit: Unit, mw: number, mmbtu: number) => number,
  isPerStart = false,
): Measure['meterOf'] =>
  byUnit((unit) => ({
    curve: unit.costCurve.map(({ mw }, point) => ({
      mw,
      costPerHour: amountOf(unit, mw, unit.heat?.curve[point].costPerHour ?? 0),
    })),
    startCosts: unit.startCosts.map((step) => ({
      hoursOff: step.hoursOff,
      cost: isPerStart ? amountOf(unit, 0, startMmbtuOf(unit, step)) : 0,
    })),
  }));

export const METERS: Readonly<Record<Limit['sum'], Measure['meterOf']>> = {
  mw: metering((_, mw) => mw),
  online: metering(({ standsFor = 1 }) => standsFor),
  co2Tonnes: metering(co2TonnesOf, true),
  fuelMmbtu: metering((_unit, _mw, mmbtu) => mmbtu, true),
};

export function measureOf({ terms, sum }: Limit): Measure {
  return { terms, meterOf: METERS[sum] };
}

const known = new WeakMap<System, readonly Side[]>();

/** Every list that is "by side" follows this one. */
export function sidesOf(system: System): readonly Side[] {
  const sides =
    known.get(system) ??
    system.limits.flatMap((own, limit) =>
      (['min', 'max'] as const)
        .filter((bound) => Number.isFinite(own[bound]))
        .map((bound): Side => {
          const sign = bound === 'max' ? 1 : -1;
          const boundIn = ({ limits }: System): number => sign * limits[limit][bound];
          return {
            limit,
            terms: own.terms.map((term) => ({ ...term, factor: sign * term.factor })),
            meterOf: METERS[own.sum],
            amountIn: own.perLoad ? () => 0 : boundIn,
            perMwhOfLoad: own.perLoad ? (now) => -boundIn(now) : undefined,
          };
        }),
    );
  known.set(system, sides);
  return sides;
}

/** For an hour. */
export function loadPartOf(system: System, { perMwhOfLoad }: Measure, conditions: Conditions): number {
  return perMwhOfLoad ? perMwhOfLoad(systemAt(system, conditions)) * total(conditions.loadMw) : 0;
}

/** Over so many hours of that running. Its starts count once, however long that is. */
export function amountUsed(system: System, measure: Measure, running: Running, hours: number): number {
  const amountOf = (term: Term): number => {
    if (term.list !== 'units') return hours * running.mwOf(term);
    const { online, starts, mw } = running.unitAt(term.index);
    if (online < LEAST_SHARE) return 0;
    const meter = measure.meterOf(system.units[term.index]);
    const atStart = starts > 0 ? starts * startCostAfter(meter, running.hoursOff(term.index)) : 0;
    return hours * (online * costPerHourAt(meter.curve, mw / online)) + atStart;
  };
  return (
    sumOf(measure.terms, (term) => term.factor * amountOf(term)) +
    hours * loadPartOf(system, measure, running.conditions)
  );
}

/** Whether a limit may be easier to keep if this unit stops, though it costs and burns nothing at no output. */
export function mayHaveToStop(system: System, unit: number): boolean {
  return sidesOf(system).some(({ terms, meterOf }) =>
    terms.some(({ list, index, factor }) => {
      if (list !== 'units' || index !== unit) return false;
      const { curve, startCosts } = meterOf(system.units[unit]);
      return factor * curve[0].costPerHour > 0 || startCosts.some(({ cost }) => factor * cost < 0);
    }),
  );
}
