import { show } from '../support.js';
import {
  change,
  decided,
  differences,
  estimate,
  expected,
  meanOf,
  shown,
  verdict,
  windOf,
  withoutShedding,
} from './figures.js';
import { conduct, FARM_MW, farmsOf, fileOf, startsOf } from './studies.js';

const STARTS = ['06-01', '06-11', '06-21', '07-01', '07-11', '07-21', '07-31', '08-10', '08-20'];
const RULES = ['rule35', 'peak10', 'peak20', 'peak30', 'peak40', 'peak50'];

function spells(name, wind, policies) {
  const scenario = [fileOf('papavasiliou'), ...startsOf(STARTS), ...farmsOf(FARM_MW * wind)];
  return conduct(`${name}-${wind}`, 'sweep', ...scenario, '--policies', policies.join(','));
}

const cheapestOf = (samples) =>
  Object.keys(samples).toSorted((left, right) => meanOf(samples[left], expected) - meanOf(samples[right], expected))[0];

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
