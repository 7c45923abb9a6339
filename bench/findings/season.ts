import { RTS_GMLC, show } from '../support.js';
import {
  change,
  countOf,
  decided,
  differences,
  estimate,
  expected,
  meanOf,
  percent,
  shedMwh,
  shown,
  verdict,
  windOf,
  withoutShedding,
} from './figures.js';
import { conduct, farmsOf, fileOf } from './studies.js';

// Policies head to head over a season. Each prints its tables of docs/findings.md.

/** Ten days apart, so that they fall on every day of the week. */
const STARTS = ['06-01', '06-11', '06-21', '07-01', '07-11', '07-21', '07-31', '08-10', '08-20'];
const WINDS = [10, 30, 50];
/** The capacity of each of four farms, for one percent of the summer's load. */
const FARM_MW = 12;

const RULES = ['rule35', 'peak10', 'peak20', 'peak30', 'peak40', 'peak50'];

function spells(name, wind, policies, ...args) {
  const starts = `start=${STARTS.map((day) => `2020-${day}`).join(',')}`;
  const scenario = [fileOf('season'), '--vary', starts, ...farmsOf(FARM_MW * wind)];
  return conduct(`${name}-${wind}`, 'sweep', ...scenario, '--policies', policies.join(','), ...args);
}

const cheapestOf = (samples) =>
  Object.keys(samples).toSorted((left, right) => meanOf(samples[left], expected) - meanOf(samples[right], expected))[0];

function showAgainst(baseline, samples) {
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
  for (const wind of WINDS) {
    const usual = spells('rules', wind, RULES);
    const isAtEdge = cheapestOf(usual) === RULES.at(-1);
    const rules = { ...usual, ...(isAtEdge && spells('large-rules', wind, ['peak60', 'peak70'])) };
    showAgainst(cheapestOf(rules), {
      ...rules,
      ...spells('methods', wind, ['stochastic', 'interval', 'largestUnitBand', 'correlated', 'bestOf']),
      ...spells('dear', wind, ['hybrid', 'markov']),
    });
  }
}

export function operator() {
  const reacting = (name, wind, policies) =>
    spells(`operator-${name}`, wind, policies, '--set', 'market.intraday=true');
  for (const wind of WINDS) {
    const rules = reacting('rules', wind, ['rule35', 'peak20']);
    showAgainst(cheapestOf(rules), { ...rules, ...reacting('methods', wind, ['stochastic', 'interval']) });
  }
}

export function papavasiliou() {
  const cells = [
    [10, -2.6],
    [30, -2.7],
  ].map(([wind, paper]) => {
    const rules = spells('rules', wind, RULES);
    const { importance, contingency } = spells('selections', wind, ['importance', 'contingency']);
    const rule = cheapestOf(rules);
    const found = change(importance, rules[rule]);
    const row = [
      ...[windOf(importance), rule, paper, shown(found), verdict(found, paper)],
      ...[shown(change(importance, rules[rule], withoutShedding)), decided(change(importance, contingency))],
    ];
    return { importance, row };
  });
  show([
    [
      'Wind',
      'Best rule',
      'Paper',
      'importance against it',
      'Verdict',
      'Without shedding',
      'importance against contingency',
    ],
    ...cells.map(({ row }) => row),
  ]);
  const falls = differences(cells[0].importance, cells[1].importance, (day) => day.committedCapacityMwh / 24);
  console.log(`Committed capacity falls by ${shown(estimate(falls, 100 / (4 * FARM_MW * 20)))}% of the wind added.\n`);
}

export function realWind() {
  showAgainst('peak20', conduct('real-wind', 'compare', fileOf('real-wind'), '--case', RTS_GMLC));
}
