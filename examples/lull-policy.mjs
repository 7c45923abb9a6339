// Commits for the forecast and for a lull at once, and keeps some units online whatever they cost.
//
//   policies:
//     lull: { kind: module, path: lull-policy.mjs, options: { coverage: 0.8, lullWeight: 0.2, leastOnline: 2 } }

/** @param {import('windlass-sim').Day<{ coverage?: number, lullWeight?: number, leastOnline?: number }>} day */
export default function commit(day) {
  const { coverage = 0.8, lullWeight = 0.2, leastOnline = 0 } = day.options;
  const model = day.newModel();

  // Both dispatches share the commitment, and each counts with its weight.
  model.addDispatch({
    hours: day.forecast,
    weight: 1 - lullWeight,
    reserveMw: day.forecast.map(({ loadMw }) => 0.03 * loadMw.reduce((sum, mw) => sum + mw, 0)),
  });
  model.addDispatch({ hours: day.band(coverage).scarce, weight: lullWeight });

  // A rule of our own, for inertia: so many slow units in every hour, as far as they can be had.
  const slowUnits = [...day.system.units.keys()].filter((unit) => !day.system.units[unit].fast);
  for (const hour of day.forecast.keys()) {
    const lacking = model.addVariable();
    const terms = [...slowUnits.map((unit) => model.online(unit, hour)), lacking];
    model.addConstraint(
      terms.map((variable) => [variable, 1]),
      { least: leastOnline },
    );
    model.addCost([[lacking, 10_000]]);
  }

  return model.solve();
}
