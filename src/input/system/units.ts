import { co2TonnesOf, costPerHourAt, nonConvexityPerHour, startCostAfter, startMmbtuOf } from '../../grid/costs.js';
import type { CostPoint, Fuel, StartCost, Unit, UnitState } from '../../grid/system.js';
import { LONG_AGO_HOURS } from '../../grid/unit-state.js';
import type { UnitSpec } from './schema.js';
import { constantOr } from './fields.js';
import { suggestNearest } from '../faults/suggest.js';

/** Reports a fault in one of the unit's keys. */
export type UnitFault = (key: string, cause: string) => void;

const ROUNDING_MW = 1e-6;

/** A unit from its inline form, with the defaults filled in. */
export function readUnit(spec: UnitSpec, bus: number, fuels: readonly Fuel[], fault: UnitFault): Unit {
  const { minMw, maxMw, rampMwPerHour = Infinity, rampDownMwPerHour = rampMwPerHour } = spec;
  // A fixed schedule is a unit that must run, with hours in which it may not. It overrides the minimum times.
  const isFixed = spec.fixedOnline !== undefined;
  if (isFixed && spec.mustRun) fault('fixedOnline', 'give fixedOnline or mustRun, not both');
  if (minMw > maxMw) fault('minMw', `${minMw} is above the unit's maxMw of ${maxMw}`);
  if (spec.fast && spec.noticeHours)
    fault('noticeHours', 'real time starts a fast unit at once, so leave this out, or fast');
  const edgeLimitMw = (key: 'startupMw' | 'shutdownMw'): number => {
    const limitMw = spec[key] ?? Math.max(minMw, key === 'startupMw' ? rampMwPerHour : rampDownMwPerHour);
    if (limitMw < minMw) fault(key, `${limitMw} is below the unit's minMw of ${minMw}, so it could never be kept`);
    return Math.min(limitMw, maxMw);
  };
  const unit = {
    id: spec.id,
    bus,
    fuel: spec.fuel,
    minMw,
    maxMw,
    costCurve: readCostCurve(spec, fault),
    startCosts: readStartCosts(spec, fault),
    minUpHours: isFixed ? 1 : Math.max(1, Math.ceil(spec.minUpHours)),
    minDownHours: isFixed ? 1 : Math.max(1, Math.ceil(spec.minDownHours)),
    rampUpMwPerHour: rampMwPerHour,
    rampDownMwPerHour,
    startupMw: edgeLimitMw('startupMw'),
    shutdownMw: edgeLimitMw('shutdownMw'),
    fast: spec.fast,
    noticeHours: spec.noticeHours,
    startMinutes: spec.startMinutes,
    mustRun: spec.mustRun || isFixed,
    forcedOutageRate: spec.forcedOutageRate,
    repairHours: spec.repairHours,
    co2TonnesPerMwh: spec.co2TonnesPerMwh,
    initial: readInitial(spec, fault),
    ...(spec.stopCost && { stopCost: spec.stopCost }),
  };
  return withHeat(unit, spec, fuels, fault);
}

export function withCarbonPrice(unit: Unit, pricePerTonne: number): Unit {
  const costOf = (mwh: number, mmbtu = 0): number => pricePerTonne * co2TonnesOf(unit, mwh, mmbtu);
  return {
    ...unit,
    costCurve: unit.costCurve.map(({ mw, costPerHour }, point) => ({
      mw,
      costPerHour: costPerHour + costOf(mw, unit.heat?.curve[point].costPerHour),
    })),
    startCosts: unit.startCosts.map((step) => ({ ...step, cost: step.cost + costOf(0, startMmbtuOf(unit, step)) })),
  };
}

function readCostCurve(spec: UnitSpec, fault: UnitFault): CostPoint[] {
  const { minMw, maxMw, marginalCost, noLoadCost, costCurve, heatRate, heatCurve } = spec;
  const ends = minMw < maxMw ? [minMw, maxMw] : [minMw];
  if (!costCurve) {
    if ((marginalCost ?? heatRate ?? heatCurve) === undefined)
      fault('marginalCost', 'a unit needs marginalCost or costCurve');
    return ends.map((mw) => ({ mw, costPerHour: (noLoadCost ?? 0) + constantOr(marginalCost ?? 0, 0) * mw }));
  }
  if (marginalCost !== undefined || noLoadCost !== undefined) {
    fault('costCurve', 'a curve gives the whole cost, so leave out marginalCost and noLoadCost');
  }
  return readCurve(costCurve, spec, (cause) => fault('costCurve', cause));
}

