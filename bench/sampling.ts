import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { filter, lastValueFrom, toArray } from 'rxjs';
import { mean, times } from '../src/grid/arrays.js';
import { readScenario } from '../src/input/scenario/read.js';
import { findScenario } from '../src/input/scenario/source.js';
import { coldStart } from '../src/simulation/context.js';
import { runEvents } from '../src/simulation/run.js';
import { designSample } from '../src/simulation/sample/design.js';
import { describeScenario } from '../src/study/inputs.js';
import { estimateFigures } from '../src/study/statistics/figures.js';
import { weighed } from '../src/study/statistics/weights.js';
import { runTask } from '../src/study/workers/task.js';
import { outIn } from '../src/uncertainty/sample/past-outages.js';
import { show } from './support.js';

const FOLDER = 'reports/bench/sampling';
const SAMPLES = Number(process.env.WINDLASS_SAMPLES ?? 100);
const YEARS = Number(process.env.WINDLASS_YEARS ?? 60);
const SAMPLE_DAYS = 50;

const slow = (id, marginalCost, more) => ({ id, minMw: 25, maxMw: 100, noLoadCost: 100, marginalCost, ...more });
const fleet = (more) => [slow('base', 20, more), slow('mid', 26, more), slow('top', 35, more)];
const peaker = { id: 'peaker', maxMw: 50, marginalCost: 120, fast: true };
const brief = { forcedOutageRate: 0.03, repairHours: 20 };
const SYSTEMS = {
  'long minimum times': { units: [...fleet({ ...brief, startCost: 3000, minUpHours: 24, minDownHours: 16 }), peaker] },
  'long outages': { units: [...fleet({ forcedOutageRate: 0.05, repairHours: 150, startCost: 500 }), peaker] },
  battery: {
    units: [...fleet({ ...brief, startCost: 500 }), peaker],
    storage: [{ id: 'cell', powerMw: 30, energyMwh: 120, chargeEfficiency: 0.9 }],
  },
};

const load = (scenario) => readScenario(findScenario(scenario));
const small = (system, more) =>
  load({
    start: '2021-01-01',
    days: 364,
    market: { horizonHours: 24, lookAheadHours: 0 },
    solver: { gap: 0.05 },
    system: {
      ...system,
      wind: [{ id: 'farm', capacityMw: 80 }],
      loads: [{ id: 'town', forecastMw: { profile: 'rts', peakMw: 260 } }],
    },
    policies: {
      lean: { kind: 'deterministic', reserve: { loadFraction: 0.03 } },
      safe: { kind: 'deterministic', reserve: { loadFraction: 0.3 } },
    },
    ...more,
  });

/** The first `count` results of `work`, which are kept, so that the benchmark can be stopped and taken up again. */
async function kept(name, count, work) {
  const file = `${FOLDER}/${name.replaceAll(' ', '-')}.jsonl`;
  mkdirSync(FOLDER, { recursive: true });
  const results = existsSync(file)
    ? readFileSync(file, 'utf8')
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
  while (results.length < count) {
    results.push(await work(results.length));
    appendFileSync(file, `${JSON.stringify(results.at(-1))}\n`);
  }
  return results.slice(0, count);
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const settled = (scenario, run, stretch) =>
  lastValueFrom(
    runEvents(scenario, run, stretch).pipe(
      filter(({ type }) => type === 'day-settled'),
      toArray(),
    ),
  );

/** What a study would store, by policy. The disk would take longer than these systems do. */
function sampleOf(scenario) {
  const { days, unavailabilities } = designSample(scenario, scenario.sample);
  return inTurn(scenario.policies.keys(), (policy) =>
    inTurn(days, async ({ day, replication, place, out }) => {
      const sampled = {
        place,
        out: outIn(scenario.system, { seed: scenario.seed, replication }, out, unavailabilities),
      };
      const task = { policy, replication, day, sampled };
      const { record, trials } = await runTask(scenario, task);
      return { ...record, trials: (await runTask(scenario, { ...task, ...trials, batch: 0 })).tally };
    }),
  );
}

const errorOf = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1));
const withError = (values, digits) => `${mean(values).toFixed(digits)} ± ${errorOf(values).toFixed(digits)}`;

