import { lineFlowsMw, nodalPrices } from '../formulation/network.js';
import type { ScheduleModel } from '../formulation/schedule-model.js';
import { clamp } from '../grid/arrays.js';
import type { LinearSolution } from '../solver/relaxation.js';
import type { Column } from '../solver/sum.js';

/** The outcome of one hour of a market, day-ahead or real-time. Lists follow the system's. */
export interface ClearedHour {
  readonly online: readonly boolean[];
  readonly unitMw: readonly number[];
  readonly windMw: readonly number[];
  readonly renewableMw: readonly number[];
  readonly lineMw: readonly number[];
  /** Flow beyond a line's limit that phase shifters force. */
  readonly overloadMw: readonly number[];
  readonly linkMw: readonly number[];
  /** This and the next three are by bus. */
  readonly loadMw: readonly number[];
  readonly shedMw: readonly number[];
  readonly overGenerationMw: readonly number[];
  readonly price: readonly number[];
  readonly reserveShortfallMw: number;
}

/** `solution` must have every commitment fixed, or its duals are not prices. */
export function readClearedHour(model: ScheduleModel, solution: LinearSolution, hour: number): ClearedHour {
  const { problem, outputs, spec } = model;
  const balance = model.balances[hour];
  // The solver may overstep a bound by its tolerance, which must not pile up from hour to hour.
  const read = (column: Column): number => clamp(solution.values[column], problem.lower[column], problem.upper[column]);

  const online = outputs.map(({ commitment }) => read(commitment.online[hour]) > 0.5);
  const loadMw = spec.system.buses.map(() => 0);
  spec.system.loads.forEach(({ bus }, load) => (loadMw[bus] += balance.conditions.loadMw[load]));
  return {
    online,
    unitMw: outputs.map(({ commitment, aboveMinMw }, unit) =>
      online[unit] ? commitment.unit.minMw + read(aboveMinMw[hour]) : 0,
    ),
    windMw: balance.conditions.windMw.map((mw, farm) => mw - read(balance.windCurtailedMw[farm])),
    renewableMw: balance.conditions.renewableMw.map((mw, plant) => mw - read(balance.renewableCurtailedMw[plant])),
    lineMw: lineFlowsMw(balance.network, solution.values),
    overloadMw: balance.network.overloadMw.map(read),
    linkMw: balance.linkMw.map(read),
    loadMw,
    shedMw: balance.shedMw.map(read),
    overGenerationMw: balance.overGenerationMw.map(read),
    price: nodalPrices(
      balance.network,
      solution.dualOf,
      -spec.penalties.overGenerationCost,
      spec.penalties.valueOfLostLoad,
    ),
    reserveShortfallMw: read(model.reserveShortfallMw[hour]),
  };
}
