import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { sumOf } from '../src/grid/arrays.js';
import { readScenario } from '../src/input/scenario/read.js';
import { annualWind } from '../src/simulation/long-run.js';
import { DATA, measure, PRESETS, releaseBuild, RTS_GMLC, scratchFile, show, TEN_PERCENT } from './support.js';

const MONTH_STARTS = [0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335, 366];
const YEAR = { start: '2020-01-01', days: 366 };
const OPERATED = {
  ...YEAR,
  market: { intraday: true },
  uncertainty: { repairs: 'unknown' },
  policies: { rule35: PRESETS.rule35 },
};
const TEXAS = { from: join(DATA, 'texas/case_ACTIVSg2000.m'), loadProfile: 'rts' };

/** `count` is of the days that are drawn, and `windShare` is that of a year. A search that reaches its cap counts as missed. */
export const WORK = {
  rts24: { scenario: { ...OPERATED, system: 'rts24', trials: 16 }, windShare: 0.3, count: 12 },
  'rts24-ramps': { scenario: { ...OPERATED, system: 'rts24-ramps', trials: 16 }, windShare: 0.3, count: 12 },
  'RTS-GMLC': {
    scenario: { ...YEAR, system: RTS_GMLC, market: { reserveProducts: true }, trials: 0, policies: TEN_PERCENT },
    count: 24,
    capSeconds: 30,
  },
  'Texas 2000': { scenario: { ...OPERATED, system: TEXAS, trials: 2 }, windShare: 0.3, count: 4 },
};

/** Days of the year, spread evenly over its months. Work on speed uses the draw `tuning`, and reports use another. */
export function drawDays(count, draw = process.env.WINDLASS_DRAW ?? 'report') {
  const random = seedrandom.alea(`${draw} ${count}`);
  const months = Math.max(1, 12 / count);
  return Array.from({ length: count }, (_, part) => {
    const month = Math.floor((12 * part) / count);
    // The first day has none before it to warm up on, and the last none after it to look ahead to.
    const [first, end] = [Math.max(1, MONTH_STARTS[month]), Math.min(365, MONTH_STARTS[month + months])];
    return first + Math.floor(random() * (end - first));
  });
}

/** Gives a function that does the work with one build, on the same days and the same fleet for each. */
function prepared(name) {
  const { scenario, windShare, count, capSeconds = 300 } = WORK[name];
  const scenarioFile = scratchFile(`${name}.json`);
  writeFileSync(scenarioFile, JSON.stringify({ ...scenario, solver: { timeLimitSeconds: capSeconds } }));
  const windFactor = windShare ? windShare / annualWind(readScenario({ scenarioFile })).share : 1;
  const work = JSON.stringify({ days: drawDays(count), windFactor });
  return (dist) => {
    const { days, peakMb } = measure('bench/timed-work.js', dist, scenarioFile, work);
    const sum = (key) => sumOf(days, (day) => day[key]);
    const plans = days.map(({ planSeconds }) => planSeconds);
    return {
      planSeconds: sum('planSeconds') / days.length,
      slowestSeconds: Math.max(...plans),
      trialSeconds: sum('trialSeconds') / sum('trials'),
      missedGaps: sum('missedGaps'),
      peakMb,
    };
  };
}

function rowsOf(name) {
  const [before, now] = [releaseBuild(), 'dist'].map(prepared(name));
  const both = (key, digits) => [before, now].map((own) => own[key].toFixed(digits));
  const parts = { 'a plan': 'planSeconds', 'the slowest plan': 'slowestSeconds', 'a trial': 'trialSeconds' };
  return Object.entries(parts)
    .filter(([, key]) => now[key] > 0)
    .map(([part, key]) => [
      `${name}, ${part}`,
      ...both(key, 3),
      (before[key] / now[key]).toFixed(2),
      ...both('peakMb', 0),
      ...both('missedGaps', 0),
    ]);
}

/** Plans and trials on days from the whole year, beside the last release. `WINDLASS_WORK` picks some by name. */
export function release() {
  const rows = (process.env.WINDLASS_WORK?.split(',') ?? Object.keys(WORK)).flatMap((name) => {
    const own = rowsOf(name);
    for (const row of own) console.error(row.join(' '));
    return own;
  });
  show([['Work', 'Release, s', 'Now, s', 'Ratio', 'Release, MB', 'MB', 'Release, missed', 'Missed'], ...rows]);
}
