import type { Conditions } from '../../grid/conditions.js';
import type { System, Unit } from '../../grid/system.js';
import { LONG_AGO_HOURS } from '../../grid/unit-state.js';
import type { UnitWindow } from '../units/unit-window.js';

/** The units that are like one unit, itself included. */
export interface Twins {
  readonly first: number;
  readonly count: number;
}

/** Relaxed units that differ in nothing can all do the same, so one of their joint size stands for them, exactly. */
export function findTwins(
  { reserves, limits }: System,
  windows: readonly UnitWindow[],
  hours: readonly Conditions[],
): Twins[] {
  const keys = windows.map(({ unit, hourly, prior, available }, index) => {
    if (!unit.fast || hourly) return String(index);
    const rememberedHours = Math.max(
      unit.minUpHours,
      unit.minDownHours,
      ...unit.startCosts.map(({ hoursOff }) => hoursOff),
    );
    const past = prior && { ...prior, hours: prior.hours < rememberedHours ? prior.hours : LONG_AGO_HOURS };
    return JSON.stringify([
      { ...unit, id: '', initial: undefined },
      past,
      available,
      hours.map(({ unitAvailable }) => unitAvailable[index]),
      reserves.map(({ units }) => units.includes(index)),
      limits.map(({ terms }) => terms.find((term) => term.list === 'units' && term.index === index)?.factor),
    ]);
  });
  return keys.map((key) => ({ first: keys.indexOf(key), count: keys.filter((other) => other === key).length }));
}

/** The first of each set of twins grows to their joint size, and the others are never available. */
export function withTwinsMerged(windows: readonly UnitWindow[], twins: readonly Twins[]): UnitWindow[] {
  return windows.map((window, index) => {
    const { first, count } = twins[index];
    if (first < index) return { ...window, prior: undefined, available: window.available.map(() => false) };
    if (count === 1) return window;
    return {
      ...window,
      unit: scaledUnit(window.unit, count),
      prior: window.prior && { ...window.prior, mw: count * window.prior.mw },
    };
  });
}

function scaledUnit(unit: Unit, factor: number): Unit {
  const sizes = ['minMw', 'maxMw', 'rampUpMwPerHour', 'rampDownMwPerHour', 'startupMw', 'shutdownMw'] as const;
  const scaledCurve = (curve: Unit['costCurve']): Unit['costCurve'] =>
    curve.map(({ mw, costPerHour }) => ({ mw: factor * mw, costPerHour: factor * costPerHour }));
  return {
    ...unit,
    ...Object.fromEntries(sizes.map((size) => [size, factor * unit[size]])),
    standsFor: factor,
    costCurve: scaledCurve(unit.costCurve),
    stopCost: unit.stopCost && factor * unit.stopCost,
    heat: unit.heat && { ...unit.heat, curve: scaledCurve(unit.heat.curve), startMmbtu: factor * unit.heat.startMmbtu },
    startCosts: unit.startCosts.map(({ hoursOff, cost, moreMmbtu = 0 }) => ({
      hoursOff,
      cost: factor * cost,
      moreMmbtu: factor * moreMmbtu,
    })),
  };
}
