import type { InlineUnit } from '../system/schema.js';
import type { TableRow } from '../csv/row.js';

const PLACEHOLDER = 9999;
const TONNES_PER_POUND = 0.00045359237;
/** Btu/kWh times MW is thousands of Btu an hour. */
const MMBTU_PER_HEAT_RATE_MW = 1e-3;

/** A row of gen.csv that burns fuel. */
export function readThermalUnit(row: TableRow): InlineUnit {
  const minMw = row.number('PMin MW');
  const maxMw = row.number('PMax MW');
  const fuelPrice = row.number('Fuel Price $/MMBTU');
  const variableCost = row.optionalNumber('VOM') ?? 0;
  const heatCurve = readHeatCurve(row, minMw, maxMw);
  const [fullMw, fullHeat] = heatCurve[heatCurve.length - 1];
  const co2PoundsPerMmbtu = row.optionalNumber('Emissions CO2 Lbs/MMBTU');
  const forcedOutageRate = row.number('FOR');
  return {
    id: row.text('GEN UID'),
    bus: row.text('Bus ID'),
    fuel: row.text('Fuel'),
    minMw,
    maxMw,
    costCurve: heatCurve.map(([mw, mmbtuPerHour]) => [mw, mmbtuPerHour * fuelPrice + mw * variableCost]),
    startCosts: readStartCosts(row, fuelPrice),
    minUpHours: row.number('Min Up Time Hr'),
    minDownHours: row.number('Min Down Time Hr'),
    rampMwPerHour: 60 * row.number('Ramp Rate MW/Min'),
    // The data says nothing of these three. They follow pglib-uc's version of the system, and the first two Prescient.
    startupMw: minMw,
    shutdownMw: minMw,
    mustRun: row.text('Unit Type') === 'NUCLEAR',
    fast: row.text('Unit Type') === 'CT',
    forcedOutageRate,
    repairHours: forcedOutageRate > 0 ? row.number('MTTR Hr') : undefined,
    co2TonnesPerMwh: co2PoundsPerMmbtu && (co2PoundsPerMmbtu * TONNES_PER_POUND * fullHeat) / fullMw,
  };
}

/** Points of MW and MMBtu/h. The first heat rate is an average, and the others are incremental. */
function readHeatCurve(row: TableRow, minMw: number, maxMw: number): [number, number][] {
  // The fractions are rounded, so the first point misses the minimum by a hair.
  const toMw = (fraction: number): number =>
    Math.abs(fraction * maxMw - minMw) < 1e-3 * maxMw ? minMw : fraction * maxMw;
  let mw = toMw(row.number('Output_pct_0'));
  let heat = mw * row.number('HR_avg_0') * MMBTU_PER_HEAT_RATE_MW;
  const curve: [number, number][] = [[mw, heat]];
  for (let point = 1; ; point++) {
    const fraction = row.optionalNumber(`Output_pct_${point}`);
    if (fraction === undefined) return curve;
    heat += (fraction * maxMw - mw) * row.number(`HR_incr_${point}`) * MMBTU_PER_HEAT_RATE_MW;
    mw = fraction * maxMw;
    curve.push([mw, heat]);
  }
}

/** A state that is over before the minimum down time, or whose threshold is a placeholder, never applies. */
function readStartCosts(row: TableRow, fuelPrice: number): [number, number][] {
  const minDownHours = Math.max(1, Math.ceil(row.number('Min Down Time Hr')));
  const states = ['Hot', 'Warm', 'Cold']
    .filter((state) => state === 'Cold' || row.number(`Start Time ${state} Hr`) !== PLACEHOLDER)
    .map((state, index): [number, number] => [
      index === 0 ? minDownHours : Math.max(minDownHours, row.number(`Start Time ${state} Hr`)),
      row.number(`Start Heat ${state} MBTU`) * fuelPrice + row.number('Non Fuel Start Cost $'),
    ]);
  return states.filter(([hoursOff], index) => states.slice(index + 1).every(([colder]) => hoursOff < colder));
}