/** Adds the cost of its fuel, on a curve that has the corners of both, and in starts that have the steps of both. */
function withHeat(unit: Unit, spec: UnitSpec, fuels: readonly Fuel[], fault: UnitFault): Unit {
  const { heatRate, heatCurve, startFuelMmbtu = 0, includedFuelPrice } = spec;
  const key = (['heatRate', 'heatCurve', 'startFuelMmbtu'] as const).find((name) => spec[name] !== undefined);
  for (const name of key ? [] : (['co2TonnesPerMmbtu', 'includedFuelPrice'] as const))
    if (spec[name] !== undefined) fault(name, 'this needs a heatRate or a heatCurve too');
  if (!key) return unit;
  if (heatRate !== undefined && heatCurve) fault('heatCurve', 'give heatRate or heatCurve, not both');
  const ids = fuels.map(({ id }) => id);
  const fuel = ids.indexOf(spec.fuel ?? '');
  if (spec.fuel === undefined) fault(key, 'this needs a fuel too, from the list of fuels');
  else if (fuel < 0)
    fault(
      'fuel',
      `${key} needs a price, and there is no "${spec.fuel}" among the fuels${suggestNearest(spec.fuel, ids)}`,
    );
  if (fuel < 0) return unit;
  const { dailyLimitMmbtu } = fuels[fuel];
  const price = fuels[fuel].price - (includedFuelPrice ?? 0);
  const own = heatCurve
    ? readCurve(heatCurve, spec, (cause) => fault('heatCurve', cause), includedFuelPrice !== undefined)
    : unit.costCurve.map(({ mw }) => ({ mw, costPerHour: (heatRate ?? 0) * mw }));
  if (dailyLimitMmbtu !== undefined && nonConvexityPerHour(own) > 1e-6)
    fault('heatCurve', 'a fuel with a daily limit needs a convex curve, whose slope never falls');
  const corners = [...new Set([...unit.costCurve, ...own].map(({ mw }) => mw))].sort((left, right) => left - right);
  const curve = corners.map((mw) => ({ mw, costPerHour: costPerHourAt(own, mw) }));
  const burns = {
    startCosts:
      typeof startFuelMmbtu === 'number'
        ? [{ ...unit.startCosts[0], cost: startFuelMmbtu }]
        : readSteps(startFuelMmbtu, 'burn', (cause) => fault('startFuelMmbtu', cause)),
  };
  const startMmbtu = burns.startCosts[0].cost;
  const laterSteps = [unit, burns].flatMap(({ startCosts }) => startCosts.slice(1).map(({ hoursOff }) => hoursOff));
  const firstStep = Math.min(unit.startCosts[0].hoursOff, burns.startCosts[0].hoursOff);
  const co2TonnesPerMmbtu = spec.co2TonnesPerMmbtu ?? fuels[fuel].co2TonnesPerMmbtu;
  return {
    ...unit,
    heat: {
      fuel,
      curve,
      startMmbtu,
      includedPrice: includedFuelPrice,
      ...(unit.co2TonnesPerMwh === undefined && { co2TonnesPerMmbtu }),
    },
    costCurve: curve.map(({ mw, costPerHour }) => ({
      mw,
      costPerHour: costPerHourAt(unit.costCurve, mw) + price * costPerHour,
    })),
    startCosts: [firstStep, ...new Set(laterSteps.sort((left, right) => left - right))].map((hoursOff) => {
      const mmbtu = startCostAfter(burns, hoursOff);
      const more = mmbtu > startMmbtu && { moreMmbtu: mmbtu - startMmbtu };
      return { hoursOff, cost: startCostAfter(unit, hoursOff) + price * mmbtu, ...more };
    }),
  };
}

/** The part of a curve from the unit's least output to its most. One that `mayExtend` goes on along its end segments. */
function readCurve(
  given: readonly (readonly [number, number])[],
  { minMw, maxMw }: UnitSpec,
  fault: (cause: string) => void,
  mayExtend = false,
): CostPoint[] {
  const ends = minMw < maxMw ? [minMw, maxMw] : [minMw];
  const points = given.map(([mw, costPerHour]) => ({ mw, costPerHour }));
  const [firstMw, lastMw] = [points[0].mw, points[points.length - 1].mw];
  if (points.some(({ mw }, index) => index > 0 && mw <= points[index - 1].mw)) {
    fault('the outputs of the points must rise');
  } else if (!mayExtend && (firstMw > minMw + ROUNDING_MW || lastMw < maxMw - ROUNDING_MW)) {
    fault(`the curve runs from ${firstMw} to ${lastMw} MW, but must cover minMw ${minMw} to maxMw ${maxMw}`);
  }
  const inner = points.filter(({ mw }) => mw > minMw + ROUNDING_MW && mw < maxMw - ROUNDING_MW);
  const [first, ...last] = ends.map((mw) => ({ mw, costPerHour: costPerHourAt(points, mw) }));
  return [first, ...inner, ...last];
}

function readStartCosts({ startCost, startCosts }: UnitSpec, fault: UnitFault): StartCost[] {
  if (!startCosts) return [{ hoursOff: 1, cost: startCost ?? 0 }];
  if (startCost !== undefined) fault('startCosts', 'give startCost or startCosts, not both');
  return readSteps(startCosts, 'cost', (cause) => fault('startCosts', cause));
}

function readSteps(
  given: readonly (readonly [number, number])[],
  verb: string,
  fault: (cause: string) => void,
): StartCost[] {
  const entries = given.map(([hoursOff, cost]) => ({ hoursOff, cost }));
  if (entries.some(({ hoursOff }, index) => index > 0 && hoursOff <= entries[index - 1].hoursOff)) {
    fault('the hours offline must rise from entry to entry');
  } else if (entries.some(({ cost }, index) => index > 0 && cost < entries[index - 1].cost)) {
    fault(`a start after more hours offline cannot ${verb} less`);
  }
  return entries;
}

function readInitial({ initial, minMw, maxMw }: UnitSpec, fault: UnitFault): UnitState | undefined {
  if (!initial) return undefined;
  const { online, hours = LONG_AGO_HOURS, mw = online ? minMw : 0 } = initial;
  if (!online && mw > 0) fault('initial', `a unit that is offline cannot produce ${mw} MW`);
  if (online && (mw < minMw - ROUNDING_MW || mw > maxMw + ROUNDING_MW)) {
    fault('initial', `${mw} MW is outside the unit's range of ${minMw} to ${maxMw} MW`);
  }
  return { online, hours, mw: online ? Math.min(maxMw, Math.max(minMw, mw)) : 0 };
}
