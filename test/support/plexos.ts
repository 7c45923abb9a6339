import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { lastValueFrom, toArray } from 'rxjs';
import { loadScenario, simulate } from '../../dist/index.js';
import { mean, total } from '../../src/grid/arrays.js';

/** RTS-GMLC from 5 to 18 July 2020 under PLEXOS's rules, with its commitment or with our own. Gives the figures of both tools. */
export async function besidePlexos(data, hasItsCommitment) {
  const [commitment, cost, price] = ['commitment', 'cost', 'price'].map((name) =>
    parse(readFileSync(join(data, `plexos/PLEXOS_DA_solution_${name}.csv`)), { columns: true, cast: true }),
  );
  const from = join(data, 'rts-gmlc');
  const period = { start: '2020-07-05', days: 14, policies: { only: { kind: 'deterministic' } } };
  const { units, buses } = loadScenario({ ...period, system: from }).system;
  const overlayOf = ({ id, maxMw, startCosts }) => ({
    ...{ id, startupMw: maxMw, shutdownMw: maxMw, fast: false, mustRun: false },
    ...{ startCost: startCosts.at(-1).cost, stopCost: startCosts.at(-1).cost, startFuelMmbtu: null },
    ...(hasItsCommitment && { fixedOnline: commitment.map((hour) => hour[id]) }),
  });
  const scenario = loadScenario({
    ...period,
    system: {
      from,
      units: units.map(overlayOf),
      storage: [{ id: '*', remove: true }],
      wind: [{ id: '*', actualMw: null }],
    },
    uncertainty: { wind: 'replay', outages: 'none' },
    market: { horizonHours: 48 },
    solver: { gap: 0.001 },
  });
  const events = await lastValueFrom(simulate(scenario, { policy: 'only' }).pipe(toArray()));
  const days = events.filter(({ type }) => type === 'day-settled');
  const prices = events.filter(({ type }) => type === 'interval-cleared').flatMap(({ realTime }) => realTime.price);
  const theirPrices = price.flatMap((hour) => buses.map(({ id }) => hour[id]));
  const costOf = ({ id }) => total(cost.map((hour) => hour[id]));
  const nuclear = units.find(({ id }) => id.includes('NUCLEAR'));
  return {
    cost: total(days.map(({ accounts }) => accounts.totalCost)),
    startCost: total(days.map(({ accounts }) => accounts.startCost)),
    meanPrice: mean(prices),
    meanPriceMiss: mean(prices.map((own, place) => Math.abs(own - theirPrices[place]))),
    theirCost: total(units.map(costOf)),
    theirMeanPrice: mean(theirPrices),
    /** What it charges for nuclear output above the minimum, which the data makes free. */
    theirNuclearSurcharge: costOf(nuclear) - cost.length * nuclear.costCurve[0].costPerHour,
  };
}
