import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import * as library from '../dist/index.js';
import { newFolder, readJson, readTable, windlass, writeScenario } from './support/files.js';
import { dice, randomSystem } from './support/random-system.js';
import { EXACT, expectNear, range, sum } from './support/simulation.js';
import { resultsIn, writeStudy } from './support/studies.js';

const { InputError, loadScenario, runStudy, simulate } = library;

const cheap = { id: 'cheap', maxMw: 100, marginalCost: 10, initial: { online: true, hours: 9, mw: 80 } };
const dear = {
  id: 'dear',
  minMw: 20,
  maxMw: 50,
  marginalCost: 30,
  startCost: 500,
  initial: { online: false, hours: 9 },
};
const twoUnits = (changes = {}, more = {}) => ({
  ...EXACT,
  system: { units: [cheap, { ...dear, ...changes }], loads: [{ id: 'town', forecastMw: 80 }] },
  ...more,
});
const eventsOf = (written, policy) =>
  lastValueFrom(simulate(loadScenario(writeScenario(written)), { policy }).pipe(toArray()));
const costOf = (events) => events.at(-1).accounts.productionCost + events.at(-1).accounts.startCost;
const dearOnlineIn = (...hours) => ({ online: [range(24).map(() => true), range(24).map((h) => hours.includes(h))] });

test('the package exports these names and no others', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'definePolicy', 'loadScenario', 'runStudy', 'simulate']);
});

test('a day is a forecast, a commitment, its intervals and a settlement', async () => {
  const events = await eventsOf(twoUnits());
  expect(events.map(({ type }) => type)).toEqual([
    ...['forecast-issued', 'units-committed', ...Array(24).fill('interval-cleared'), 'day-settled'],
  ]);
  expect(events[7]).toMatchObject({ time: '2020-01-01T05:00', realTime: { unitMw: [80, 0], price: [10] } });
  expectNear(costOf(events), 24 * 80 * 10);
});

test('unsubscribing stops the simulation', async () => {
  let calls = 0;
  const policy = () => ((calls += 1), dearOnlineIn());
  await lastValueFrom(simulate(loadScenario(writeScenario(twoUnits({}, { days: 9 }))), { policy }).pipe(take(30)));
  await new Promise((done) => setTimeout(done, 100));
  expect(calls).toBe(2);
});

test("a model holds its user's constraints, variables and costs", async () => {
  let seen;
  const events = await eventsOf(twoUnits(), (day) => {
    const model = day.newModel();
    const dispatch = model.addDispatch();
    const spare = model.addVariable({ whole: true });
    model.addConstraint([[model.online(1, 5), 1]], { least: 1 });
    model.addConstraint([[spare, 2]], { least: 3 });
    model.addCost([[spare, 7]]);
    const plan = model.solve();
    seen = [plan.objective, plan.value(spare), plan.value(dispatch.outputMw(1, 5)), plan.value(dispatch.shedMw(5))];
    return plan;
  });
  // One start, and 20 MW at $30 in place of $10 for an hour.
  const cost = 24 * 800 + 500 + 20 * 20;
  [cost + 2 * 7, 2, 20, 0].forEach((value, index) => expectNear(seen[index], value));
  expectNear(costOf(events), cost);
});

test('a reserve in a model starts a second unit', async () => {
  const events = await eventsOf(twoUnits(), (day) => {
    const model = day.newModel();
    model.addDispatch({ reserveMw: range(24).map(() => 30) });
    return model.solve();
  });
  expectNear(costOf(events), 24 * (60 * 10 + 20 * 30) + 500);
});

test('nothing that a policy does to its day reaches the simulation', async () => {
  const events = await eventsOf(twoUnits(), (day) => {
    day.forecast.forEach(({ loadMw }) => loadMw.fill(1));
    day.system.units[0].maxMw = 1;
    return dearOnlineIn();
  });
  expectNear(costOf(events), 24 * 800);
});

const running = (mw) => ({ initial: { online: true, hours: 9, mw } });
test.each([
  [
    { minUpHours: 3 },
    dearOnlineIn(4, 5),
    /"dear" stops at 2020-01-01T06:00, after 2 h online, but its minUpHours is 3/,
  ],
  [{ minDownHours: 3 }, dearOnlineIn(4, 6), /"dear" starts at 2020-01-01T06:00, after 1 h offline, .* is 3/],
  [{ mustRun: true, ...running(20) }, dearOnlineIn(0), /"dear" is offline at 2020-01-01T01:00, but it must run/],
  [{ rampMwPerHour: 10, ...running(50) }, dearOnlineIn(0), /"dear" stops .* needs 3 h to ramp down from 50 MW/],
  [{}, { online: [[true]] }, /online must be a list of 2, one for each unit, not 1/],
  [{}, { online: [range(24), range(24)] }, /online\[0\]\[2\] must be true or false, not 2/],
  [{}, { ...dearOnlineIn(), reserveMw: range(24).map(() => NaN) }, /reserveMw\[0\] must be a number/],
  [{}, undefined, /must return \{ online \}/],
])('with %j, a bad plan is refused with its cause', async (changes, plan, message) => {
  await expect(eventsOf(twoUnits(changes), () => plan)).rejects.toThrow(message);
});