/** Many samples of a year against many unbroken years: whether they agree, and how often the intervals hold. */
export async function sampling() {
  const rows = await inTurn(Object.entries(SYSTEMS), async ([name, system]) => {
    // As the study's warning advises.
    const warmupDays = system.units[0].minUpHours ? 3 : 1;
    const sampled = (seed) => small(system, { seed, warmupDays, sample: SAMPLE_DAYS, trials: 6 });
    const samples = await kept(`${name} samples`, SAMPLES, (index) => sampleOf(sampled(index + 1)));
    // A year with a store takes three times as long.
    const unbroken = small(system, { seed: 0, warmupDays: 7 });
    const years = await kept(`${name} years`, Math.ceil(YEARS / (system.storage ? 3 : 1)), (year) =>
      inTurn(unbroken.policies.keys(), async (policy) => {
        const days = (await settled(unbroken, { policy, replication: year + 1 })).slice(unbroken.warmupDays);
        const meanOf = (figure) => mean(days.map(({ accounts }) => accounts[figure]));
        return { totalCost: meanOf('totalCost'), shedMwh: meanOf('shedMwh') };
      }),
    );
    const described = describeScenario(sampled(1));
    const estimates = samples.map((byPolicy) => {
      const [lean, safe] = byPolicy.map((days) => [weighed(days)]);
      const { totalCost, shedMwh } = estimateFigures(safe, undefined, described);
      return [totalCost, shedMwh, estimateFigures(safe, lean, described).totalCost];
    });
    const truths = years.map(([lean, safe]) => [safe.totalCost, safe.shedMwh, safe.totalCost - lean.totalCost]);
    return ['Cost', 'Shed MWh', 'Difference'].map((figure, which) => {
      const [own, long] = [estimates, truths].map((all) => all.map((each) => each[which]));
      const [means, digits] = [own.map((estimate) => estimate.mean), which === 1 ? 2 : 0];
      const held = (truth) =>
        `${own.filter(({ low95, high95 }) => low95 <= truth && truth <= high95).length} of ${own.length}`;
      const halfWidth = mean(own.map(({ low95, high95 }) => (high95 - low95) / 2)).toFixed(digits);
      return [
        name,
        figure,
        withError(long, digits),
        withError(means, digits),
        halfWidth,
        held(mean(long)),
        held(mean(means)),
      ];
    });
  });
  show([
    ['System', 'A day', 'Unbroken', 'Sampled', 'Half-width', 'Hold the unbroken mean', 'Hold the sampled mean'],
    ...rows.flat(),
  ]);
}

const SEASONS = ['2020-01-10', '2020-04-10', '2020-07-10', '2020-10-10'];

/** Days of unbroken runs against the same days, with the same weather and outages, after one day of warm-up. */
export async function warmup() {
  const seasons = await kept('warm-up', SEASONS.length, (season) => {
    const scenario = load({
      ...{ system: 'rts24', start: SEASONS[season], days: 30, warmupDays: 4, annualWindShare: 0.3 },
      ...{ market: { intraday: true }, uncertainty: { repairs: 'unknown' }, policies: ['rule35', 'interval'] },
    });
    return inTurn(scenario.policies.keys(), async (policy) => {
      const run = { policy, replication: 1 };
      const whole = (await settled(scenario, run)).slice(scenario.warmupDays);
      return inTurn(whole.keys(), async (day) => {
        const stretch = { firstDay: day - 1, days: 2, carried: coldStart(scenario, run, day - 1) };
        return [whole[day].accounts, (await settled(scenario, run, stretch))[1].accounts];
      });
    });
  });
  const [rule, interval] = times(2, (policy) => seasons.flatMap((season) => season[policy]));
  const cost = mean(rule.map(([whole]) => whole.totalCost));
  const shifts = (days, figure) => days.map(([whole, warmed]) => (100 * (warmed[figure] - whole[figure])) / cost);
  const rows = ['totalCost', 'productionCost', 'startCost', 'shedCost'].map((figure) => {
    const [one, other] = [rule, interval].map((days) => shifts(days, figure));
    return [figure, ...[one, other, other.map((shift, day) => shift - one[day])].map((own) => withError(own, 3))];
  });
  show([["Shift, % of the rule's cost", 'rule35', 'interval', 'Their difference'], ...rows]);
}
