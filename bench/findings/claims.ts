import { join } from 'node:path';
import { sumOf } from '../../src/grid/arrays.js';
import { readScenario } from '../../src/input/scenario/read.js';
import { windFactorFor } from '../../src/simulation/wind-share.js';
import { show } from '../support.js';
import {
  change,
  countOf,
  differences,
  meanOf,
  percent,
  planned,
  provenChange,
  realised,
  withInterval,
  withoutShedding,
} from './figures.js';
import { readRows } from './studies.js';

// Each takes `conduct`, which gives a study by name, and prints its tables of docs/findings.md.

const shedMwh = (sample) => meanOf(sample, (day) => day.shedMwh).toFixed(2);
const farmsOfRts24 = () => {
  const { system } = readScenario({ scenarioFile: 'scenarios/findings/yan.yaml' });
  return new Map(system.wind.map((farm) => [farm.id, { ...farm, bus: system.buses[farm.bus].id }]));
};

function installedWindMw(windShare) {
  const scenario = readScenario({ scenarioFile: 'scenarios/findings/papavasiliou.yaml' });
  return windFactorFor(scenario, 1, windShare) * sumOf(scenario.system.wind, ({ capacityMw }) => capacityMw);
}

export function papavasiliou(conduct) {
  const [study, simple] = [conduct('papavasiliou'), conduct('papavasiliou-simple')];
  const rules = study.policies.filter((name) => !['importance', 'contingency'].includes(name));
  show([
    [
      'Wind',
      'Best rule',
      'importance against it, %',
      'Without shedding, %',
      'Shed MWh a day',
      'importance against contingency, %',
    ],
    ...study.variants.map((variant) => {
      const costOf = (policy) => meanOf(study.days(policy, variant), realised);
      const [best] = rules.toSorted((left, right) => costOf(left) - costOf(right));
      const [own, rule, rival] = ['importance', best, 'contingency'].map((policy) => study.days(policy, variant));
      return [
        ...[percent(study.windOf(variant)), best, change(own, rule, realised), change(own, rule, withoutShedding)],
        ...[`${shedMwh(own)} against ${shedMwh(rule)}`, change(own, rival, realised)],
      ];
    }),
  ]);

  const [calm, whole, plain] = [study.days('importance', 0), study.days('importance', 1), simple.days('importance')];
  console.log(`Without network and outages, cost changes by ${change(plain, whole, realised)}%.\n`);
  const fall = (sample, windShare) => {
    const installedMw = installedWindMw(windShare);
    const falls = differences(calm, sample, (day) => day.committedCapacityMwh / 24);
    return [percent(windShare), installedMw.toFixed(0), withInterval(falls, 100 / installedMw, 1)];
  };
  show([
    ['Network and outages', 'Wind', 'Installed MW', 'Fall in committed capacity, % of that'],
    ...study.variants
      .slice(1)
      .map((variant) => ['With', ...fall(study.days('importance', variant), study.windOf(variant))]),
    ['Without', ...fall(plain, simple.windOf(0))],
  ]);
}

export function dvorkin(conduct) {
  const rowsOf = (study, fast) =>
    study.variants.map((variant) => {
      const pair = [study.days('hybrid', variant), study.days('stochastic', variant)];
      return [
        ...[fast, percent(study.windOf(variant)), change(...pair, realised), change(...pair, withoutShedding)],
        pair.map(shedMwh).join(' against '),
      ];
    });
  show([
    ['Fast units', 'Wind', 'Hybrid against stochastic, %', 'Without shedding, %', 'Shed MWh a day'],
    ...rowsOf(conduct('dvorkin'), '440 MW'),
    ...rowsOf(conduct('dvorkin-slow'), '140 MW'),
  ]);
  const search = conduct('dvorkin-switch');
  const [low, high] = search.variants.map((value) => search.days('hybrid', value));
  const hour = (day) => day.switchHour;
  console.log(
    `The switch is at hour ${meanOf(low, hour).toFixed(1)} at $1,000/MWh, and ${meanOf(high, hour).toFixed(1)} at $30,000: ` +
      `a change of ${withInterval(differences(high, low, hour), 1, 1)}.\n`,
  );
}

