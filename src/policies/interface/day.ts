import type { ReserveNeed } from '../../formulation/reserves/reserve.js';
import { formatDate } from '../../grid/calendar.js';
import type { Conditions } from '../../grid/conditions.js';
import { DEFAULT_DRAWS, withFutureOutages, type WeightedPath } from '../../uncertainty/forecast/forecast.js';
import type { PolicyInput } from '../policy.js';
import { selectScenarios } from '../stochastic/selection.js';
import { boundingPaths, type BandOptions } from '../wind-bounds.js';
import { at, checkedChoice, checkedCount, checkedNumber } from './arguments.js';
import { CommitmentModel, type Solved } from './model.js';
import { nearestFeasible } from './schedule.js';
import type { Day, Future } from './types.js';
import { systemAt } from '../../grid/hourly.js';
import { budgetsOf, partFor } from '../../formulation/energy/budgets.js';

const MOST_DRAWS = 5000;

/** The policy gets copies, so that nothing it does to them reaches the simulation. */
export function dayOf<Options>(input: PolicyInput, rule: ReserveNeed, options: Options, solved: Solved): Day<Options> {
  const { system, state, storedMwh, replan, forecast } = input;
  const usedToday = replan?.usedToday ?? budgetsOf(system).map(() => 0);
  const [hydroUsedMwh, fuelUsedMmbtu] = [partFor(system, 'hydro', usedToday), partFor(system, 'fuels', usedToday)];
  const mayStart = replan?.mayStart ?? system.units.map(() => forecast.hours.map(() => true));
  return {
    date: formatDate(forecast.firstHour),
    hour: replan?.hourOfDay ?? 0,
    ...structuredClone({ system, state, storedMwh, hydroUsedMwh, fuelUsedMmbtu, mayStart, options }),
    forecast: copyHours(forecast.hours),
    systemAt: (hour) => structuredClone(systemAt(system, at(forecast.hours, hour, 'hour'))),
    futures: (count, { outages = false } = {}) => {
      const futures = forecast.futures(checkedCount(count, MOST_DRAWS));
      return Array.from(futures.probabilities, (probability, future) =>
        copyOf({
          probability,
          hours: withFutureOutages(futures.weatherOf(future), outages ? futures.outages()[future] : []),
        }),
      );
    },
    selectFutures: ({ scenarios = 10, selection = 'forward', draws = DEFAULT_DRAWS } = {}) =>
      selectScenarios(input, rule, {
        scenarios: checkedCount(scenarios, 1000),
        selection: checkedChoice(selection, 'selection', ['forward', 'importance', 'contingency']),
        draws: checkedCount(draws, MOST_DRAWS),
      }).map(copyOf),
    band: (width) => {
      const { scarce, plentiful } = boundingPaths(input, bandOptionsOf(width));
      return { scarce: copyHours(scarce), plentiful: copyHours(plentiful) };
    },
    random: (purpose, count) => forecast.uniforms(`module ${purpose}`, checkedCount(count, 1e7)),
    newModel: (modelOptions) => new CommitmentModel(input, rule, solved, modelOptions),
    nearestFeasible: (wanted) => nearestFeasible(input, wanted),
  };
}

function bandOptionsOf(width: Parameters<Day['band']>[0]): BandOptions {
  if (typeof width !== 'object' || width === null) return { coverage: checkedNumber(width, 'coverage', 0, 1) };
  if ('netLoad' in width) return { coverage: checkedNumber(width.netLoad, 'netLoad', 0, 1), bandOf: 'netLoad' };
  return { coverage: 1, bandFraction: checkedNumber(width.fraction, 'fraction', 0, 1) };
}

function copyOf({ probability, hours }: WeightedPath): Future {
  return { probability, hours: copyHours(hours) };
}

/** Hour by hour, since hours may share their lists, and a change to one hour must not reach another. */
function copyHours(hours: readonly Conditions[]): Conditions[] {
  return hours.map((conditions) => structuredClone(conditions));
}
