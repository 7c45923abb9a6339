import { HOURS_PER_DAY } from '../grid/calendar.js';
import { nextUnitState } from '../grid/unit-state.js';
import { clearDayAhead } from '../market/day-ahead.js';
import { costPlan } from '../market/operating-cost.js';
import { clearRealTime } from '../market/real-time.js';
import { settleDay, settleHour, type SettledHour } from '../market/settlement.js';
import type { Policy } from '../policies/policy.js';
import type { Proof, Search } from '../solver/search.js';
import { isUnderWay, sampleOutages, type Outage } from '../uncertainty/outages.js';
import { dayAheadForecast, realTimeOutlook, type Horizon } from '../uncertainty/outlook.js';
import type { Chance } from '../uncertainty/random.js';
import { actualWeather, forecastWeather } from '../uncertainty/weather.js';
import type { MidnightState, SimulationEvent } from './events.js';
import type { Scenario } from './scenario.js';
import { Stopwatch } from './stopwatch.js';

export interface RunContext {
  readonly scenario: Scenario;
  readonly policy: Policy;
  readonly chance: Chance;
  readonly dayAheadSearch: Search;
  readonly realTimeSearch: Search;
}

/** One day: forecast, commit, then realise and dispatch hour by hour, and settle. Returns the next midnight's state. */
export function* simulateDay(
  context: RunContext,
  midnight: number,
  before: MidnightState,
): Generator<SimulationEvent, MidnightState> {
  const { scenario, policy } = context;
  const { system, market } = scenario;
  const [committing, dispatching] = [new Stopwatch(), new Stopwatch()];
  const { horizon, sampledOutages } = drawHorizon(context, midnight, before);

  const forecast = dayAheadForecast(horizon, policy.foresight);
  yield { type: 'forecast-issued', clockHour: midnight, forecast };

  const input = { system, state: before.units, forecast, penalties: market, search: context.dayAheadSearch };
  const commitment = committing.time(() => policy.commit(input));
  const dayAhead = dispatching.time(() => clearDayAhead(input, commitment));
  yield { type: 'units-committed', clockHour: midnight, commitment, dayAhead };

  let units = before.units;
  const settled: SettledHour[] = [];
  const realTimeProofs: Proof[] = [];
  for (let hour = 0; hour < HOURS_PER_DAY; hour++) {
    const clockHour = midnight + hour;
    for (const { equipment, index } of horizon.outages.filter(({ firstHour }) => firstHour === clockHour)) {
      yield { type: 'outage-started', clockHour, equipment, id: system[equipment][index].id };
    }
    const outlook = realTimeOutlook(horizon, policy.foresight, hour, market.lookAheadHours);
    const now = { ...input, state: units, search: context.realTimeSearch };
    const { cleared, proof } = dispatching.time(() => clearRealTime(now, commitment, hour, outlook));
    const outcome = { actual: outlook[0], dayAhead: dayAhead[hour], realTime: cleared };
    settled.push(settleHour(system, market, units, outcome));
    realTimeProofs.push(proof);
    units = units.map((state, unit) => nextUnitState(state, cleared.online[unit], cleared.unitMw[unit]));
    const { accounts } = settled[hour];
    yield { type: 'interval-cleared', clockHour, ...outcome, forecast: horizon.forecast.hours[hour], accounts };
  }

  const state = { units, outages: sampledOutages.filter((outage) => isUnderWay(outage, midnight + HOURS_PER_DAY - 1)) };
  yield {
    type: 'day-settled',
    clockHour: midnight,
    accounts: settleDay(system, settled, costPlan(system, market, before.units, forecast.hours, dayAhead)),
    dayAheadProof: commitment.proof,
    notes: commitment.notes ?? {},
    realTimeProofs,
    commitSeconds: committing.seconds,
    dispatchSeconds: dispatching.seconds,
    state,
  };
  return state;
}

function drawHorizon(
  { scenario, chance }: RunContext,
  firstHour: number,
  before: MidnightState,
): { horizon: Horizon; sampledOutages: Outage[] } {
  const hours = Math.min(scenario.market.horizonHours, scenario.dataEndHour - firstHour);
  const forecast = forecastWeather(scenario, chance, firstHour, hours);
  const sampledOutages =
    scenario.uncertainty.outages === 'sampled'
      ? sampleOutages(scenario.system, chance, firstHour, hours, before.outages)
      : [];
  const outages = [...sampledOutages, ...scenario.events];
  const actual = actualWeather(scenario, chance, forecast);
  return { horizon: { source: scenario, chance, forecast, actual, outages }, sampledOutages };
}
