import { hourlyPeriods } from '../formulation/periods.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { nextUnitState } from '../grid/unit-state.js';
import type { ClearedHour } from '../market/cleared-hour.js';
import { storedAfter } from '../market/follow-reservoirs.js';
import { projectMidnight, type Projection } from '../market/gate.js';
import { RealTimeMarket, type Moment } from '../market/real-time.js';
import { stepHoursOf } from '../market/rules.js';
import { settleDay, settleInterval, type Settlement } from '../market/settlement.js';
import type { Proof } from '../solver/search.js';
import type { Horizon } from '../uncertainty/horizon.js';
import { isUnderWay } from '../uncertainty/outages.js';
import { realTimeOutlook } from '../uncertainty/outlook.js';
import type { RunContext } from './context.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { DayPlan } from './plan-day.js';
import { Stopwatch } from './stopwatch.js';

type Present = Omit<Moment, 'minuteOfDay' | 'outlook'>;

/** Realises and dispatches one outcome of a planned day, interval by interval, and settles. Returns the next midnight's state. */
export async function* operateDay(
  { scenario, policy, clearing }: RunContext,
  horizon: Horizon,
  { forecast, commitment, dayAhead, plannedCost, commitSeconds, clearSeconds }: DayPlan,
  before: MidnightState,
): AsyncGenerator<SimulationEvent, MidnightState> {
  const { system, market } = scenario;
  const midnight = forecast.firstHour;
  const dispatching = new Stopwatch();
  let now: Present = {
    system,
    market,
    state: before.units,
    storedMwh: before.storedMwh,
    hydroUsedMwh: system.hydro.map(() => 0),
  };
  const plan = { hours: dayAhead.hours, midnightMwh: before.storedMwh };
  const realTime = new RealTimeMarket(commitment, forecast.hours, plan, clearing);
  const settled: Settlement[] = [];
  const realTimeProofs: Proof[] = [dayAhead.proof];
  let projected: Projection | undefined;
  for (let minuteOfDay = 0; minuteOfDay < 60 * HOURS_PER_DAY; minuteOfDay += market.realTimeMinutes) {
    const [clockHour, hour] = [midnight + minuteOfDay / 60, Math.floor(minuteOfDay / 60)];
    const outlook: Moment['outlook'] = (periods) => realTimeOutlook(horizon, policy.foresight, minuteOfDay, periods);
    if (minuteOfDay === 60 * (HOURS_PER_DAY - market.gateClosureHours)) {
      projected = projectMidnight(now, outlook(hourlyPeriods(market.gateClosureHours)), forecast.hours, plan);
    }
    for (const { equipment, index } of horizon.outages.filter(({ firstHour }) => firstHour === clockHour)) {
      yield { type: 'outage-started', clockHour, equipment, id: system[equipment][index].id };
    }
    const { actual, cleared, proof } = dispatching.time(() => realTime.clear({ ...now, minuteOfDay, outlook }));
    const outcome = { actual, dayAhead: dayAhead.hours[hour], realTime: cleared };
    const settlement = settleInterval(now, outcome);
    settled.push(settlement);
    realTimeProofs.push(proof);
    now = afterInterval(now, cleared);
    yield {
      type: 'interval-cleared',
      clockHour,
      actual,
      dayAhead: outcome.dayAhead,
      realTime: cleared,
      forecast: horizon.forecast.hours[hour],
      windRatios: system.wind.map((_, farm) => commitment.windRatios?.[farm][hour] ?? 1),
      storedMwh: now.storedMwh,
      accounts: settlement.accounts,
    };
  }

  const outages = horizon.sampledOutages.filter((outage) => isUnderWay(outage, midnight + HOURS_PER_DAY - 1));
  const state = { units: now.state, storedMwh: now.storedMwh, outages, projected };
  yield {
    type: 'day-settled',
    clockHour: midnight,
    ...settleDay(system, settled, { plannedCost, storageShortfallMwh: dayAhead.storageShortfallMwh }),
    dayAheadProof: commitment.proof,
    notes: commitment.notes ?? {},
    realTimeProofs,
    commitSeconds,
    dispatchSeconds: clearSeconds + dispatching.seconds,
    state,
  };
  return state;
}

function afterInterval(before: Present, { online, unitMw, storageMw, hydroMw }: ClearedHour): Present {
  const hours = stepHoursOf(before.market);
  return {
    system: before.system,
    market: before.market,
    state: before.state.map((past, unit) => nextUnitState(past, online[unit], unitMw[unit], hours)),
    storedMwh: before.system.storage.map((store, index) =>
      storedAfter(store, before.storedMwh[index], storageMw[index], hours),
    ),
    hydroUsedMwh: before.hydroUsedMwh.map((mwh, plant) => mwh + hours * hydroMw[plant]),
  };
}
