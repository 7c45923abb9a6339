import { readScenario } from '../dist/input/scenario/read.js';
import { createContext, firstState } from '../dist/simulation/context.js';
import { operateDay } from '../dist/simulation/operate-day.js';
import { planDay } from '../dist/simulation/plan-day.js';
import { TrialDesign } from '../dist/simulation/trials/design.js';
import { drawHorizon } from '../dist/uncertainty/horizon.js';
import { dayAheadForecast } from '../dist/uncertainty/outlook.js';
import { PRESETS, RTS_GMLC, show, TEN_PERCENT } from './support.js';

const CASES = {
  rts24: { system: 'rts24', start: '2020-06-01', days: 28, windShare: 0.3, policies: { rule35: PRESETS.rule35 } },
  'RTS-GMLC': { system: RTS_GMLC, start: '2020-07-06', days: 5, policies: TEN_PERCENT },
};

/** Operates the same trials with and without the screen. They are alike until it skips a search that adds a unit. */
export async function screen() {
  const rows = [];
  for (const [name, written] of Object.entries(CASES)) {
    const [screened, searched] = await Promise.all([true, false].map((screen) => contextOf(written, screen)));
    const { scenario, randomKey } = screened;
    const count = { replans: 0, skipped: 0, judged: 0, wrong: 0, cost: 0, extraCost: 0 };
    let state = firstState(scenario);
    for (let day = 0; day < scenario.days; day++) {
      const horizon = drawHorizon(scenario, randomKey, scenario.startHour + 24 * day, state.outages);
      const plan = await planDay(screened, horizon, dayAheadForecast(horizon, false), state);
      for (const trial of new TrialDesign(scenario, horizon).drawBatch(0).flatMap(({ trials }) => trials)) {
        const one = await eventsOf(screened, trial.horizon, plan, state);
        addTo(count, scenario.system, trial.chance, one, await eventsOf(searched, trial.horizon, plan, state));
      }
      state = (await eventsOf(screened, horizon, plan, state)).at(-1).state;
    }
    const shares = [count.skipped / count.replans, count.wrong / count.judged, count.extraCost / count.cost];
    rows.push([name, ...shares.map((share) => `${(100 * share).toFixed(2)}%`)]);
  }
  show([['System', 'Re-plans skipped', 'Skips that were wrong', 'Cost of the screen'], ...rows]);
}

function contextOf(written, screen) {
  const scenarioValue = { ...written, trials: 8, market: { intraday: { screen } } };
  const [policy] = Object.keys(written.policies);
  return createContext(readScenario({ scenarioFile: 'screen', scenarioValue }), { policy, replication: 1 });
}

async function eventsOf(...day) {
  const events = [];
  for await (const event of operateDay(...day)) events.push(event);
  return events;
}

function addTo(count, { units }, chance, screened, searched) {
  const [own, others] = [screened, searched].map((events) => events.filter(({ type }) => type === 'replanned'));
  const today = ({ online, clockHour }) =>
    String(online.map((hours, unit) => (units[unit].fast ? [] : hours.slice(0, 24 - (clockHour % 24)))));
  const parting = own.findIndex((replan, index) => today(replan) !== today(others[index]));
  const skipsIn = (replans) => chance * replans.filter(({ isScreened }) => isScreened).length;
  count.replans += chance * own.length;
  count.skipped += skipsIn(own);
  count.judged += skipsIn(parting < 0 ? own : own.slice(0, parting + 1));
  count.wrong += own[parting]?.isScreened ? chance : 0;
  const [cost, otherCost] = [screened, searched].map((events) => chance * events.at(-1).accounts.totalCost);
  count.cost += otherCost;
  count.extraCost += cost - otherCost;
}
