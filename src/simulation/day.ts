import { hourlyPeriods } from '../formulation/periods.js';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import { nextUnitState } from '../grid/unit-state.js';
import type { ClearedHour } from '../market/cleared-hour.js';
import { clearDayAhead } from '../market/day-ahead.js';
import { storedAfter } from '../market/follow-reservoirs.js';
import { projectMidnight, reconcile, withTimeToStop, type Projection } from '../market/gate.js';
import { costPlan } from '../market/operating-cost.js';
import { RealTimeMarket, type Moment } from '../market/real-time.js';
import { stepHoursOf } from '../market/rules.js';
import { settleDay, settleInterval, type Settlement } from '../market/settlement.js';
import type { Commitment, Policy, Solvers } from '../policies/policy.js';
import { recording, restingOn, type Proof, type Search } from '../solver/search.js';
import type { Forecast } from '../uncertainty/forecast/forecast.js';
import { drawHorizon, type Horizon } from '../uncertainty/horizon.js';
import { dayAheadForecast, realTimeOutlook } from '../uncertainty/outlook.js';
import type { Chance } from '../uncertainty/random.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { Scenario } from './scenario.js';
import { Stopwatch } from './stopwatch.js';

export interface RunContext {
  readonly scenario: Scenario;
  readonly policy: Policy;
  readonly chance: Chance;
  readonly solvers: Solvers;
  readonly realTimeSearch: Search;
  readonly exactSearch: Search;
}

type Standing = Omit<Moment, 'minuteOfDay' | 'outlook'>;

/** One day: forecast, commit, then realise and dispatch interval by interval, and settle. Returns the next midnight's state. */
export async function* simulateDay(
  context: RunContext,
  midnight: number,
  before: MidnightState,
): AsyncGenerator<SimulationEvent, MidnightState> {
  const { scenario, policy, chance, realTimeSearch } = context;
  const { system, market } = scenario;
  const [committing, dispatching] = [new Stopwatch(), new Stopwatch()];
  const horizon = drawHorizon(scenario, chance, midnight, before.outages);
  const forecast = dayAheadForecast(horizon, policy.foresight);
  yield { type: 'forecast-issued', clockHour: midnight, forecast };

  let now: Standing = {
    system,
    market,
    state: before.units,
    storedMwh: before.storedMwh,
    hydroUsedMwh: system.hydro.map(() => 0),
  };
  const planning = { ...now, state: withTimeToStop(now, stepHoursOf(market)) };
  const searched: Proof[] = [];
  const recorded = {
    ...context,
    solvers: { ...context.solvers, search: recording(context.solvers.search, searched) },
    exactSearch: recording(context.exactSearch, searched),
  };
  const commitment = await committing.timeAsync(() => commit(recorded, horizon, planning, forecast, before.projected));
  const dayAhead = dispatching.time(() => clearDayAhead(planning, forecast.hours, commitment, realTimeSearch));
  const plannedCost = commitment.plannedCost ?? costPlan(now, forecast.hours, dayAhead.hours.slice(0, HOURS_PER_DAY));
  yield { type: 'units-committed', clockHour: midnight, commitment, dayAhead: dayAhead.hours };

  const plan = { hours: dayAhead.hours, midnightMwh: before.storedMwh };
  const realTime = new RealTimeMarket(commitment, forecast.hours, plan, realTimeSearch);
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
      ...outcome,
      forecast: horizon.forecast.hours[hour],
      windRatios: system.wind.map((_, farm) => commitment.windRatios?.[farm][hour] ?? 1),
      storedMwh: now.storedMwh,
      accounts: settlement.accounts,
    };
  }

  const state = { units: now.state, storedMwh: now.storedMwh, outages: horizon.crossingMidnight, projected };
  yield {
    type: 'day-settled',
    clockHour: midnight,
    ...settleDay(system, settled, { plannedCost, storageShortfallMwh: dayAhead.storageShortfallMwh }),
    dayAheadProof: restingOn(searched, commitment.proof),
    notes: commitment.notes ?? {},
    realTimeProofs,
    commitSeconds: committing.seconds,
    dispatchSeconds: dispatching.seconds,
    state,
  };
  return state;
}

/** At midnight, or at the gate from what was expected then. Perfect foresight knows the true state all along. */
async function commit(
  context: RunContext,
  horizon: Horizon,
  planning: Standing,
  forecast: Forecast,
  projected: Projection | undefined,
): Promise<Commitment> {
  const { policy, solvers, exactSearch } = context;
  const { system, market, state, storedMwh } = planning;
  const atMidnight = { system, market, state, storedMwh, forecast, ...solvers };
  if (market.gateClosureHours === 0) return policy.commit(atMidnight);
  const atGate = projected &&
    !policy.foresight && { ...projected, forecast: dayAheadForecast(horizon, false, market.gateClosureHours) };
  return reconcile(planning, forecast.hours, await policy.commit({ ...atMidnight, ...atGate }), exactSearch);
}

function afterInterval(before: Standing, { online, unitMw, storageMw, hydroMw }: ClearedHour): Standing {
  const hours = stepHoursOf(before.market);
  return {
    ...before,
    state: before.state.map((past, unit) => nextUnitState(past, online[unit], unitMw[unit], hours)),
    storedMwh: before.system.storage.map((store, index) =>
      storedAfter(store, before.storedMwh[index], storageMw[index], hours),
    ),
    hydroUsedMwh: before.hydroUsedMwh.map((mwh, plant) => mwh + hours * hydroMw[plant]),
  };
}
