import { expect, test } from 'vitest';
import { MeritOrder } from '../../src/grid/merit-order.js';
import { meritOrderCosts } from '../../src/policies/rough-costs.js';
import { lineGravity } from '../../src/simulation/trials/line-gravity.js';
import { outageLuckOf } from '../../src/simulation/trials/outage-luck.js';
import { dayAheadForecast } from '../../src/uncertainty/outlook.js';
import { hourlyCsv } from '../support/files.js';
import { EXACT, expectNear, horizonOf, inputOf, load, range, sum } from '../support/simulation.js';

const coal = { id: 'coal', maxMw: 100, marginalCost: 20, forcedOutageRate: 0.1, repairHours: 10 };
const gas = { id: 'gas', maxMw: 50, marginalCost: 60, forcedOutageRate: 0.25, repairHours: 10 };
const byHalfDay = (morning, afternoon) => range(24).map((hour) => (hour < 12 ? morning : afternoon));
const column = (name) => ({ file: 'trade.csv', column: name });
const scenarioWith = (trade, forecastMw = 160) =>
  load(
    {
      ...EXACT,
      system: { units: [coal, gas], trades: [{ id: 'north', ...trade }], loads: [{ id: 'town', forecastMw }] },
    },
    { 'trade.csv': hourlyCsv({ price: byHalfDay(40, 90), limit: byHalfDay(50, 20) }) },
  );
const hourlyTrade = { price: column('price'), importMw: column('limit') };
const withOut = (scenario, units) => {
  const horizon = horizonOf(scenario);
  const { firstHour } = horizon.forecast;
  const outages = units.map((index) => ({ equipment: 'units', index, firstHour, endHour: firstHour + 24 }));
  return { ...horizon, outages, sampledOutages: outages };
};
const hoursOf = (scenario) => dayAheadForecast(withOut(scenario, []), true).hours;

// 160 MW: coal, 50 of imports and 10 of gas in the morning. Then coal, all gas and 10 of imports.
const [MORNING, AFTERNOON] = [2000 + 50 * 40 + 10 * 60, 2000 + 50 * 60 + 10 * 90];

test("an import takes its place among the units, at its hour's price and up to its hour's limit", () => {
  const scenario = scenarioWith(hourlyTrade);
  const [morning, afternoon] = [0, 12].map((hour) => new MeritOrder(scenario.system).dispatch(hoursOf(scenario)[hour]));
  expect(morning).toEqual({
    unitMw: [100, 10],
    importMw: [50],
    idleImportMw: [0],
    productionCost: MORNING,
    pricePerMwh: 60,
    spareMw: 40,
  });
  expect(afternoon).toEqual({
    unitMw: [100, 50],
    importMw: [10],
    idleImportMw: [10],
    productionCost: AFTERNOON,
    pricePerMwh: 90,
    spareMw: 10,
  });
});

test('policies cost a future with the same imports', async () => {
  const scenario = scenarioWith(hourlyTrade);
  const input = await inputOf({ ...scenario, uncertainty: { ...scenario.uncertainty, outages: 'none' } });
  const online = [coal, gas].map(() => range(24).map(() => true));
  expect(meritOrderCosts(input, online, input.forecast.futures(1))).toEqual([12 * (MORNING + AFTERNOON)]);
});

test.each([
  // With both units, without gas, without coal and without either. Shedding costs $5,000.
  ['a limit', { price: 40, importMw: 50 }, [4600, 4000 + 10 * 5000, 5000 + 60 * 5000, 2000 + 110 * 5000]],
  ['no limit to speak of', { price: 70, importMw: 1e6 }, [5700, 2000 + 60 * 70, 3000 + 110 * 70, 160 * 70]],
])('the luck of outages counts on imports with %s', (_, trade, costs) => {
  const scenario = scenarioWith(trade);
  const longRun = sum([0.9 * 0.75, 0.9 * 0.25, 0.1 * 0.75, 0.1 * 0.25].map((chance, state) => chance * costs[state]));
  const luck = 24 * (longRun - costs[0]);
  // Capacity is counted in steps of about a thousandth of the load.
  expectNear(outageLuckOf(scenario)(withOut(scenario, [])), luck, 0.003 * luck);
});

test.each([37.7, 160, 171.3, 400])('the luck of outages has a mean of zero with imports, at %d MW', (loadMw) => {
  const scenario = scenarioWith(hourlyTrade, loadMw);
  const lucks = [[], [1], [0], [0, 1]].map((out) => outageLuckOf(scenario)(withOut(scenario, out)));
  expect(lucks[0]).toBeGreaterThan(1000);
  expectNear(sum([0.675, 0.225, 0.075, 0.025].map((chance, state) => chance * lucks[state])), 0, 1e-6);
});

test('the line that brings an import is as grave as what it carries', () => {
  const scenario = load({
    ...EXACT,
    system: {
      buses: [{ id: 'home' }, { id: 'border' }],
      lines: [{ id: 'tie', from: 'border', to: 'home', reactancePu: 0.1, limitMw: 90 }],
      units: [{ ...coal, bus: 'home' }],
      trades: [{ id: 'north', bus: 'border', price: 10, importMw: 30 }],
      loads: [{ id: 'town', bus: 'home', forecastMw: 80 }],
    },
  });
  const [hour] = hoursOf(scenario);
  expectNear(lineGravity(scenario.system, hour, new MeritOrder(scenario.system).dispatch(hour), 0)(0), 30);
});
