import { hourlyPeriods } from '../formulation/periods.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { nextUnitState } from '../grid/unit-state.js';
import type { ClearedHour } from '../market/cleared-hour.js';
import { deficitsMw, scheduleOf } from '../market/day-schedule.js';
import { storedAfter } from '../market/follow-reservoirs.js';
import { projectMidnight } from '../market/gate.js';
import { RealTimeMarket, type Moment, type Present } from '../market/real-time.js';
import { stepHoursOf } from '../market/rules.js';
import { settleDay, settleInterval, type Settlement } from '../market/settlement.js';
import type { Proof } from '../solver/search.js';
import type { Horizon } from '../uncertainty/horizon.js';
import { isUnderWay } from '../uncertainty/outages.js';
import { knownOutages, realTimeOutlook } from '../uncertainty/outlook.js';
import type { RunContext } from './context.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { DayPlan } from './plan-day.js';
import { causeOfReplan, replan } from './replan.js';
import { Stopwatch } from './stopwatch.js';

/** Realises and dispatches one outcome of a planned day, interval by interval, and settles. Returns the next midnight's state. */
export async function* operateDay(
  context: RunContext,
  horizon: Horizon,
  plan: DayPlan,
  before: MidnightState,
): AsyncGenerator<SimulationEvent, MidnightState> {
  const { system, market } = context.scenario;
  const { forecast, commitment, dayAhead } = plan;
  const [midnight, { storedMwh }] = [forecast.firstHour, before];
  let now: Present = { system, market, state: before.units, storedMwh, hydroUsedMwh: system.hydro.map(() => 0) };
  let schedule = scheduleOf({
    hourOfDay: 0,
    storedMwh,
    forecast: forecast.hours,
    cleared: dayAhead,
    windRatios: commitment.windRatios,
    deficitMw: deficitsMw(system, forecast.hours, commitment.reserve, commitment.online),
  });
  let atGate: Pick<MidnightState, 'projected' | 'outagesAtGate'> = {};
  const [realTime, dispatching] = [new RealTimeMarket(context.clearing), new Stopwatch()];
  let replans = 0;
  const hasTripped = system.units.map(() => false);
  const settled: Settlement[] = [];
  const [realTimeProofs, replanProofs]: Proof[][] = [[dayAhead.proof], []];

  for (let minuteOfDay = 0; minuteOfDay < 60 * HOURS_PER_DAY; minuteOfDay += market.realTimeMinutes) {
    const [clockHour, hour] = [midnight + minuteOfDay / 60, Math.floor(minuteOfDay / 60)];
    for (const { equipment, index, planned } of horizon.outages.filter(({ firstHour }) => firstHour === clockHour)) {
      if (equipment === 'units' && !planned) hasTripped[index] = true;
      yield { type: 'outage-started', clockHour, equipment, id: system[equipment][index].id };
    }
    const cause = minuteOfDay % 60 === 0 ? causeOfReplan(context, horizon, hour) : undefined;
    if (cause) {
      const made = await dispatching.timeAsync(() =>
        replan(context, horizon, commitment, schedule, now, { hourOfDay: hour, cause }),
      );
      schedule = made.schedule;
      replans += 1;
      if (made.proof) replanProofs.push(made.proof);
      const online = schedule.units.map((unit) => unit.online.slice(hour));
      yield { type: 'replanned', clockHour, cause, isScreened: made.isScreened, forecast: made.forecast, online };
    }
    const outlook: Moment['outlook'] = (periods) =>
      realTimeOutlook(horizon, context.policy.foresight, minuteOfDay, periods);
    const moment = {
      system,
      market,
      state: now.state,
      storedMwh: now.storedMwh,
      hydroUsedMwh: now.hydroUsedMwh,
      minuteOfDay,
      schedule,
      outlook,
      hasTripped,
    };
    if (minuteOfDay === 60 * (HOURS_PER_DAY - market.gateClosureHours))
      atGate = expectAtGate(moment, horizon, dayAhead.hours);

    const { actual, cleared, proof } = dispatching.time(() => realTime.clear(moment));
    const settlement = settleInterval(moment, { actual, dayAhead: dayAhead.hours[hour], realTime: cleared });
    settled.push(settlement);
    realTimeProofs.push(proof);
    now = afterInterval(now, cleared);
    yield {
      type: 'interval-cleared',
      clockHour,
      actual,
      dayAhead: dayAhead.hours[hour],
      realTime: cleared,
      forecast: horizon.forecast.hours[hour],
      windRatios: system.wind.map((_, farm) => schedule.windRatios?.[farm][hour] ?? 1),
      storedMwh: now.storedMwh,
      accounts: settlement.accounts,
    };
  }

  const outages = horizon.sampledOutages.filter((outage) => isUnderWay(outage, midnight + HOURS_PER_DAY - 1));
  const state = { units: now.state, storedMwh: now.storedMwh, outages, ...atGate };
  const { plannedCost, repairedUnitHours, commitSeconds, clearSeconds } = plan;
  const ofDay = {
    plannedCost,
    storageShortfallMwh: dayAhead.steeredMwh,
    replans,
    repairedUnitHours,
  };
  yield {
    type: 'day-settled',
    clockHour: midnight,
    ...settleDay(system, settled, ofDay),
    dayAheadProof: commitment.proof,
    notes: commitment.notes ?? {},
    realTimeProofs,
    replanProofs,
    commitSeconds,
    dispatchSeconds: clearSeconds + dispatching.seconds,
    state,
  };
  return state;
}

/** What tomorrow's plan will be made from. Repairs that it does not know of may end before midnight, unseen by it. */
function expectAtGate(
  now: Moment,
  horizon: Horizon,
  dayAhead: readonly ClearedHour[],
): Pick<MidnightState, 'projected' | 'outagesAtGate'> {
  const clockHour = horizon.forecast.firstHour + now.minuteOfDay / 60;
  const projected = projectMidnight(
    now,
    now.outlook(hourlyPeriods(now.market.gateClosureHours)),
    now.schedule,
    dayAhead,
  );
  if (horizon.source.uncertainty.repairs === 'known') return { projected };
  const known = knownOutages(horizon, false, clockHour - 1, clockHour);
  return { projected, outagesAtGate: known.filter((outage) => !outage.planned && isUnderWay(outage, clockHour)) };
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
