import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { loadScenario } from '../dist/index.js';
import { besidePlexos } from '../test/support/plexos.js';
import { DATA, RTS_GMLC, show, study, TEN_PERCENT, windlass } from './support.js';

const dollars = (value) => Math.round(value).toLocaleString('en');

/** The bound and the best schedule of Egret's model on native HiGHS 1.15.1, run to 1%. */
const EGRET = {
  'rts_gmlc/2020-01-27': [1_228_223, 1_233_198],
  'rts_gmlc/2020-04-03': [2_039_623, 2_043_771],
  'rts_gmlc/2020-07-06': [3_728_609, 3_731_742],
  'rts_gmlc/2020-11-25': [965_091, 968_008],
  'ca/2014-09-01_reserves_3': [48_404.6, 48_409],
};

async function plexos() {
  const [fixed, own] = [await besidePlexos(DATA, true), await besidePlexos(DATA, false)];
  const row = (name, { cost, startCost, meanPrice, meanPriceMiss }) => [
    ...[name, dollars(cost), dollars(startCost)],
    ...[meanPrice.toFixed(3), meanPriceMiss.toFixed(4)],
  ];
  show([
    ['', 'Cost', 'Starts and stops', 'Mean price', 'Mean miss of a price'],
    ['PLEXOS', dollars(fixed.theirCost), '', fixed.theirMeanPrice.toFixed(3), ''],
    row('With its commitment', fixed),
    row('With our own', own),
  ]);
  console.log(`PLEXOS charges $${dollars(fixed.theirNuclearSurcharge)} for nuclear output above the minimum.\n`);
}

function egret() {
  const rows = Object.entries(EGRET).map(([name, theirs]) => {
    const { bound, objective } = windlass('solve', join(DATA, `pglib-uc/${name}.json`));
    const agrees = bound <= theirs[1] && objective >= theirs[0];
    if (!agrees) process.exitCode = 1;
    return [name, ...[...theirs, bound, objective].map(dollars), agrees ? 'yes' : 'NO'];
  });
  show([['Instance', 'Its bound', 'Its schedule', 'Our bound', 'Our schedule', 'They overlap'], ...rows]);
}

/** Prescient's rules: every unit begins online at its minimum, none starts in real time, and tomorrow is guessed from today. */
function prescient() {
  const { units } = loadScenario({ system: RTS_GMLC, start: '2020-07-10', days: 1, policies: ['rule35'] }).system;
  const overlay = units.map(({ id, minMw }) => ({
    id,
    fast: false,
    initial: { online: true, hours: 1000, mw: minMw },
  }));
  const rows = Object.entries({ '2020-07-10': 2, '2020-01-26': 1 }).flatMap(([start, days]) => {
    const scenario = {
      ...{ start, days, system: { from: RTS_GMLC, units: overlay, storage: [{ id: '*', remove: true }] } },
      ...{ uncertainty: { outages: 'none' }, market: { reserveProducts: true, gateClosureHours: 8 } },
      policies: { ten: { ...TEN_PERCENT.ten, repeatFirstDay: 'hold-wind' } },
    };
    const { dir, runs, wallSeconds } = study(scenario, '--workers', '1');
    const daily = parse(readFileSync(join(dir, runs[0].dir, 'daily.csv')), { columns: true, cast: true });
    return daily.map((day) => [
      day.date,
      dollars(day.totalCost),
      day.shedMwh.toFixed(1),
      (wallSeconds / days).toFixed(1),
    ]);
  });
  show([['RTS-GMLC', 'Cost', 'Shed MWh', 'Seconds a day, whole process'], ...rows]);
}

/** The figures of docs/validation.md that no test repeats. */
export async function validation() {
  await plexos();
  egret();
  prescient();
}
