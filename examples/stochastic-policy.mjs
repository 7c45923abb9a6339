// Two-stage stochastic commitment, as the built-in `stochastic` does it. Slow units are committed once for all futures,
// and fast units in each future afresh.
//
//   policies:
//     mine: { kind: module, path: stochastic-policy.mjs, options: { scenarios: 6 } }

/** @param {import('windlass-sim').Day<{ scenarios?: number, fastUnits?: 'relaxed' | 'integer' }>} day */
export default function commit(day) {
  const { scenarios = 10, fastUnits = 'relaxed' } = day.options;
  const futures = day.selectFutures({ scenarios });
  const model = day.newModel({ fastUnits });
  const dispatches = futures.map(({ hours, probability }) => model.addDispatch({ hours, weight: probability }));
  const plan = model.solve();

  // A column of our own for daily.csv.
  const dearestFutureCost = Math.max(...dispatches.map(({ cost }) => plan.value(cost)));
  return { ...plan, columns: { dearestFutureCost } };
}
