import { afterEach, expect, test, vi } from 'vitest';
import { Clearing } from '../../src/market/clearing.js';
import { EXACT, expectNear, objective, run } from '../support/simulation.js';

afterEach(() => vi.restoreAllMocks());

/** 1,200 MWh a day. Gas costs $10 for a MWh and oil $50, and the water is free. */
const systemWith = (gas, dailyLimitMmbtu) => ({
  fuels: [{ id: 'gas', price: 0, dailyLimitMmbtu }],
  units: [
    { id: 'gas', maxMw: 60, marginalCost: 10, fuel: 'gas', heatRate: 10, ...gas },
    { id: 'oil', maxMw: 60, marginalCost: 50 },
  ],
  hydro: [{ id: 'dam', maxMw: 20, dailyEnergyMwh: 100 }],
  loads: [{ id: 'town', forecastMw: 50 }],
});
const only = (system) => ({ ...EXACT, system, policies: { only: { kind: 'deterministic' } } });
/** 100 MWh of water, 600 of gas and 500 of oil. */
const RATIONED_COST = 600 * 10 + 500 * 50;

test.each([1, 10, 23])('a hybrid that switches at hour %i has one budget for both its parts', async (switchHour) => {
  expectNear(await objective({ system: systemWith({}, 6000) }, { kind: 'hybrid', switchHour }), RATIONED_COST);
});

test('a day with budgets uses them up, and never needs the general search', async () => {
  const general = vi.spyOn(Clearing.prototype, 'clearGeneral');
  const { days } = await run(only(systemWith({}, 6000)));
  expectNear(days[0].accounts.totalCost, RATIONED_COST);
  expect(general).not.toHaveBeenCalled();
});

test('an overdraft beyond what the compact form allows is still found in full', async () => {
  const { days } = await run(
    only(
      systemWith(
        {
          minMw: 40,
          mustRun: true,
          heatRate: undefined,
          heatCurve: [
            [40, 1e5],
            [60, 2e5],
          ],
        },
        1000,
      ),
    ),
  );
  expectNear(days[0].accounts.fuelExcessMmbtu, 24 * 1e5 - 1000);
});
