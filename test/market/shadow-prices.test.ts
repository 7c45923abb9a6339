import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { detailChunks } from '../../src/study/detail-tables.js';
import { dice, randomSystem, seeds } from '../support/random-system.js';
import { EXACT, expectNear, run, sum } from '../support/simulation.js';

function tableOf({ scenario, intervals }, name) {
  const { header, rows } = detailChunks(scenario.system, intervals).find(({ file }) => file === name);
  return parse(header + rows, { columns: true, cast: true });
}

test.each(seeds(0, 1, 2, 3))(
  'in random ring %i, the limits times their shadow prices are the congestion rent',
  async (seed) => {
    const { between } = dice(`rent ${seed}`);
    const system = randomSystem(seed, { units: 0 });
    system.units = ['a', 'b', 'c'].map((bus, i) => ({
      id: bus,
      bus,
      maxMw: 300,
      marginalCost: 10 + 30 * i + between(0, 9),
    }));
    system.lines.forEach((line) =>
      Object.assign(line, { shiftDegrees: 0, limitMw: between(20, 30), emergencyLimitMw: 35 }),
    );
    system.wind.forEach((farm) => (farm.actualMw = farm.forecastMw));
    system.links = [{ id: 'dc', from: seed < 2 ? 'a' : 'c', to: seed < 2 ? 'c' : 'a', limitMw: 5 }];
    const market = { horizonHours: 24, lineSecurity: seed % 2 ? 'n-1' : 'none', realTimeMinutes: seed < 2 ? 60 : 30 };
    const ran = await run({ ...EXACT, market, system });
    const rows = tableOf(ran, 'lines.csv');
    const rentOf = (row) => row.limitMw * (row.shadowPrice - row.emergencyShadowPrice) + 35 * row.emergencyShadowPrice;
    const rent = (sum(rows.map(rentOf)) * market.realTimeMinutes) / 60;
    const { loadPayment, supplierPayment } = ran.days[0].accounts;
    expect(rent).toBeGreaterThan(1000);
    expectNear(rent, loadPayment - supplierPayment);
    expect(rows.some((row) => row.emergencyShadowPrice > 0)).toBe(seed % 2 === 1);
  },
);

test("a link's shadow price is net of its losses, its hurdle and an interface that holds it", async () => {
  const priceWith = async (interfaces) => {
    const system = {
      buses: [{ id: 'a' }, { id: 'b' }],
      links: [{ id: 'dc', from: 'b', to: 'a', limitMw: 50, lossFraction: 0.1, hurdleCost: 2 }],
      units: [
        { id: 'coal', bus: 'a', maxMw: 200, marginalCost: 20 },
        { id: 'gas', bus: 'b', maxMw: 200, marginalCost: 60 },
      ],
      loads: [{ id: 'town', bus: 'b', forecastMw: 100 }],
      interfaces,
    };
    return tableOf(await run({ ...EXACT, system }), 'lines.csv')[0].shadowPrice;
  };
  expectNear(await priceWith([]), 0.9 * 60 - 20 - 2);
  expectNear(await priceWith([{ id: 'cut', lines: { dc: 1 }, minMw: -30 }]), 0);
});

test.each([
  ['with no other unit', [], 500],
  ['beside a unit that costs $40 for a MW', [{ id: 'spare', maxMw: 100, marginalCost: 90, noLoadCost: 4000 }], 60],
])("the last MW of the policy's reserve, %s, is priced and published", async (_, others, price) => {
  // Coal must keep 10 MW spare, so the mill does without 1 MW at its bid of $500. That is cheaper than another unit.
  const system = {
    units: [{ id: 'coal', maxMw: 109, marginalCost: 20 }, ...others],
    loads: [
      { id: 'town', forecastMw: 90 },
      { id: 'mill', forecastMw: 10, bidPrice: 500 },
    ],
  };
  const ran = await run({
    ...EXACT,
    system,
    policies: { rule: { kind: 'deterministic', reserve: { loadFraction: 0.1 } } },
  });
  const [{ dayAhead }] = ran.intervals;
  expectNear(dayAhead.forgoneMw[1], 1);
  expectNear(dayAhead.price[0], price);
  expect(tableOf(ran, 'reserves.csv')[0]).toMatchObject({
    product: 'policy',
    requiredMw: 10,
    dayAheadShortfallMw: 0,
    dayAheadPrice: price - 20,
  });
});
