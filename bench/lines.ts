import { readScenario } from '../dist/input/scenario/read.js';
import { buildScheduleModel } from '../dist/formulation/models/schedule-model.js';
import { total } from '../dist/grid/arrays.js';
import { createPolicy } from '../dist/policies/catalogue.js';
import { windSets } from '../dist/policies/robust-correlated/wind-set.js';
import { createSearch } from '../dist/solver/search.js';
import { drawHorizon } from '../dist/uncertainty/horizon.js';
import { dayAheadForecast } from '../dist/uncertainty/outlook.js';
import { RTS_GMLC } from './support.js';

const SIGNS = Array.from({ length: 16 }, (_, bits) => [1, 2, 4, 8].map((bit) => (bits & bit ? 1 : -1)));

/**
 * How often robust-correlated's test of one line at a time lets an uncovered case through. Each day's commitment is
 * dispatched, through the whole network, against the wind set's extreme point in each of the 16 diagonal directions.
 */
export async function lines() {
  for (const system of ['rts24', RTS_GMLC]) {
    const count = { days: 0, cases: 0, uncovered: 0, worstMw: 0 };
    for (const start of ['2020-01-15', '2020-04-15', '2020-07-15', '2020-10-15']) {
      const scenarioValue = { system, start, days: 1, policies: ['correlated'] };
      const scenario = readScenario({ scenarioFile: 'lines', scenarioValue });
      const [spec] = scenario.policies.values();
      const input = {
        system: scenario.system,
        market: scenario.market,
        state: scenario.system.units.map(() => undefined),
        storedMwh: scenario.system.storage.map(({ initialMwh }) => initialMwh),
        forecast: dayAheadForecast(
          drawHorizon(scenario, { seed: 1, replication: 1 }, scenario.startHour, undefined),
          false,
        ),
        search: await createSearch({ ...scenario.solver, gap: 0.02, timeLimitSeconds: 60 }),
      };
      const { online, notes } = await createPolicy(spec).commit(input);
      if (notes.uncoveredMwh > 1e-3) continue;
      const sets = windSets(input, spec);
      count.days += 1;
      for (const signs of SIGNS) {
        const hours = input.forecast.hours.map((conditions, hour) => ({
          ...conditions,
          windMw: sets[hour].extreme(signs),
        }));
        const { problem, path } = buildScheduleModel(input, {
          hours,
          decided: online.map((fixedOnline) => ({ fixedOnline })),
        });
        const { values } = input.search(problem).solution;
        const missingMw = path.hours
          .slice(0, 24)
          .map(({ balance }) =>
            total([...balance.shedMw, ...balance.overGenerationMw].map((column) => values[column])),
          );
        count.cases += 24;
        count.uncovered += missingMw.filter((mw) => mw > 1e-3).length;
        count.worstMw = Math.max(count.worstMw, ...missingMw);
      }
    }
    console.log(
      `${system}: ${count.uncovered} of ${count.cases} cases on ${count.days} days that claimed cover, by at most ${count.worstMw.toFixed(1)} MW.`,
    );
  }
}
