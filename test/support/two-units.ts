import { lastValueFrom, toArray } from 'rxjs';
import { loadScenario, simulate } from '../../dist/index.js';
import { writeScenario } from './files.js';
import { EXACT, range } from './simulation.js';

export const cheap = { id: 'cheap', maxMw: 100, marginalCost: 10, initial: { online: true, hours: 9, mw: 80 } };
export const dear = {
  id: 'dear',
  minMw: 20,
  maxMw: 50,
  marginalCost: 30,
  startCost: 500,
  initial: { online: false, hours: 9 },
};
export const twoUnits = (changes = {}, more = {}) => ({
  ...EXACT,
  system: { units: [cheap, { ...dear, ...changes }], loads: [{ id: 'town', forecastMw: 80 }] },
  ...more,
});
export const eventsOf = (written, policy) =>
  lastValueFrom(simulate(loadScenario(writeScenario(written)), { policy }).pipe(toArray()));
export const costOf = (events) => events.at(-1).accounts.productionCost + events.at(-1).accounts.startCost;
export const dearOnlineIn = (...hours) => ({
  online: [range(24).map(() => true), range(24).map((h) => hours.includes(h))],
});
