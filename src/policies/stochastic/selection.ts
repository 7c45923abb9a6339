import type { ReserveNeed } from '../../formulation/reserve.js';
import { sumOf, times } from '../../grid/arrays.js';
import { totalWindMw } from '../../uncertainty/forecast/bands.js';
import {
  withFutureOutages,
  type FutureOutage,
  type Futures,
  type WeightedPath,
} from '../../uncertainty/forecast/forecast.js';
import { forwardSelection, importanceSelection, type Selected } from '../../uncertainty/forecast/reduction.js';
import { cheapestSchedule } from '../central-schedule.js';
import type { SelectionOptions } from '../interface/types.js';
import type { PolicyInput } from '../policy.js';
import { severestOutages } from './contingencies.js';
import { meritOrderCosts } from './merit-order.js';

/** Where a MW of wind is missing matters less than that it is, and so does a MW of line. */
const PLACE_WEIGHT = 0.5;

/** At most `scenarios` paths, whose probabilities add up to 1. */
export function selectScenarios(input: PolicyInput, reserve: ReserveNeed, options: SelectionOptions): WeightedPath[] {
  const { scenarios: count, selection, draws } = options;
  const futures = input.forecast.futures(draws);
  const { probabilities } = futures;
  const pathOf = ({ future, probability }: Selected, outages: readonly FutureOutage[]): WeightedPath => ({
    probability,
    hours: withFutureOutages(futures.weatherOf(future), outages),
  });
  if (futures.isEnsemble && probabilities.length <= count) {
    return [...probabilities].map((probability, future) => pathOf({ future, probability }, []));
  }
  const withOwnOutages = (picks: readonly Selected[]): WeightedPath[] =>
    normalised(picks.map((pick) => pathOf(pick, futures.outages()[pick.future])));
  if (selection === 'forward')
    return withOwnOutages(forwardSelection(pointsOf(input, futures, futures.outages()), probabilities, count));

  const deterministic = cheapestSchedule(input, reserve);
  if (selection === 'importance') {
    const [offset] = input.forecast.uniforms('importance', 1);
    return withOwnOutages(
      importanceSelection(meritOrderCosts(input, deterministic.online, futures), probabilities, count, offset),
    );
  }
  // The paper's second method: a few wind scenarios, once with nothing out and once with each severe outage.
  const windCount = Math.floor(Math.sqrt(count));
  const outages = severestOutages(input, deterministic.online, Math.floor(count / windCount) - 1);
  const points = pointsOf(input, futures, []);
  const [calm, troubled] = [count - outages.length * windCount, windCount].map((size) =>
    forwardSelection(points, probabilities, size),
  );
  const odds = outages.map(({ probability }) => probability / (1 - probability));
  return normalised([
    ...calm.map((pick) => pathOf(pick, [])),
    ...outages.flatMap((outage, index) =>
      troubled.map((pick) => pathOf({ ...pick, probability: pick.probability * odds[index] }, [outage])),
    ),
  ]);
}

function normalised(paths: readonly WeightedPath[]): WeightedPath[] {
  const whole = sumOf(paths, ({ probability }) => probability);
  return paths.map((path) => ({ ...path, probability: path.probability / whole }));
}

/** Each future as a point: by hour, its net load plus the capacity that is out, the lines that are out, and each farm's wind. */
function pointsOf(
  { system, forecast }: PolicyInput,
  futures: Futures,
  outages: readonly (readonly FutureOutage[])[],
): Float64Array[] {
  const hours = forecast.hours.length;
  const windMw = times(hours, (hour) => totalWindMw(futures, hour));
  const largestMw = Math.max(0, ...system.units.map(({ maxMw }) => maxMw));
  return times(futures.probabilities.length, (future) => {
    const point = new Float64Array((2 + system.wind.length) * hours);
    for (let hour = 0; hour < hours; hour++) {
      point[hour] = futures.loadMw[hour][future] - windMw[hour][future];
      futures.windMw.forEach((farm, index) => (point[(2 + index) * hours + hour] = PLACE_WEIGHT * farm[hour][future]));
    }
    for (const { equipment, index, firstHour, endHour } of outages[future] ?? []) {
      for (let hour = firstHour; hour < Math.min(endHour, hours); hour++) {
        if (equipment === 'units') point[hour] += system.units[index].maxMw;
        else point[hours + hour] += PLACE_WEIGHT * Math.min(largestMw, system.lines[index].limitMw);
      }
    }
    return point;
  });
}
