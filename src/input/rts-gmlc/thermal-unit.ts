import type { InlineUnit } from '../system/schema.js';
import type { TableRow } from '../csv/row.js';
import { costPerHourAt } from '../../grid/costs.js';

const PLACEHOLDER = 9999;
const TONNES_PER_POUND = 0.00045359237;
/** Btu/kWh times MW is thousands of Btu an hour. */
const MMBTU_PER_HEAT_RATE_MW = 1e-3;

/** A row of gen.csv that burns fuel. Its costs are at the row's price of fuel, unless that is left to the list of fuels. */
export function readThermalUnit(row: TableRow, isFuelListed: boolean): InlineUnit {
  const minMw = row.number('PMin MW');
  const maxMw = row.number('PMax MW');
  const fuelPrice = row.number('Fuel Price $/MMBTU');
  const variableCost = row.optionalNumber('VOM') ?? 0;
  const heatCurve = readHeatCurve(row, minMw, maxMw);
  const [fullMw, fullHeat] = heatCurve[heatCurve.length - 1];
  const co2PoundsPerMmbtu = row.optionalNumber('Emissions CO2 Lbs/MMBTU');
  const forcedOutageRate = row.optionalNumber('FOR') ?? 0;
  const starts = readStarts(row);
  const listedMmbtu = isFuelListed ? starts[0][1] : 0;
  const otherStartCost = row.optionalNumber('Non Fuel Start Cost $') ?? 0;
  return {
    id: row.text('GEN UID'),
    bus: row.text('Bus ID'),
    fuel: row.text('Fuel'),
    minMw,
    maxMw,
    ...(isFuelListed
      ? { heatCurve, marginalCost: variableCost, startFuelMmbtu: listedMmbtu }
      : { costCurve: heatCurve.map(([mw, mmbtuPerHour]) => [mw, mmbtuPerHour * fuelPrice + mw * variableCost]) }),
    startCosts: starts.map(([hoursOff, mmbtu]) => [hoursOff, (mmbtu - listedMmbtu) * fuelPrice + otherStartCost]),
    stopCost: row.optionalNumber('Non Fuel Shutdown Cost $') || undefined,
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
    if (fraction === undefined) return extended(row, curve, minMw, maxMw);
    heat += (fraction * maxMw - mw) * row.number(`HR_incr_${point}`) * MMBTU_PER_HEAT_RATE_MW;
    mw = fraction * maxMw;
    curve.push([mw, heat]);
  }
}

function extended(row: TableRow, curve: [number, number][], minMw: number, maxMw: number): [number, number][] {
  const points = curve.map(([mw, costPerHour]) => ({ mw, costPerHour }));
  const pointIf = (isLacking: boolean, mw: number): [number, number][] =>
    isLacking && curve.length > 1 ? [[mw, costPerHourAt(points, mw)]] : [];
  const whole = [
    ...pointIf(points[0].mw > minMw, minMw),
    ...curve,
    ...pointIf(points[points.length - 1].mw < maxMw - 1e-6, maxMw),
  ];
  if (whole.length > curve.length)
    row.table.reading.note(
      `${row.place}: the heat curve of ${row.text('GEN UID')} does not reach PMin or PMax, and is extended along its end segment.`,
    );
  return whole;
}

/**
 * Hours offline and MMBtu, hottest first. A state never applies if it is left empty, is over before the minimum down
 * time, or has a placeholder for its threshold.
 */
function readStarts(row: TableRow): [number, number][] {
  const minDownHours = Math.max(1, Math.ceil(row.number('Min Down Time Hr')));
  const states = ['Hot', 'Warm', 'Cold']
    .flatMap((state): [number, number][] => {
      const [hoursOff, mmbtu] = [`Start Time ${state} Hr`, `Start Heat ${state} MBTU`].map((name) =>
        row.optionalNumber(name),
      );
      const applies = hoursOff !== undefined && mmbtu !== undefined && (state === 'Cold' || hoursOff !== PLACEHOLDER);
      return applies ? [[hoursOff, mmbtu]] : [];
    })
    .map(([hoursOff, mmbtu], index): [number, number] => [Math.max(minDownHours, index === 0 ? 0 : hoursOff), mmbtu]);
  const kept = states.filter(([hoursOff], index) => states.slice(index + 1).every(([colder]) => hoursOff < colder));
  return kept.length > 0 ? kept : [[minDownHours, 0]];
}
