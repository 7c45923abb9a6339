import { writeFileSync } from 'node:fs';
import { sumOf } from '../src/grid/arrays.js';
import { readScenario } from '../dist/input/scenario/read.js';
import { createContext } from '../dist/simulation/context.js';
import { planDay } from '../dist/simulation/plan-day.js';
import { AIDS, switchedOff } from '../dist/solver/aids.js';
import { Kernel } from '../dist/solver/kernel.js';
import { runDay } from '../dist/study/workers/day-task.js';
import { drawHorizon } from '../dist/uncertainty/horizon.js';
import { dayAheadForecast } from '../dist/uncertainty/outlook.js';
import { drawDays, WORK } from './release.js';
import { PRESETS, scratchFile, show } from './support.js';

/** A search that is ended here counts with that time, and as missed. */
const CAP_SECONDS = 20;
const windy = (system, preset) => ({
  ...{ system, start: '2020-01-01', days: 366, annualWindShare: 0.5, trials: 0 },
  policies: { [preset]: PRESETS[preset] },
});
const PLANS = {
  'RTS-GMLC': WORK['RTS-GMLC'].scenario,
  'RTS-GMLC to 0.2%': { ...WORK['RTS-GMLC'].scenario, market: {}, solver: { gap: 0.002 } },
  'rts24 interval': windy('rts24', 'interval'),
  'rts24-ramps rule35': windy('rts24-ramps', 'rule35'),
  'rts24-ramps hybrid': windy('rts24-ramps', 'hybrid'),
  'rts24 markov': windy('rts24', 'markov'),
  'rts24 curtailment': windy('rts24', 'curtailment'),
  'Texas 2000': { ...WORK['Texas 2000'].scenario, annualWindShare: 0.3, trials: 0, market: {} },
};

/** Of all simplex solves so far. Unlike seconds, they are the same in every run. */
let pivots = 0;
const { release } = Kernel.prototype;
function countingRelease() {
  pivots += this.iterations;
  release.call(this);
}

/** Plans a day from the midnight that the day before left. `asked` are the aids that the search came to. */
async function plannerOf(given, day) {
  const run = { policy: [...given.policies.keys()][0], replication: 1 };
  const context = await createContext(given, run);
  const before = (await runDay(given, { ...run, day: day - 1, isWarmup: true })).carried.state;
  const horizon = drawHorizon(context.scenario, context.randomKey, given.startHour + 24 * day, before.outages);
  return async (without) => {
    const [asked, pivotsBefore] = [new Set(), pivots];
    switchedOff.has = (aid) => asked.add(aid) && aid === without;
    const { commitSeconds, commitment } = await planDay(context, horizon, dayAheadForecast(horizon, false), before);
    delete switchedOff.has;
    return {
      seconds: commitSeconds,
      pivots: pivots - pivotsBefore,
      isMissed: commitment.proof.limit !== undefined,
      asked,
    };
  };
}

/** By day: its plan with all aids, and then without each. A day whose search never came to an aid is not planned again. */
async function plansOf(name) {
  const scenarioFile = scratchFile('aids.json');
  const solver = { ...PLANS[name].solver, timeLimitSeconds: CAP_SECONDS };
  writeFileSync(scenarioFile, JSON.stringify({ ...PLANS[name], solver }));
  const given = readScenario({ scenarioFile });
  const days = [];
  for (const day of drawDays(name === 'Texas 2000' ? 2 : 12)) {
    const plan = await plannerOf(given, day);
    const plans = [await plan()];
    for (const aid of AIDS) plans.push(plans[0].asked.has(aid) ? await plan(aid) : plans[0]);
    console.error(name, day, plans.map(({ seconds }) => seconds.toFixed(1)).join(' '));
    days.push(plans);
  }
  return days;
}

/** The time and the pivots to plan without each of the search's aids, as multiples of those with them all. */
export async function aids() {
  Kernel.prototype.release = countingRelease;
  const columns = [];
  for (const name of process.env.WINDLASS_WORK?.split(',') ?? Object.keys(PLANS)) {
    const days = await plansOf(name);
    const sumIn = (column, key) => sumOf(days, (plans) => plans[column][key]);
    const cellOf = (_, aid) =>
      (days.some((plans) => plans[aid + 1].isMissed) ? '> ' : '') +
      ['seconds', 'pivots'].map((key) => (sumIn(aid + 1, key) / sumIn(0, key)).toFixed(2)).join(', ');
    columns.push([name, `${sumIn(0, 'seconds').toFixed(1)} s`, ...AIDS.map(cellOf)]);
    console.error(columns.at(-1).join(' | '));
  }
  show(['Without', 'Nothing', ...AIDS].map((label, row) => [label, ...columns.map((cells) => cells[row])]));
}
