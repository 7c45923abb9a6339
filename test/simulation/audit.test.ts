import { beforeAll, describe, expect, test } from 'vitest';
import { dice, randomSystem, seeds } from '../support/random-system.js';
import { auditOf, expectAtMost, range, run, sum } from '../support/simulation.js';

test.each(seeds(0, 1, 3, 4, 5, 7))(
  'random system %i passes under frequent outages, whatever the market [slow]',
  async (seed) => {
    const { pick } = dice(`market ${seed}`);
    const market = {
      horizonHours: pick([24, 30]),
      realTimeMinutes: pick([60, 60, 30, 15, 10]),
      lookAheadHours: pick([0, 1, 3]),
      gateClosureHours: pick([0, 0, 8]),
      lineSecurity: pick(['none', 'n-1']),
      pricing: pick(['fixed', 'fixed', 'relaxed']),
      carbonPrice: pick([0, 30]),
      curtailmentCost: pick([0, 20]),
    };
    const system = randomSystem(seed, { units: 4, hours: 78, outages: true, market: seed % 2 === 0 });
    const policies = {
      only: { kind: pick(['deterministic', 'deterministic', 'perfect-foresight']), reserve: { loadFraction: 0.1 } },
    };
    const { events, days } = await run({
      days: 2,
      seed,
      system,
      market,
      policies,
      solver: { gap: 0.02 },
      uncertainty: { load: 'sampled' },
    });
    expect(events.filter(({ type }) => type === 'outage-started').length).toBeGreaterThan(1);
    for (const { accounts, statements } of days) {
      expectAtMost(Math.abs(accounts.loadPayment - accounts.supplierPayment - accounts.congestionRent), 0.1);
      expectAtMost(sum(statements.map(({ cost }) => cost)), accounts.totalCost);
    }
  },
);

let clean;
beforeAll(async () => {
  const line = (id, from, to) => ({ id, from, to, reactancePu: 0.1, limitMw: 200 });
  const unit = { bus: 'a', minMw: 10, maxMw: 100, rampMwPerHour: 30, minUpHours: 4, minDownHours: 4 };
  clean = await run({
    market: { horizonHours: 24, lineSecurity: 'n-1' },
    system: {
      buses: [{ id: 'a' }, { id: 'b' }],
      lines: [line('one', 'a', 'b'), line('two', 'a', 'b')],
      units: [
        { ...unit, id: 'on', marginalCost: 10, initial: { online: true, hours: 9, mw: 70 } },
        { ...unit, id: 'off', marginalCost: 90, initial: { online: false, hours: 1 } },
      ],
      wind: [{ id: 'farm', bus: 'a', capacityMw: 20, forecastMw: 5, actualMw: 5 }],
      hydro: [{ id: 'dam', bus: 'a', minMw: 5, maxMw: 50, dailyEnergyMwh: 120 }],
      storage: [{ id: 'cell', bus: 'b', powerMw: 5, energyMwh: 5, chargeEfficiency: 0.5 }],
      reserves: [{ id: 'spin', requirementMw: 4 }],
      loads: [{ id: 'town', bus: 'b', forecastMw: 80 }],
    },
  });
});

test.each([
  ['balance', /supply at bus b/, ({ realTime }) => (realTime.shedMw[1] += 0.01)],
  ['balance', /supply at bus a is NaN/, ({ realTime }) => (realTime.windMw[0] = NaN)],
  ['flow', /line two/, ({ realTime }) => (realTime.lineMw = [50, 30])],
  ['flow', /line one/, ({ actual }) => (actual.lineInService[0] = false)],
  ['limit', /line one/, ({ realTime }) => (realTime.lineMw = [201, 201])],
  ['limit', /unit on/, ({ realTime }) => (realTime.unitMw[0] = 9)],
  ['limit', /farm/, ({ windRatios }) => (windRatios[0] = 0.5)],
  ['security', /without line/, ({ realTime }) => (realTime.lineMw = [101, 101])],
  ['ramp', /ramp of unit on/, ({ realTime }) => (realTime.unitMw[0] = 39)],
  ['ramp', /last output/, ({ realTime }) => (realTime.online[0] = false)],
  ['ramp', /first output/, ({ realTime }) => ([realTime.online[1], realTime.unitMw[1]] = [true, 31])],
  ['minimum time', /time offline of unit off is 3/, ({ realTime }) => (realTime.online[1] = true)],
  ['minimum time', /time online of unit off is 1/, ({ realTime }) => (realTime.online[1] = true)],
  ['commitment', /left its schedule/, ({ realTime }) => (realTime.online[0] = false)],
  ['commitment', /during an outage/, ({ actual }) => (actual.unitAvailable[0] = false)],
  ['cost', /productionCost/, ({ accounts }) => (accounts.productionCost += 0.01)],
  ['energy', /store cell/, ({ storedMwh }) => (storedMwh[0] += 1)],
  ['energy', /dam/, ({ realTime }) => (realTime.hydroMw[0] += 1)],
  ['reserve', /spin/, ({ realTime }) => (realTime.heldMw[0][0] = 3)],
  ['reserve', /quick up reserve/, ({ realTime }) => (realTime.heldMw[0][0] = 6)],
  ['reserve', /up reserve of unit on, beside its ramp/, ({ realTime }) => (realTime.unitMw[0] += 27)],
  ['money', /beyond suppliers/, (_, day) => (day.accounts.congestionRent += 5)],
  ['money', /profit after uplift/, (_, day) => (day.statements[0].cost += 1e5)],
])('it catches a fault of %s: %s', (kind, message, spoil) => {
  const events = structuredClone([...clean.intervals, ...clean.days]);
  spoil(events[2], events[24]);
  expect(auditOf(clean.scenario, events)).toContainEqual(
    expect.objectContaining({ kind, message: expect.stringMatching(message) }),
  );
});

