import { expect, test } from 'vitest';
import { noReserve } from '../../src/formulation/reserves/reserve.js';
import { commitJoined } from '../../src/policies/hybrid/joined.js';
import { bestRuleSchedule } from '../../src/policies/stochastic/best-rule.js';
import { selectScenarios } from '../../src/policies/stochastic/selection.js';
import { withFutureOutages } from '../../src/uncertainty/forecast/forecast.js';
import { EXACT, expectNear, inputOf, load, mean, range, sum } from '../support/simulation.js';

const online = { online: true, hours: 99 };

test.each(['forward', 'importance', 'contingency'])(
  'the scenarios of %s carry the chance of a grave loss, and the expected shortfall [slow]',
  async (selection) => {
    // The big unit fails once in 0.88 / 0.12 × 50 = 367 hours, so within a day with a chance of 6.3%.
    const system = {
      units: [
        { id: 'big', maxMw: 400, marginalCost: 5, forcedOutageRate: 0.12, repairHours: 50, mustRun: true },
        ...range(4).map((unit) => ({
          id: `small${unit}`,
          minMw: 50,
          maxMw: 150,
          marginalCost: 20 + unit,
          forcedOutageRate: 0.04,
          repairHours: 40,
        })),
      ],
      wind: [{ id: 'farm', capacityMw: 400, forecastMw: 200 }],
      loads: [{ id: 'town', forecastMw: 800 }],
    };
    const figuresOf = (paths) => {
      const expected = (figure) => sum(paths.map(({ probability, hours }) => probability * figure(hours.slice(0, 24))));
      const missingMw = ({ windMw, unitAvailable }) =>
        200 - windMw[0] + sum(system.units.map(({ maxMw }, unit) => (unitAvailable[unit] ? 0 : maxMw)));
      return {
        chance: expected((hours) => hours.some(({ unitAvailable }) => !unitAvailable[0])),
        shortfallMwh: expected((hours) => sum(hours.map((hour) => Math.max(0, missingMw(hour))))),
      };
    };
    const days = [];
    for (let seed = 1; days.length < 5; seed++) {
      const input = await inputOf(load({ system, seed }));
      if (input.forecast.hours[0].unitAvailable.includes(false)) continue;
      const futures = input.forecast.futures();
      const all = range(1000).map((future) => ({
        probability: 0.001,
        hours: withFutureOutages(futures.weatherOf(future), futures.outages()[future]),
      }));
      const picked = selectScenarios(input, noReserve(input.forecast.hours), { scenarios: 10, selection, draws: 1000 });
      expectNear(sum(picked.map(({ probability }) => probability)), 1, 1e-9);
      days.push({ all: figuresOf(all), picked: figuresOf(picked) });
    }
    expectNear(mean(days.map(({ picked }) => picked.chance)) / 0.063, 1, 0.25);
    expectNear(mean(days.map(({ picked, all }) => picked.shortfallMwh / all.shortfallMwh)), 1, 0.25);
  },
);

test('draws are priced under the best of the rules', async () => {
  // Net load is 100 MW, and half of a rule must spin: 5 to 25 MW. Only from 30% on does that call the spare unit.
  const system = {
    units: [
      { id: 'base', maxMw: 112, marginalCost: 10, mustRun: true },
      { id: 'spare', minMw: 10, maxMw: 50, marginalCost: 30 },
      { id: 'turbine', maxMw: 10, marginalCost: 90, fast: true },
    ],
    wind: [{ id: 'farm', capacityMw: 100, forecastMw: 50 }],
    loads: [{ id: 'town', forecastMw: 150 }],
  };
  const scheduleAt = async (lullChance) => {
    const ensemble = [
      { probability: lullChance, wind: { farm: 10 } },
      { probability: 1 - lullChance, wind: { farm: 50 } },
    ];
    const input = await inputOf(load({ ...EXACT, system, uncertainty: { ensemble } }));
    return bestRuleSchedule(input, noReserve(input.forecast.hours), input.forecast.futures());
  };
  // With the spare unit an hour costs 1120 + 28 × 30 or 900 + 300. Without it, 1120 + 900 + 18 × 5000 or 1000.
  expect((await scheduleAt(0.1)).costs).toEqual([24 * 1960, 24 * 1200]);
  expect((await scheduleAt(0.001)).costs).toEqual([24 * 92_020, 24 * 1000]);
});

test("a unit that trips in a scenario stays out after the hybrid's switch, until it is repaired", async () => {
  const system = {
    units: [
      { id: 'base', maxMw: 100, marginalCost: 10, initial: { ...online, mw: 80 } },
      { id: 'spare', minMw: 20, maxMw: 100, marginalCost: 30 },
    ],
    loads: [{ id: 'town', forecastMw: 80 }],
  };
  const input = await inputOf(load({ ...EXACT, system }));
  const { hours } = input.forecast;
  const objectiveAt = (probability) => {
    const tripped = withFutureOutages(hours, [{ equipment: 'units', index: 0, firstHour: 5, endHour: 20 }]);
    const scenarios = [
      { probability, hours: tripped },
      ...(probability < 1 ? [{ probability: 1 - probability, hours }] : []),
    ];
    const bounds = { scarce: hours, plentiful: hours };
    const spec = { reserve: noReserve(hours), scenarios, bounds, switchHour: 10, fastUnits: 'integer' };
    return commitJoined(input, spec).proof.objective;
  };
  // An hour costs 800 without the spare unit, 1200 with it, and 2400 with it alone.
  expectNear(objectiveAt(0.1), 9 * 800 + 15 * (0.9 * 1200 + 0.1 * 2400));
  expectNear(objectiveAt(1), 9 * 800 + 15 * 2400);
});
