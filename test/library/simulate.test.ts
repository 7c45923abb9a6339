import { lastValueFrom, take } from 'rxjs';
import { expect, test } from 'vitest';
import { InputError, loadScenario, runStudy, simulate } from '../../dist/index.js';
import { writeScenario } from '../support/files.js';
import { expectNear } from '../support/simulation.js';
import { costOf, dearOnlineIn, eventsOf, twoUnits } from '../support/two-units.js';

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

test('mistakes in a call are input errors [slow]', async () => {
  const file = writeScenario(twoUnits());
  expect(() => loadScenario(file, { set: { days: 0 } })).toThrow(InputError);
  expect(() => simulate(loadScenario(file), { policy: 'plane' })).toThrow(/no policy "plane".*plain/);
  await expect(runStudy(file, { windShares: [20] })).rejects.toThrow(/write 0.2 for 20%/);
  await expect(runStudy(file, { worker: 1 })).rejects.toThrow(/workers/);
});

test('a scenario may be an object, whose numbers can be ids, and which is neither kept nor changed', () => {
  const system = {
    units: [{ id: 7, maxMw: 9, marginalCost: 1 }],
    loads: [{ id: 1, forecastMw: new Float64Array(24) }],
  };
  const written = { start: '2020-01-01', days: 1, system, policies: ['rule35'] };
  const scenario = loadScenario(written, { set: { 'system.units.7.maxMw': 12, name: 2020 } });
  expect([scenario.name, scenario.policies, system.units[0].maxMw]).toEqual(['2020', ['rule35'], 9]);
  expect(scenario.system.units[0]).toMatchObject({ id: '7', maxMw: 12 });
  expect(() => loadScenario({ ...written, days: 0 })).toThrow(/^scenario: days: must be at least 1/);
  expect(() => loadScenario({ ...written, policies: { mine: () => 0 } })).toThrow(/a function cannot/);
  expect(() => loadScenario(Object.assign(written, { self: written }))).toThrow(InputError);
});