describe('with fuels, trades and the rest', () => {
  let plant;
  beforeAll(async () => {
    const system = {
      buses: [{ id: 'a' }, { id: 'b' }],
      lines: [{ id: 'tie', from: 'a', to: 'b', reactancePu: 0.1, limitMw: range(24).map((hour) => 200 - hour) }],
      links: [{ id: 'dc', from: 'a', to: 'b', minMw: 0, limitMw: 10, lossFraction: 0.1 }],
      interfaces: [{ id: 'cut', lines: { tie: 1, dc: 1 }, maxMw: 150 }],
      fuels: [{ id: 'gas', price: range(24).map((hour) => 2 + hour), dailyLimitMmbtu: 3000 }],
      units: [
        { id: 'gas', bus: 'a', maxMw: 100, fuel: 'gas', heatRate: 1, availableMw: 90, rampDownMwPerHour: 10 },
        {
          id: 'fixed',
          bus: 'a',
          minMw: 5,
          maxMw: 5,
          marginalCost: 1,
          fixedOnline: range(24).map((hour) => Number(hour < 9)),
          stopCost: 7,
        },
        { id: 'quick', bus: 'a', minMw: 5, maxMw: 20, marginalCost: 900, fast: true, startupMw: 8 },
      ],
      wind: [{ id: 'farm', bus: 'a', capacityMw: 20, forecastMw: 5, actualMw: 5, marginalCost: -20 }],
      hydro: [{ id: 'dam', bus: 'a', maxMw: range(24).map((hour) => 1 + hour), dailyEnergyMwh: 50 }],
      storage: [{ id: 'cell', bus: 'b', powerMw: 5, chargeMw: 2, energyMwh: 9, minMwh: 2, inflowMw: 0.1 }],
      trades: [{ id: 'abroad', bus: 'b', price: 500, importMw: 10 }],
      reserves: [{ id: 'spin', requirementMw: 4, offline: true, units: ['quick', 'cell', 'dam'] }],
      loads: [
        { id: 'town', bus: 'b', forecastMw: 70 },
        { id: 'mill', bus: 'b', forecastMw: 10, bidPrice: 300 },
      ],
    };
    plant = await run({ market: { horizonHours: 24 }, system });
  });

  test('it catches a burn beyond the limit', () => {
    const system = { ...plant.scenario.system, fuels: [{ ...plant.scenario.system.fuels[0], dailyLimitMmbtu: 500 }] };
    expect(auditOf({ ...plant.scenario, system }, plant.intervals)[0].message).toMatch(/today's burn of fuel gas/);
  });

  test.each([
    [/unit gas/, ({ realTime }) => (realTime.unitMw[0] = 91)],
    [/ramp of unit gas/, ({ realTime }) => (realTime.unitMw[0] -= 25)],
    [/unit fixed/, ({ realTime }) => (realTime.online[1] = false)],
    [/startCost/, ({ accounts }) => (accounts.startCost += 7)],
    [/productionCost/, ({ accounts }) => (accounts.productionCost += 100)],
    [/burn of fuel gas/, ({ burnMmbtu }) => (burnMmbtu[0] += 1)],
    [/line tie/, ({ realTime }) => (realTime.lineMw[0] = 199)],
    [/link dc/, ({ realTime }) => (realTime.linkMw[0] = -1)],
    [/interface cut/, ({ realTime }) => (realTime.lineMw[0] = 151)],
    [/trade abroad/, ({ realTime }) => (realTime.tradeMw[0] = -1)],
    [/load town forgoes/, ({ realTime }) => (realTime.forgoneMw[0] = 1)],
    [/output of store cell/, ({ realTime }) => (realTime.storageMw[0] = -3)],
    [/energy in store cell/, ({ storedMwh }) => (storedMwh[0] = 1)],
    [/output of hydro plant dam/, ({ realTime }) => (realTime.hydroMw[0] = 4)],
    [/reserve of store cell/, ({ realTime }) => (realTime.storeHeldMw[0][0] = 8)],
    [/reserve of hydro plant dam/, ({ realTime }) => (realTime.hydroHeldMw[0][0] = 4)],
    [/reserve of unit quick/, ({ realTime }) => (realTime.heldMw[0][2] = 9)],
  ])('it catches %s', (message, spoil) => {
    const events = structuredClone([...plant.intervals, ...plant.days]);
    spoil(events[2]);
    expect(auditOf(plant.scenario, events).map((violation) => violation.message)).toContainEqual(
      expect.stringMatching(message),
    );
  });
});
