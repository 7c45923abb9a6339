import { costPerHourAt } from '../../grid/costs.js';
import type { CostPoint, StartCost, Unit, UnitState } from '../../grid/system.js';
import { LONG_AGO_HOURS } from '../../grid/unit-state.js';
import type { UnitSpec } from './schema.js';

/** Reports a fault in one of the unit's keys. */
export type UnitFault = (key: string, cause: string) => void;

const ROUNDING_MW = 1e-6;

/** A unit from its inline form, with the defaults filled in. */
export function readUnit(spec: UnitSpec, bus: number, fault: UnitFault): Unit {
  const { minMw, maxMw, rampMwPerHour = Infinity } = spec;
  if (minMw > maxMw) fault('minMw', `${minMw} is above the unit's maxMw of ${maxMw}`);
  if (spec.fast && spec.noticeHours)
    fault('noticeHours', 'real time starts a fast unit at once, so leave this out, or fast');
  const edgeLimitMw = (key: 'startupMw' | 'shutdownMw'): number => {
    const limitMw = spec[key] ?? Math.max(minMw, rampMwPerHour);
    if (limitMw < minMw) fault(key, `${limitMw} is below the unit's minMw of ${minMw}, so it could never be kept`);
    return Math.min(limitMw, maxMw);
  };
  return {
    id: spec.id,
    bus,
    fuel: spec.fuel,
    minMw,
    maxMw,
    costCurve: readCostCurve(spec, fault),
    startCosts: readStartCosts(spec, fault),
    minUpHours: Math.max(1, Math.ceil(spec.minUpHours)),
    minDownHours: Math.max(1, Math.ceil(spec.minDownHours)),
    rampUpMwPerHour: rampMwPerHour,
    rampDownMwPerHour: rampMwPerHour,
    startupMw: edgeLimitMw('startupMw'),
    shutdownMw: edgeLimitMw('shutdownMw'),
    fast: spec.fast,
    noticeHours: spec.noticeHours,
    mustRun: spec.mustRun,
    forcedOutageRate: spec.forcedOutageRate,
    repairHours: spec.repairHours,
    co2TonnesPerMwh: spec.co2TonnesPerMwh,
    initial: readInitial(spec, fault),
  };
}

export function withCarbonPrice(unit: Unit, pricePerTonne: number): Unit {
  const perMwh = pricePerTonne * (unit.co2TonnesPerMwh ?? 0);
  return {
    ...unit,
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({ mw, costPerHour: costPerHour + perMwh * mw })),
  };
}

function readCostCurve({ minMw, maxMw, marginalCost, noLoadCost, costCurve }: UnitSpec, fault: UnitFault): CostPoint[] {
  const ends = minMw < maxMw ? [minMw, maxMw] : [minMw];
  if (!costCurve) {
    if (marginalCost === undefined) fault('marginalCost', 'a unit needs marginalCost or costCurve');
    return ends.map((mw) => ({ mw, costPerHour: (noLoadCost ?? 0) + (marginalCost ?? 0) * mw }));
  }
  if (marginalCost !== undefined || noLoadCost !== undefined) {
    fault('costCurve', 'a curve gives the whole cost, so leave out marginalCost and noLoadCost');
  }
  const points = costCurve.map(([mw, costPerHour]) => ({ mw, costPerHour }));
  const [firstMw, lastMw] = [points[0].mw, points[points.length - 1].mw];
  if (points.some(({ mw }, index) => index > 0 && mw <= points[index - 1].mw)) {
    fault('costCurve', 'the outputs of the points must rise');
  } else if (firstMw > minMw + ROUNDING_MW || lastMw < maxMw - ROUNDING_MW) {
    fault(
      'costCurve',
      `the curve runs from ${firstMw} to ${lastMw} MW, but must cover minMw ${minMw} to maxMw ${maxMw}`,
    );
  }
  const inner = points.filter(({ mw }) => mw > minMw + ROUNDING_MW && mw < maxMw - ROUNDING_MW);
  const [first, ...last] = ends.map((mw) => ({ mw, costPerHour: costPerHourAt(points, mw) }));
  return [first, ...inner, ...last];
}

function readStartCosts({ startCost, startCosts }: UnitSpec, fault: UnitFault): StartCost[] {
  if (!startCosts) return [{ hoursOff: 1, cost: startCost ?? 0 }];
  if (startCost !== undefined) fault('startCosts', 'give startCost or startCosts, not both');
  const entries = startCosts.map(([hoursOff, cost]) => ({ hoursOff, cost }));
  if (entries.some(({ hoursOff }, index) => index > 0 && hoursOff <= entries[index - 1].hoursOff)) {
    fault('startCosts', 'the hours offline must rise from entry to entry');
  } else if (entries.some(({ cost }, index) => index > 0 && cost < entries[index - 1].cost)) {
    fault('startCosts', 'a start after more hours offline cannot cost less');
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
