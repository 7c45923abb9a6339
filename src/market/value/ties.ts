import { addReservoirs } from '../../formulation/energy/reservoirs.js';
import type { ScheduleSpec } from '../../formulation/models/schedule-model.js';
import { netLoadMw } from '../../grid/conditions.js';
import { NOISE_MW } from '../../grid/tolerances.js';
import { Sum } from '../../solver/sum.js';
import type { Cleared } from '../clearing.js';
import type { Moment } from '../moment.js';
import { LEEWAY_MW } from '../pricing.js';
import { stepHoursOf } from '../rules.js';

const NOISE_PER_MWH = 0.005;

/**
 * In an hour that goes as planned, a store often gives exactly what it has, and a whole range of prices would clear the
 * market. The one nearest to the plan's is found by letting each reservoir trade a sliver at the plan's price. This is
 * that change to the problem, if it is called for.
 */
export function tieBreaking(
  now: Moment,
  spec: ScheduleSpec,
  { hours: [{ reservoirPrice }] }: Cleared,
): Partial<ScheduleSpec> | undefined {
  const [{ hours, forecast }, hour] = [now.schedule.reservoirs, Math.floor(now.minuteOfDay / 60)];
  const { worth } = hours[hour];
  if (!worth || Math.abs(netLoadMw(spec.hours[0]) - netLoadMw(forecast[hour])) > NOISE_MW) return undefined;
  if (reservoirPrice.every((price, index) => Math.abs(price - worth[index].price) < NOISE_PER_MWH)) return undefined;
  return {
    addReservoirs: (problem) => {
      const reservoirs = spec.addReservoirs?.(problem) ?? addReservoirs(problem, now, spec.hours);
      const outputs = [...reservoirs.storageMw, ...reservoirs.hydroMw].map((mw, index) => {
        const sliverMw = problem.addColumn(-LEEWAY_MW, LEEWAY_MW, stepHoursOf(now.market) * worth[index].price);
        return mw.with(0, Sum.of(sliverMw).addSum(mw[0]));
      });
      const stores = now.system.storage.length;
      return { ...reservoirs, storageMw: outputs.slice(0, stores), hydroMw: outputs.slice(stores) };
    },
  };
}
