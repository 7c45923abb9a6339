import { COLOURS } from '../../src/report/charts/colours.js';
import { RTS_GMLC, show } from '../support.js';
import { drawIntervals } from './chart.js';
import { decided, percent, shown } from './figures.js';
import { against, costOf, difference } from './sampled.js';
import { fileOf, judge } from './studies.js';
import { nameAt, tunedAt, WINDS, yearAt } from './year.js';

// The four questions of docs/findings.md. Each prints its table, and draws its chart.

const [BLUE, ORANGE, GREEN] = COLOURS;
const dollars = (amount) => (100 * Math.round(amount / 100)).toLocaleString('en');
const AGAINST_RULE = 'Cost against the tuned rule, with its 95% interval';

/** The preset that `methods` recommends. */
const RECOMMENDED = 'largestUnitBand';

const PAIRS = [
  ['interval', 'rule'],
  ['fixed', 'rule'],
  ['interval', 'fixed'],
];

const yearsOf = (hasOperator) =>
  WINDS.map((wind) => {
    const policies = tunedAt(wind, hasOperator, hasOperator ? [RECOMMENDED] : []);
    const flags = [...yearAt(wind, hasOperator), ...policies, '--sample', hasOperator ? '200' : '300'];
    return { wind, year: judge(nameAt('year', wind, hasOperator), 'compare', ...flags) };
  });

/** A column for each pair of a policy and its rival. */
function showYears(years, pairs) {
  show([
    ['Wind', 'The rule, $ a day', ...pairs.map((pair) => pair.join(' against '))],
    ...years.map(({ wind, year }) => [
      ...[`${wind}%`, dollars(costOf(year, 'rule'))],
      ...pairs.map((pair) => decided(against(year, ...pair))),
    ]),
  ]);
  const parts = ['productionCost', 'startCost', 'shedCost', 'windCurtailedMwh'];
  show([
    ['interval less the rule, a day', ...parts],
    ...years.map(({ wind, year }) => [
      `${wind}%`,
      ...parts.map((figure) => shown(difference(year, 'interval', 'rule', figure), 0)),
    ]),
  ]);
}

export function worth() {
  const years = yearsOf(false);
  showYears(years, PAIRS);
  const rows = years.flatMap(({ wind, year }) => [
    { ...against(year, 'interval', 'rule'), name: `${wind}% wind: interval`, colour: BLUE },
    { ...against(year, 'fixed', 'rule'), name: `${wind}% wind: fixed rule`, colour: ORANGE },
  ]);
  drawIntervals('worth', AGAINST_RULE, rows);
}

export function operator() {
  const [without, withOne] = [false, true].map(yearsOf);
  showYears(withOne, [...PAIRS, [RECOMMENDED, 'rule']]);
  const rows = WINDS.flatMap((wind, level) => [
    { ...against(without[level].year, 'interval', 'rule'), name: `${wind}%, no operator: interval`, colour: BLUE },
    ...['interval', RECOMMENDED].map((policy) => ({
      ...against(withOne[level].year, policy, 'rule'),
      name: `${wind}%, operator: ${policy}`,
      colour: GREEN,
    })),
  ]);
  drawIntervals('operator', AGAINST_RULE, rows);
}

/** Every policy against the study's baseline, the cheapest first. */
function showRanking(name, label, study) {
  const { baseline } = study.comparisons[0];
  const rows = study.standings.map(({ policy, commitSeconds, sampledDays, figures }) => ({
    ...(policy === baseline ? { centre: 0, low: null, high: null } : against(study, policy, baseline)),
    name: policy,
    colour: policy === baseline ? ORANGE : BLUE,
    note: `${(commitSeconds / sampledDays).toFixed(1)} s a plan`,
    figures,
  }));
  rows.sort((left, right) => left.centre - right.centre);
  const [cheapest] = rows;
  show([
    ['Policy', '$ a day', `Against ${baseline}`, `Against ${cheapest.name}`, 'Shed MWh', 'Curtailed', 'Time'],
    ...rows.map((row) => [
      ...[row.name, dollars(row.figures.totalCost.mean), row.name === baseline ? '' : decided(row)],
      row === cheapest ? '' : decided(against(study, row.name, cheapest.name)),
      ...[row.figures.shedMwh.mean.toFixed(2), percent(row.figures.curtailmentShare.mean), row.note],
    ]),
  ]);
  drawIntervals(name, label, rows);
}

export function methods() {
  const study = judge('methods', 'compare', fileOf('methods'), '--baseline', 'bestOf');
  showRanking('methods', 'Cost against bestOf, with its 95% interval', study);
}

export function recorded() {
  showRanking('recorded', AGAINST_RULE, judge('recorded', 'compare', fileOf('recorded'), '--case', RTS_GMLC));
}
