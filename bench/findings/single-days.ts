import { join } from 'node:path';
import { DATA, show } from '../support.js';
import {
  change,
  countOf,
  differences,
  estimate,
  expected,
  meanOf,
  planned,
  provenChange,
  shedMwh,
  shown,
  verdict,
  windOf,
} from './figures.js';
import { conduct, farmsOf, fileOf } from './studies.js';

// The papers that judge a plan on one day. Each prints its tables of docs/findings.md.

/** Farms of 14 MW give one percent of the load of 1 June. */
const atWind = (name, percent, ...args) =>
  conduct(`${name}-${percent}`, 'compare', fileOf(name.split('-')[0]), ...farmsOf(14 * percent), ...args);

const claim = (found, paper) => [paper, shown(found, 2), verdict(found, paper)];

export function dvorkin() {
  const rows = [
    [10, -1.2],
    [30, -3.9],
  ].map(([percent, paper]) => {
    const { hybrid, stochastic } = atWind('dvorkin', percent);
    return [
      windOf(hybrid),
      ...claim(change(hybrid, stochastic), paper),
      [hybrid, stochastic].map(shedMwh).join(' against '),
    ];
  });
  show([['Wind', 'Paper', 'Hybrid against stochastic', 'Verdict', 'Shed MWh a day'], ...rows]);

  const [low, high] = [1000, 30_000].map((value) => {
    const search = ['policies.hybrid.switchHour=search', `market.valueOfLostLoad=${value}`].flatMap((set) => [
      '--set',
      set,
    ]);
    return atWind(
      `dvorkin-switch-${value}`,
      10,
      ...search,
      ...['--policies', 'hybrid', '--replications', '5', '--trials', '0'],
    ).hybrid;
  });
  const hour = (day) => day.switchHour;
  console.log(
    `The switch is at hour ${meanOf(low, hour)} at $1,000/MWh, and ${meanOf(high, hour)} at $30,000: ` +
      `a change of ${shown(estimate(differences(high, low, hour), 1))}.\n`,
  );
}

export function wang() {
  // A plan may pay for a sliver of slack only because that is cheaper than a start.
  const isUncovered = (day) => day.uncoveredMwh > 1;
  const rowOf = (ramps, { strategic, traditional }) => {
    const pair = [strategic, traditional];
    const feasible = pair.map((sample) => sample.filter((_, day) => !pair.some((each) => each[day].some(isUncovered))));
    return [
      ...[ramps, windOf(strategic), ...[traditional, strategic].map((sample) => countOf(sample, isUncovered))],
      ...(feasible[0].length > 0
        ? [...claim(change(...feasible, planned), -1.4).slice(1), provenChange(...feasible)]
        : ['', '', '']),
      shown(change(...pair), 2),
    ];
  };
  const rows = [
    rowOf('Bind', atWind('wang', 20)),
    rowOf('Do not bind', atWind('wang-free', 20, '--set', 'system.units.*.rampMwPerHour=400')),
  ];
  show([
    ['Ramps', 'Wind', 'Infeasible, traditional', 'Strategic', 'Planned cost', 'Verdict', 'Proven', 'Expected cost'],
    ...rows,
  ]);
}

export function yang() {
  const own = conduct('yang', 'compare', fileOf('yang'));
  const row = (policy, rival, figure, paper) => {
    const pair = [own[policy], own[rival]];
    const found = change(...pair, figure);
    return [
      ...[`${policy} against ${rival}`, figure === planned ? 'Worst case' : 'Expected'],
      ...(paper === undefined ? ['', shown(found, 2), ''] : claim(found, paper)),
      figure === planned ? provenChange(...pair) : pair.map(shedMwh).join(' against '),
    ];
  };
  show([
    ['Policies', 'Cost', 'Paper', 'Here', 'Verdict', 'Proven, or shed MWh a day'],
    row('band20', 'band10', planned, 0.6),
    row('band30', 'band20', planned, 0.6),
    row('band30', 'rule', expected, -0.4),
    row('noReserve', 'rule', expected),
    row('correlated', 'band30', planned),
    row('correlated', 'band30', expected),
  ]);
}

export function yan() {
  const planError = (sample) =>
    shown(
      estimate(
        sample.map((days) => days.map((day) => day.plannedCost - expected(day))),
        100 / meanOf(sample, expected),
      ),
      2,
    );
  const rowOf = ({ paired, unpaired, fitted }) => [
    ...[windOf(paired), ...claim(change(paired, unpaired, planned), -0.6).slice(1), provenChange(paired, unpaired)],
    ...[shown(change(paired, unpaired), 2), planError(paired), fitted ? planError(fitted) : ''],
  ];
  const case118 = join(DATA, 'pglib-opf/pglib_opf_case118_ieee.m');
  const rows = [
    ...[5, 25].map((percent) => rowOf(atWind('yan', percent))),
    rowOf(conduct('yan-118', 'compare', fileOf('yan-118'), '--case', case118)),
  ];
  show([
    [
      'Wind',
      'Paired against unpaired, planned',
      'Verdict',
      'Proven',
      'Expected',
      'Planned against expected',
      'With eq. 37',
    ],
    ...rows,
  ]);
}
