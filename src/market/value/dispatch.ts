import { LAST_RESORT_SHARE, type Reservoirs } from '../../formulation/energy/reservoirs.js';
import { addStore } from '../../formulation/energy/store.js';
import { clamp, sumOf } from '../../grid/arrays.js';
import { HOURS_PER_DAY, withoutDrift } from '../../grid/calendar.js';
import type { Conditions } from '../../grid/conditions.js';
import { systemAt } from '../../grid/hourly.js';
import { storedAfter } from '../../grid/storage.js';
import { Sum } from '../../solver/sum.js';
import { followBudgets, rationOf, restOfDay } from '../follow-budgets.js';
import { plannedMwh } from '../follow-stores.js';
import type { Following } from '../following.js';
import { cautionAt, type Caution } from './caution.js';
import { between, type Curve } from './curve.js';
import { curveBefore, reservoirsOf } from './worth.js';

/** Too small to move a price. Of equally good times, it has a store charge at the first and discharge at the last. */
const THRIFT_PER_MWH = 3e-5;

/** The reservoirs of a real-time problem, dispatched by what the plan says that their energy is worth. */
export function valueReservoirs(following: Following, actual: Conditions): Omit<Reservoirs, 'steeredMwh'> {
  const caution = cautionAt(following.now, actual, endOf(following, following.systems.length - 1));
  return {
    ...valueStores(following, caution),
    ...followBudgets(following, (_, budget, plant) => valueHydro(following, caution, budget, plant)),
  };
}

/** Over the look-ahead a store is dispatched like any plant, and what it holds at the end counts at the plan's value. */
function valueStores(following: Following, caution: Caution): Pick<Reservoirs, 'storageMw' | 'spareMwh' | 'roomMwh'> {
  const { problem, now, systems, periods, schedule } = following;
  const { lengthHours } = periods;
  const endHours = endOf(following, lengthHours.length - 1);
  const stores = now.storedMwh.map((firstMwh, index) => {
    const hourly = systems.map(({ storage }) => storage[index]);
    // The curve prices a lack that lasts, and the two together must stay below the price of shedding.
    const lackCost = 0.9 * (1 - LAST_RESORT_SHARE) * now.market.valueOfLostLoad;
    const store = addStore(problem, hourly, firstMwh, { lengthHours, lackCost, finalMwh: 0 });
    following.steeredMwh.add(store.lackMwh);
    problem.addCost(new Sum(-firstMwh).addSum(store.storedMwh[0]), -THRIFT_PER_MWH);
    const [leastMwh, mostMwh] = [1, -1].map((way) =>
      hourly.reduce(
        (mwh, own, period) =>
          storedAfter(
            way > 0 ? { ...own, inflowMw: 0 } : own,
            mwh,
            way > 0 ? own.powerMw : -own.chargeMw,
            lengthHours[period],
          ),
        firstMwh,
      ),
    );
    const usualMwh = plannedMwh(schedule.reservoirs, now.system, index, endHours);
    const keptMwh = addKept(
      following,
      caution(curveAt(following, index, endHours), index),
      leastMwh,
      usualMwh,
      mostMwh,
    );
    problem.equal(keptMwh.addSum(store.storedMwh[lengthHours.length - 1], -1), 0);
    // What a store lacks of its floor must not count as spare.
    if (storedAfter(hourly[0], firstMwh, 0, lengthHours[0]) < hourly[0].minMwh) store.spareMwh[0] = new Sum();
    return store;
  });
  const [storageMw, spareMwh, roomMwh] = (['netMw', 'spareMwh', 'roomMwh'] as const).map((kind) =>
    stores.map((own) => own[kind]),
  );
  return { storageMw, spareMwh, roomMwh };
}

/** By period. Each calendar day of the look-ahead has its own water, and what is left of it counts at the plan's value. */
function valueHydro(following: Following, caution: Caution, budget: number, plant: number): Sum[] {
  const { problem, now, atHours, systems, periods, schedule } = following;
  const { lengthHours } = periods;
  const { hours } = schedule.reservoirs;
  const reservoir = now.system.storage.length + plant;
  const { left, least } = rationOf(following, budget, atHours);
  const outputs = systems.map(({ hydro }, period) => {
    const { minMw, maxMw } = hydro[plant];
    const mostMw = period > 0 ? maxMw : Math.min(maxMw, minMw + Math.max(0, left - least) / lengthHours[0]);
    return problem.addColumn(minMw, mostMw, period > 0 ? 0 : THRIFT_PER_MWH * lengthHours[0]);
  });
  const days = periods.startHours.map((start) => Math.floor(withoutDrift(atHours + start) / HOURS_PER_DAY));
  for (const day of new Set(days)) {
    const own = [...days.keys()].filter((period) => days[period] === day);
    const [midnight, endHours] = [HOURS_PER_DAY * day, endOf(following, own[own.length - 1])];
    const plannedFrom = (fromHours: number): number =>
      restOfDay(fromHours - midnight, (hour) => hours.at(midnight + hour)?.used[budget] ?? 0);
    const [leastMwh, mostMwh] = [problem.lower, problem.upper].map((bounds) =>
      sumOf(own, (period) => lengthHours[period] * bounds[outputs[period]]),
    );
    const waterMwh = Math.max(leastMwh, day === 0 ? left : plannedFrom(midnight));
    const curve = caution(curveAt(following, reservoir, endHours), reservoir);
    const usedMwh = addKept(
      following,
      curve,
      Math.max(0, waterMwh - mostMwh),
      plannedFrom(endHours),
      waterMwh - leastMwh,
    );
    for (const period of own) usedMwh.add(outputs[period], lengthHours[period]);
    problem.atMost(usedMwh, waterMwh);
  }
  return outputs.map((column) => Sum.of(column));
}

/** As a time of day. */
function endOf({ atHours, periods }: Following, period: number): number {
  return withoutDrift(atHours + periods.startHours[period] + periods.lengthHours[period]);
}

function curveAt({ now, schedule }: Following, reservoir: number, atHours: number): Curve {
  const { hours, forecast } = schedule.reservoirs;
  const hour = Math.ceil(atHours) - 1;
  const worth = hours[hour].worth?.[reservoir];
  if (!worth) throw new Error('the plan has not been appraised');
  if (hour + 1 === atHours) return worth.after;
  return curveBefore(
    now.market,
    reservoirsOf(systemAt(now.system, forecast[hour]))[reservoir],
    worth,
    hour + 1 - atHours,
  );
}

/**
 * The energy that is kept, at its value. That is counted from the plan's level, since a gap is a share of the objective,
 * and the worth of a whole lake would swamp it.
 */
function addKept(
  { problem, steeredMwh }: Following,
  curve: Curve,
  leastMwh: number,
  usualMwh: number,
  mostMwh: number,
): Sum {
  const levelMwh = clamp(usualMwh, leastMwh, mostMwh);
  const keptMwh = new Sum(levelMwh);
  for (const [way, fromMwh, toMwh] of [
    [-1, leastMwh, levelMwh],
    [1, levelMwh, mostMwh],
  ]) {
    for (const { mwh, value, steers } of between(
      [...curve, { mwh: Infinity, value: Math.min(0, curve.at(-1)?.value ?? 0) }],
      fromMwh,
      toMwh,
    )) {
      const column = problem.addColumn(0, mwh, -way * value);
      keptMwh.add(column, way);
      if (steers) steeredMwh.addSum(way * value < 0 ? Sum.of(column) : new Sum(mwh).add(column, -1));
    }
  }
  return keptMwh;
}
