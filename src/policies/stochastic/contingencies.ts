import { windowsOf } from '../../formulation/fleet.js';
import { lineFlowsMw } from '../../formulation/network.js';
import { addFirstStage, addSecondStage } from '../../formulation/two-stage.js';
import { sumOf } from '../../grid/arrays.js';
import { Problem } from '../../solver/problem.js';
import { withFutureOutages, type FutureOutage, type Risk } from '../../uncertainty/forecast/forecast.js';
import type { Commitment, PolicyInput } from '../policy.js';

/** Of units and of lines, this many times the number wanted are dispatched to see what their loss costs. */
const SHORTLIST = 2;

/**
 * The outages that cost most under the deterministic commitment. Each lasts the whole horizon, as in the paper. A real
 * one starts halfway on average, so it gets half the chance of a failure.
 */
export function severestOutages(
  input: PolicyInput,
  online: Commitment['online'],
  count: number,
): (FutureOutage & { probability: number })[] {
  const { forecast } = input;
  if (count === 0 || forecast.risks.length === 0) return [];
  const dispatch = (outages: readonly FutureOutage[]): { cost: number; carriedMwh: (risk: Risk) => number } => {
    const problem = new Problem();
    const windows = windowsOf(input, forecast.hours).map((window, unit) =>
      window.unit.fast ? window : { ...window, fixedOnline: online[unit] },
    );
    const { path, cost } = addSecondStage(problem, input, addFirstStage(problem, windows), {
      hours: withFutureOutages(forecast.hours, outages),
      relaxFast: true,
    });
    problem.addCost(cost);
    const { values, objective } = input.search(problem).solution;
    const flowsMw = path.hours.map(({ balance }) => lineFlowsMw(balance.network, values));
    // An output may be that of several twins together.
    const unitMw = (unit: number, hour: number): number => {
      const { mw, commitment } = path.outputs[unit];
      return (mw[hour].valueAt(values) * input.system.units[unit].maxMw) / (commitment.unit.maxMw || 1);
    };
    return {
      cost: objective,
      carriedMwh: ({ equipment, index }) =>
        sumOf(flowsMw, (flowMw, hour) => Math.abs(equipment === 'lines' ? flowMw[index] : unitMw(index, hour))),
    };
  };
  const { carriedMwh } = dispatch([]);
  const busiestFirst = forecast.risks.toSorted((left, right) => carriedMwh(right) - carriedMwh(left));
  return ['units', 'lines']
    .flatMap((kind) => busiestFirst.filter(({ equipment }) => equipment === kind).slice(0, SHORTLIST * count))
    .map(({ equipment, index, chance }) => ({
      equipment,
      index,
      firstHour: 0,
      endHour: forecast.hours.length,
      probability: chance / 2,
    }))
    .map((outage) => ({ ...outage, cost: dispatch([outage]).cost }))
    .sort((left, right) => right.cost - left.cost)
    .slice(0, count);
}
