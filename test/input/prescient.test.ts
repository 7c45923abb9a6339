import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DATA, hasData, newFolder, readTable } from '../support/files.js';
import { expectNear, faultsOf, load, run, sum } from '../support/simulation.js';

const FIVE_BUSES = join(DATA, 'prescient/5bus');

function changed(edits) {
  const folder = newFolder();
  cpSync(FIVE_BUSES, folder, { recursive: true });
  for (const [name, from, to] of edits)
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
  return folder;
}

describe.skipIf(!hasData)("Prescient's folders", () => {
  test('the first state, a lone start cost and a short curve are read [slow]', () => {
    const { units, renewables } = load({ system: FIVE_BUSES }).system;
    expect(units.map(({ initial }) => initial).slice(0, 2)).toEqual([
      { online: true, hours: 24, mw: 14 },
      { online: false, hours: 24, mw: 0 },
    ]);
    expect(units[0].startCosts).toEqual([{ hoursOff: 1, cost: 51.75 * 0.75 }]);
    // 40 MW at 51.0195 MMBtu/MWh, less 30 MW at the first slope of 26.8182, at $0.50.
    expectNear(units[2].costCurve[0].costPerHour, 618.12);
    expect(renewables.map(({ curtailable }) => curtailable)).toEqual([true, false, false]);
  });

  test('the faults of all files come at once', () => {
    const system = changed([
      ['gen.csv', '20,8,20', 'x,y,20'],
      ['branch.csv', '0.0281', 'far'],
      ['initial_status.csv', '4_CC', '4_CCC'],
    ]);
    const faults = faultsOf(() => load({ system })).join('\n');
    for (const fault of [
      /gen.csv:2: column "PMax MW"/,
      /gen.csv:2: column "PMin MW"/,
      /branch.csv:3: column "X"/,
      /"4_CCC".*did you mean "4_CC"/,
    ])
      expect(faults).toMatch(fault);
  });

  test('a product is known by its name [slow]', () => {
    const system = changed([['reserves.csv', /\s*$/, '\nReg_Down_R2,4']]);
    const [product] = load({ system, market: { reserveProducts: true } }).system.reserves;
    expect(product).toMatchObject({ direction: 'down', responseMinutes: 5, units: [0], realTime: true });
  });

  test('each day of the regression week costs what it does in Prescient, to the cent [slow]', async () => {
    const { days } = await run({
      start: '2020-07-10',
      days: 7,
      system: {
        from: join(DATA, 'prescient/deterministic_with_network_scenarios_csv'),
        units: [{ id: '*', fast: false }],
      },
      uncertainty: { outages: 'none' },
      market: { gateClosureHours: 8 },
      solver: { gap: 0 },
      policies: { only: { kind: 'deterministic', repeatFirstDay: 'hold-wind' } },
    });
    const theirs = readTable(join(DATA, 'prescient/with_network_daily_summary.csv')).map(
      (row) => Number(row['Fixed costs']) + Number(row['Generation costs']),
    );
    theirs.forEach((cost, day) => expectNear(days[day].accounts.totalCost, cost, 0.01));
    expect(sum(days.map(({ accounts }) => accounts.shedMwh))).toBe(0);
  });

  test("RTS-GMLC's Flex is day-ahead only, and an overlay can set its price of gas [slow]", () => {
    const from = join(DATA, 'rts-gmlc');
    const { system } = load({
      system: { from, fuels: [{ id: 'NG', price: 2 * 3.88722 }] },
      market: { reserveProducts: true },
    });
    expect(system.reserves.filter(({ realTime }) => !realTime).map(({ id }) => id)).toEqual(['Flex_Up', 'Flex_Down']);
    const leastCostOf = (name) => system.units.find(({ id }) => id === name).costCurve[0].costPerHour;
    expectNear(leastCostOf('107_CC_1'), 2 * 4772.5, 0.2);
    expectNear(leastCostOf('101_STEAM_3'), 841.6, 0.1);
  });
});
