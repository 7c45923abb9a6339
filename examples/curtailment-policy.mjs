// Strategic curtailment in outline: each farm is held to a share of its wind, so that the units can take all that is
// let through, in a gust as in a lull. The built-in `robust-curtailment` searches for the worst case instead.
//
//   policies:
//     held: { kind: module, path: curtailment-policy.mjs, options: { coverage: 0.9 } }

/** @param {import('windlass-sim').Day<{ coverage?: number, spillCost?: number }>} day */
export default function commit(day) {
  const { coverage = 0.9, spillCost = 1000 } = day.options;
  const model = day.newModel();
  const windRatios = day.system.wind.map(() => day.forecast.map(() => model.addVariable({ most: 1 })));
  const central = model.addDispatch({ windRatios });

  // The extremes cost no fuel, but pay for what they shed, and for wind that they let through and cannot take.
  const extremes = Object.values(day.band(coverage)).map((hours) =>
    model.addDispatch({ hours, windRatios, weight: 0, penaltyWeight: 1, holdsReserve: false, reservoirsOf: central }),
  );
  for (const to of extremes) {
    for (const from of [central, ...extremes]) if (from !== to) model.addRamps(from, to);
    model.addCost(windRatios.flatMap((hours, farm) => hours.map((_, hour) => [to.curtailedMw(farm, hour), spillCost])));
  }
  return model.solve();
}
