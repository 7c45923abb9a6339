/** Each copy's bus on the left is tied to the next copy's on the right, by a line like those between RTS areas. */
const TIES = [
  ['113', '215'],
  ['223', '318'],
];
const TIE = {
  limitMw: 500,
  emergencyLimitMw: 625,
  reactancePu: 0.075,
  tapRatio: 1,
  shiftDegrees: 0,
  outagesPerYear: 0,
};

/** Copies of a loaded RTS-GMLC scenario, joined in a ring. They meet the same weather, and outages of their own. */
export function tiled(scenario, count) {
  const { system, series } = scenario;
  const copies = (items, copy = (item) => item) =>
    Array.from({ length: count }, (_, tile) => items.map((item) => copy(item, tile))).flat();
  const busIn = (tile, bus) => (tile % count) * system.buses.length + bus;
  const moved = (item, tile) => ({
    ...item,
    id: tile === 0 ? item.id : `${item.id}/${tile}`,
    ...Object.fromEntries(
      ['bus', 'from', 'to'].filter((key) => key in item).map((key) => [key, busIn(tile, item[key])]),
    ),
  });
  const position = (id) => system.buses.findIndex((bus) => bus.id === id);
  const ties = copies(TIES, ([from, to], tile) => ({
    ...TIE,
    id: `tie ${from}/${tile}`,
    from: busIn(tile, position(from)),
    to: busIn(tile + 1, position(to)),
  }));
  const each = (owner, keys, copy?) => Object.fromEntries(keys.map((key) => [key, copies(owner[key], copy)]));
  return {
    ...scenario,
    system: {
      ...system,
      ...each(system, ['buses', 'links', 'units', 'wind', 'renewables', 'hydro', 'storage', 'loads'], moved),
      lines: [...copies(system.lines, moved), ...ties],
    },
    series: { ...series, ...each(series, ['loads', 'wind', 'renewables']) },
  };
}