export function wang(conduct) {
  const study = conduct('wang');
  // A plan may pay for a sliver of slack only because that is cheaper than a start.
  const isUncovered = (day) => day.uncoveredMwh > 1;
  show([
    [
      'Wind',
      'Infeasible, traditional',
      'Strategic',
      'Planned cost where both are feasible, %',
      'Proven, %',
      'Realised on all days, %',
    ],
    ...study.variants.map((variant) => {
      const pair = [study.days('strategic', variant), study.days('traditional', variant)];
      const feasible = pair.map((sample) =>
        sample.filter((_, day) => !pair.some((each) => each[day].some(isUncovered))),
      );
      return [
        percent(study.windOf(variant)),
        ...pair.toReversed().map((sample) => countOf(sample, isUncovered)),
        ...(feasible[0].length > 0 ? [change(...feasible, planned), provenChange(...feasible)] : ['', '']),
        change(...pair, realised),
      ];
    }),
  ]);
}

export function yang(conduct) {
  const study = conduct('yang');
  const rows = (pairs, row) =>
    pairs.map(([own, rival]) => [`${own} against ${rival}`, ...row(study.days(own), study.days(rival))]);
  show([
    ['Policies', 'Worst-case cost, %', 'Proven, %'],
    ...rows(
      [
        ['band20', 'band10'],
        ['band30', 'band20'],
      ],
      (...pair) => [change(...pair, planned), provenChange(...pair)],
    ),
  ]);
  show([
    ['Policies', 'Realised cost, %', 'Shed MWh a day'],
    ...rows(
      [
        ['band30', 'peak20'],
        ['band30', 'rule35'],
      ],
      (...pair) => [change(...pair, realised), pair.map(shedMwh).join(' against ')],
    ),
  ]);
}

export function yan(conduct) {
  const study = conduct('yan');
  const farms = farmsOfRts24();
  // A day's luck with the wind swamps a plan's error. Its value at day-ahead prices has a mean of zero, so taking it
  // out leaves the same expectation with far less spread.
  const luck = (dir) => {
    const prices = new Map(
      readRows(join(dir, 'buses.csv')).map((row) => [`${row.time} ${row.bus}`, row.dayAheadPrice]),
    );
    const rows = readRows(join(dir, 'renewables.csv')).filter(({ id }) => farms.has(id));
    return sumOf(
      rows,
      (row) => (row.availableMw - row.forecastMw) * prices.get(`${row.time} ${farms.get(row.id).bus}`),
    );
  };
  const planError = (policy, variant) => {
    const errors = study.runs(policy, variant).map((run) => [run.plannedCost - run.totalCost - luck(run.dir)]);
    return withInterval(errors, 100 / meanOf(study.days(policy, variant), realised));
  };
  show([
    ['Wind', 'Paired against unpaired plan, %', 'Proven, %', 'Planned against simulated, %', 'The same with eq. 37'],
    ...study.variants.map((variant) => {
      const pair = [study.days('paired', variant), study.days('unpaired', variant)];
      return [
        percent(study.windOf(variant)),
        change(...pair, planned),
        provenChange(...pair),
        planError('paired', variant),
        planError('fitted', variant),
      ];
    }),
  ]);
}

function headToHead(study) {
  for (const variant of study.variants) {
    const baseline = study.days(study.policies[0], variant);
    show([
      [
        `${percent(study.windOf(variant))} wind`,
        '$ a day',
        `Against ${study.policies[0]}, %`,
        'Without shedding, %',
        'Shed MWh a day',
        'Curtailed',
        'Gap missed',
      ],
      ...study.policies.map((policy, position) => {
        const sample = study.days(policy, variant);
        return [
          ...[policy, Math.round(meanOf(sample, realised)).toLocaleString('en')],
          ...[realised, withoutShedding].map((figure) => (position === 0 ? '' : change(sample, baseline, figure))),
          shedMwh(sample),
          percent(meanOf(sample, (day) => day.windCurtailedMwh) / meanOf(sample, (day) => day.windAvailableMwh)),
          countOf(sample, (day) => day.missedGaps > 0),
        ];
      }),
    ]);
  }
}

export const season = (conduct) => headToHead(conduct('season'));
export const realWind = (conduct) => headToHead(conduct('real-wind'));
