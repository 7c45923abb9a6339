import { RTS_GMLC, show } from '../support.js';
import { change, countOf, decided, expected, meanOf, percent, shedMwh, windOf } from './figures.js';
import { conduct, FARM_MW, farmsOf, fileOf, startsOf } from './studies.js';
import { isPreset, REACTING, settingText, tunedAt, WINDS } from './tuning.js';

// Policies head to head over a season. Each prints its tables of docs/findings.md.

/** Spells begin nine days apart, so that they fall on every day of the week. Each half spans the summer. */
const HALVES = [
  ['06-01', '06-19', '07-07', '07-25', '08-12'],
  ['06-10', '06-28', '07-16', '08-03', '08-21'],
];
const PRESETS = ['rule35', 'stochastic', 'interval', 'hybrid', 'correlated', 'markov', 'bestOf'];

/** Gives a function that runs some policies through one half of the spells. */
const spellsOf =
  (half, wind, hasOperator) =>
  (name, policies, ...args) =>
    conduct(
      [name, wind, ...(hasOperator ? ['operator'] : []), half + 1].join('-'),
      ...['sweep', fileOf('season'), ...startsOf(HALVES[half]), ...farmsOf(FARM_MW * wind)],
      ...['--policies', policies.join(','), ...(hasOperator ? REACTING : []), ...args],
    );

/** By policy: its days in one half of the spells. The tuned rule comes first. */
function halfOf(half, wind, hasOperator) {
  const spells = spellsOf(half, wind, hasOperator);
  const tuned = Object.values(tunedAt(wind, hasOperator)).filter((own) => !isPreset(own));
  const changes = tuned.flatMap(({ policy, setting }) =>
    Object.entries(setting).flatMap(([key, value]) => ['--set', `policies.${policy}.${key}=${value}`]),
  );
  const names = tuned.map(({ policy }) => policy);
  const samples = spells('tuned', names, ...changes);
  return {
    ...Object.fromEntries(tuned.map(({ policy, setting }) => [`${policy} ${settingText(setting)}`, samples[policy]])),
    // Days with an operator are too dear to run a policy both ways.
    ...spells(
      'presets',
      PRESETS.filter((name) => !hasOperator || !names.includes(name)),
    ),
  };
}

function summer(wind, hasOperator) {
  const halves = HALVES.map((_, half) => halfOf(half, wind, hasOperator));
  return Object.fromEntries(Object.keys(halves[0]).map((name) => [name, halves.flatMap((own) => own[name])]));
}

/** Against the first. */
function showAgainst(samples) {
  const [baseline] = Object.keys(samples);
  const rows = Object.entries(samples).map(([policy, sample]) => [
    policy,
    Math.round(meanOf(sample, expected)).toLocaleString('en'),
    policy === baseline ? '' : decided(change(sample, samples[baseline])),
    ...(samples.bestOf ? [policy === 'bestOf' ? '' : decided(change(samples.bestOf, sample))] : []),
    shedMwh(sample),
    percent(meanOf(sample, (day) => day.expectedWindCurtailedMwh) / meanOf(sample, (day) => day.windAvailableMwh)),
    countOf(sample, (day) => day.missedGaps > 0),
  ]);
  const against = [`Against ${baseline}`, ...(samples.bestOf ? ['bestOf against it'] : [])];
  show([[`${windOf(samples[baseline])} wind`, '$ a day', ...against, 'Shed MWh', 'Curtailed', 'Gap missed'], ...rows]);
}

export function season() {
  for (const wind of WINDS) showAgainst(summer(wind, false));
}

export function operator() {
  for (const wind of WINDS) showAgainst(summer(wind, true));
}

const curtailing = (wind) =>
  spellsOf(0, wind, false)('curtailment', ['curtailment'], '--set', 'solver.dayLimitSeconds=30').curtailment;

/** Its days can take minutes, so it has half of the spells, and a limit on each day. */
export function curtailment() {
  const rows = WINDS.map((wind) => {
    const [sample, others] = [curtailing(wind), halfOf(0, wind, false)];
    return [
      windOf(sample),
      ...[Object.values(others)[0], others.interval].map((other) => decided(change(sample, other))),
      decided(change(others.bestOf, sample)),
      countOf(sample, (day) => day.missedGaps > 0),
      countOf(sample, (day) => day.worstCaseProven !== 1),
    ];
  });
  show([
    ['Wind', 'Against the rule', 'Against interval', 'bestOf against it', 'Gap missed', 'Worst case unproven'],
    ...rows,
  ]);
}

export function realWind() {
  const { peak20, ...others } = conduct('real-wind', 'compare', fileOf('real-wind'), '--case', RTS_GMLC);
  showAgainst({ peak20, ...others });
}
