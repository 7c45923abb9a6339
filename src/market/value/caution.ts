import { clamp, sumOf, times, total } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { netLoadMw, type Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import { gainMw, keptShare } from '../../grid/storage.js';
import { NOISE_MW } from '../../grid/tolerances.js';
import type { Moment } from '../moment.js';
import { between, type Curve } from './curve.js';
import { neededStep, reservoirsOf } from './worth.js';

/**
 * The rest of the day as it is expected, and as it would be if it were worse by a multiple of the present surprise. Energy
 * that would then keep load from being shed is worth at least this share of energy that is surely needed.
 */
const FEARS = [
  { multiple: 0, share: 1 },
  { multiple: 2, share: 0.1 },
];

/**
 * A plan's values are too low on a day that is going worse than planned: they would spend a store on dear hours, and leave
 * nothing for the short ones. This raises the curve of a reservoir at a time of today. It sees capacity, but no network.
 */
export type Caution = (curve: Curve, reservoir: number) => Curve;

export function cautionAt(now: Moment, actual: Conditions, atHours: number): Caution {
  const { system, market, schedule, minuteOfDay } = now;
  const { hours, forecast } = schedule.reservoirs;
  const [present, first] = [Math.floor(minuteOfDay / 60), Math.floor(atHours)];
  const surpriseMw = spareMw(now, forecast[present], present) - spareMw(now, actual, present);
  if (surpriseMw < NOISE_MW || first >= HOURS_PER_DAY) return (curve) => curve;

  const startHours = times(HOURS_PER_DAY - first, (lead) => first + lead - minuteOfDay / 60);
  const later = now
    .outlook({ stepHours: 1, startHours, lengthHours: startHours.map(() => 1) })
    .map((conditions, lead) => {
      const hour = first + lead;
      const plannedMw = [...hours[hour].storageMw, ...hours[hour].hydroMw];
      const reservoirs = reservoirsOf(systemAt(system, conditions));
      return {
        plannedMw,
        reservoirs,
        allMw: sumOf(reservoirs, ({ powerMw }) => powerMw),
        leftMw: spareMw(now, conditions, hour) + total(plannedMw),
        length: Math.min(1, hour + 1 - atHours),
      };
    });
  // The reservoirs share by their power what an hour lacks, and what it has left to charge them with.
  const neededMwh = (index: number, worseMw: number): number =>
    later.reduceRight((afterMwh, { plannedMw, reservoirs, allMw, leftMw, length }) => {
      const store = reservoirs[index];
      const moreMw = allMw > 0 ? ((worseMw - leftMw) * store.powerMw) / allMw : 0;
      const mw = clamp(plannedMw[index] + moreMw, -store.chargeMw, store.powerMw);
      const mwh = Math.max(afterMwh, store.minMwh) - length * (gainMw(store, mw) + store.inflowMw);
      return clamp(mwh / keptShare(store, length), 0, store.energyMwh);
    }, 0);
  return (planned, index) =>
    FEARS.reduce((curve: Curve, { multiple, share }) => {
      const { mwh, value } = neededStep(market, reservoirsOf(system)[index], neededMwh(index, multiple * surpriseMw));
      const raised = between(curve, 0, mwh).map((step) =>
        step.value >= share * value ? step : { mwh: step.mwh, value: share * value, steers: true },
      );
      return [...raised, ...between(curve, mwh, Infinity)];
    }, planned);
}

/** All that real time could call on in an hour of the day, but for the reservoirs, less the load. */
function spareMw({ system, schedule }: Moment, conditions: Conditions, hour: number): number {
  const { units, trades, loads } = systemAt(system, conditions);
  const canRun = (unit: number): boolean =>
    conditions.unitAvailable[unit] && (units[unit].fast || schedule.units[unit].online[hour]);
  return (
    sumOf(units, ({ maxMw }, unit) => (canRun(unit) ? maxMw : 0)) +
    sumOf(trades, ({ importMw }) => importMw) +
    sumOf(loads, ({ bidPrice }, load) => (bidPrice === undefined ? 0 : conditions.loadMw[load])) -
    netLoadMw(conditions)
  );
}
