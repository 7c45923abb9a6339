import type { Day, Dispatch, Future, Model, Plan, SelectionOptions } from '../interface/types.js';

/** The objective is `1 - weight` times the mean cost, plus `weight` times the mean of the costs above the `level` quantile. */
export interface RiskAversion {
  readonly level: number;
  readonly weight: number;
}

export interface StageOptions extends SelectionOptions {
  readonly fastUnits: 'relaxed' | 'integer' | 'shared';
  readonly risk?: RiskAversion;
}

export interface StochasticOptions extends StageOptions {
  readonly method: 'extensive' | 'lagrangian';
  readonly maxIterations: number;
}

/** The whole of Papavasiliou and Oren's SUC as one problem. */
export function planStochastic(day: Day<StageOptions>): Plan {
  const { fastUnits, risk } = day.options;
  const futures = day.selectFutures(day.options);
  const model = day.newModel({ fastUnits });
  const dispatches = futures.map(({ hours, probability }) =>
    model.addDispatch({ hours, weight: (1 - (risk?.weight ?? 0)) * probability }),
  );
  if (risk?.weight) addTailCost(model, futures, dispatches, risk);
  return { ...model.solve(), columns: { scenarios: futures.length } };
}

/** Conditional value at risk, after Rockafellar and Uryasev. */
function addTailCost(
  model: Model,
  futures: readonly Future[],
  dispatches: readonly Dispatch[],
  { level, weight }: RiskAversion,
): void {
  // In thousands of dollars, so that rows with a day's cost in them meet the solver's tolerance.
  const unit = 1000;
  const threshold = model.addVariable({ least: -Infinity });
  model.addCost([[threshold, weight * unit]]);
  futures.forEach(({ probability }, future) => {
    const excess = model.addVariable();
    model.addCost([[excess, (weight * unit * probability) / (1 - level)]]);
    const terms = [threshold, excess].map((variable) => [variable, 1] as const);
    model.addConstraint([...terms, [dispatches[future].cost, -1 / unit]], { least: 0 });
  });
}
