import { PRESETS, RTS_GMLC, show, TEN_PERCENT, timedDays } from './support.js';

const POLICIES = ['rule35', 'foresight', 'stochastic', 'interval', 'hybrid', 'correlated', 'curtailment', 'markov'];
/** Of one search. A day that reaches it counts as missed. */
const CAP = { solver: { timeLimitSeconds: 120 } };
const HEADS = [
  ...['Run', 'Days', 's a day', 'Slowest', 'Building', 'First LP', 'Cuts', 'Search', 'Real time', 'Output'],
  ...['Outside solver', 'Peak MB', 'Worst gap', 'Missed'],
];

/** One row, from one or more runs. */
function rowOf(name, ...runs) {
  const days = runs.flatMap((run) => run.days);
  const mean = (key) => runs.reduce((sum, { seconds }) => sum + seconds[key], 0) / days.length;
  const [most, count] = [
    (key) => Math.max(...days.map((day) => day[key])),
    (key) => days.reduce((sum, day) => sum + day[key], 0),
  ];
  const parts = [
    ...[mean('whole'), most('seconds'), mean('commit') - mean('search'), mean('first relaxation'), mean('cuts')],
    ...[mean('search') - mean('first relaxation') - mean('cuts'), mean('dispatch')],
    mean('whole') - mean('commit') - mean('dispatch'),
  ];
  const row = [
    ...[name, days.length, ...parts.map((seconds) => seconds.toFixed(2))],
    `${Math.round(100 * (1 - (mean('search') + mean('market')) / mean('whole')))}%`,
    Math.round(Math.max(...runs.map(({ peakMb }) => peakMb))),
    ...[`${(100 * most('gap')).toFixed(2)}%`, count('missedGaps')],
  ];
  console.error(row.join(' '));
  return row;
}

const withPreset = (name, scenario) => ({ ...CAP, ...scenario, policies: { [name]: PRESETS[name] } });

/** Four days at each of three wind shares. */
export function rts24() {
  const runsOf = (name) =>
    [0.1, 0.3, 0.5].map((windShare) =>
      timedDays(withPreset(name, { system: 'rts24', start: '2020-06-01', days: 4, windShare })),
    );
  show([HEADS, ...POLICIES.map((name) => rowOf(name, ...runsOf(name)))]);
}

export function gmlc() {
  const scenario = { system: RTS_GMLC, start: '2020-07-06', days: 2 };
  show([HEADS, ...POLICIES.map((name) => rowOf(name, timedDays(withPreset(name, scenario))))]);
}

export function year() {
  const scenario = { ...CAP, system: RTS_GMLC, start: '2020-01-01', days: 366, policies: TEN_PERCENT };
  show([HEADS, rowOf('2020', timedDays(scenario))]);
}