test('a unit in maintenance cannot be scheduled', async () => {
  const maintenance = [{ outage: 'dear', at: '2020-01-01T04:00', hours: 2 }];
  await expect(eventsOf(twoUnits({}, { maintenance }), () => dearOnlineIn(5))).rejects.toThrow(/out of service/);
});

test.each(range(6))('random schedule %i, once mended, is accepted and passes the audit', async (seed) => {
  const { random } = dice(seed);
  const maintenance = [{ outage: 'u1', at: '2020-01-01T07:00', hours: 2 }];
  let changes = 0;
  const written = { ...EXACT, days: 2, maintenance, system: randomSystem(seed, { hours: 48 }) };
  const events = await eventsOf(written, (day) => {
    const wanted = day.system.units.map(() => day.forecast.map(() => random() < 0.6));
    const online = day.nearestFeasible(wanted);
    changes += sum(online.flat().map((flag, index) => Number(flag !== wanted.flat()[index])));
    expect(day.nearestFeasible(online)).toEqual(online);
    return { online };
  });
  expect(changes).toBeGreaterThan(0);
  expect(events.filter(({ type }) => type === 'day-settled')).toHaveLength(2);
});

test('mistakes in a call are input errors', async () => {
  const file = writeScenario(twoUnits());
  expect(() => loadScenario(file, { set: { days: 0 } })).toThrow(InputError);
  expect(() => simulate(loadScenario(file), { policy: 'plane' })).toThrow(/no policy "plane".*plain/);
  await expect(runStudy(file, { windShares: [20] })).rejects.toThrow(/write 0.2 for 20%/);
  await expect(runStudy(file, { worker: 1 })).rejects.toThrow(/workers/);
});

const withModule = (code) =>
  writeScenario(twoUnits({}, { policies: { mine: { kind: 'module', path: 'p.mjs', options: { hour: 5 } } } }), {
    'p.mjs': code,
  });

test('a module runs in a worker, logs to standard error, and its own schedule is marked as unproven', async () => {
  const file = withModule(`export default (day) => (console.log('hello'), {
    online: [0, 1].map((unit) => day.forecast.map((_, hour) => unit === 0 || hour === day.options.hour)) });`);
  const out = newFolder();
  const { stdout, stderr } = await windlass('run', file, '--json', '--out', out);
  const { runs, warnings } = JSON.parse(stdout);
  expect(stderr).toContain('hello');
  expect(runs[0].unprovenSchedules).toBe(1);
  expectNear(runs[0].totalCost, 24 * 800 + 500 + 20 * 20);
  expect(warnings.join()).toMatch(/mine/);

  appendFileSync(join(dirname(file), 'p.mjs'), '\n// changed');
  expect(await windlass('resume', out, '--days', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('p.mjs'),
  });
});

test("a module's error names its file and line, and check does not run it", async () => {
  const file = withModule('\nthrow new Error("no luck");');
  expect((await windlass('check', file)).status).toBe(0);
  const { summary } = await runStudy(file, { out: newFolder() });
  expect(summary).toMatchObject({ complete: false, runs: [{ status: 'failed' }] });
  expect(summary.runs[0].error).toMatch(/p.mjs:2: no luck/);
});

test('the example policy gives the same results from the library and the command, and after a stop', async () => {
  const lull = { kind: 'module', path: join(process.cwd(), 'examples/lull-policy.mjs'), options: { leastOnline: 1 } };
  const file = writeStudy({ days: 3, policies: { lull, plain: { kind: 'deterministic' } } });
  const [whole, stopped] = [newFolder(), newFolder()];
  const { summary, reportFile } = await runStudy(file, { out: whole, workers: 2 });
  expect(summary).toEqual(readJson(join(whole, 'summary.json')));
  expect(summary.runs.map(({ auditViolations }) => auditViolations)).toEqual([0, 0]);
  expect(readFileSync(reportFile, 'utf8')).toContain('lull');
  expect(readTable(join(whole, summary.runs[0].dir, 'daily.csv'))).toHaveLength(3);

  const early = await runStudy(file, { out: stopped, signal: AbortSignal.timeout(1) });
  expect(early.summary.complete).toBe(false);
  expect((await windlass('resume', stopped, '--workers', '1')).status).toBe(0);
  expect(resultsIn(stopped)).toEqual(resultsIn(whole));
});

test('a study runs from a program that is given as text', () => {
  const program = `import { runStudy } from 'windlass-sim';
    const { summary } = await runStudy(${JSON.stringify(writeScenario(twoUnits()))}, { out: ${JSON.stringify(newFolder())} });
    console.log(summary.runs[0].error ?? summary.runs[0].totalCost);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' })).toBe('19200\n');
});
