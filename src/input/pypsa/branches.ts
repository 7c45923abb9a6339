import { readBundled } from '../files/document.js';
import { suggestNearest } from '../faults/suggest.js';
import { LEAST_REACTANCE_PU, MOST_MW } from '../system/fields.js';
import type { Component, Network } from './network.js';

/** PyPSA's per-unit figures are on a base of 1 MVA, and a system's by default on this one. */
const BASE_MVA = 100;

export function addBranches(network: Network, buses: readonly Component[]): void {
  const [lines, transformers, links] = ['lines', 'transformers', 'links'].map((kind) => network.components(kind));
  const taken = new Set<string>();
  // PyPSA keeps the names of each kind apart.
  const endsOf = ({ id, kind, row }: Component): Record<'id' | 'from' | 'to', string> => {
    const own = taken.has(id) && kind !== 'lines' ? `${kind.slice(0, -1)} ${id}` : id;
    taken.add(own);
    return { id: own, from: row.text('bus0'), to: row.text('bus1') };
  };
  const addLine = (branch: Component, reactanceOf: (ratedMw: number) => number): void => {
    const ratedMw = branch.size('s_nom');
    if (ratedMw * branch.span('s_max_pu', 1)[1] === 0) return branch.warn('have no capacity, and are left out');
    const reactancePu = BASE_MVA * reactanceOf(ratedMw);
    const isShort = Math.abs(reactancePu) < LEAST_REACTANCE_PU;
    if (isShort) branch.warn(`have no reactance, and get ${LEAST_REACTANCE_PU} per unit`);
    const shiftDegrees = branch.steady('phase_shift', 0) || undefined;
    if (shiftDegrees) branch.warn("have a phase_shift, which is kept, though PyPSA's optimisation may leave it out");
    branch.add('lines', {
      ...endsOf(branch),
      reactancePu: isShort ? LEAST_REACTANCE_PU : reactancePu,
      limitMw: ratedMw <= MOST_MW ? branch.series('s_max_pu', 1, ratedMw) : undefined,
      shiftDegrees,
    });
  };

  const busOf = new Map(buses.map((bus) => [bus.id, bus]));
  const ohmsPerKm = new Map([
    ...Object.entries(readBundled('config/line-types.yaml') as Record<string, number>),
    ...network.components('line_types').map((type) => [type.id, type.number('x_per_length', 0)] as const),
  ]);
  for (const line of lines) {
    const [bus, type] = [busOf.get(line.row.text('bus0')), line.row.optionalText('type')];
    if (type && !ohmsPerKm.has(type))
      line.row.refuse(
        'type',
        `"${type}" is no standard type, and not in line_types.csv${suggestNearest(type, ohmsPerKm.keys())}`,
      );
    // In a DC grid, flows divide by resistance.
    const ohms = type
      ? ((ohmsPerKm.get(type) ?? 1) * line.number('length', 0)) / line.number('num_parallel', 1)
      : line.number(bus?.row.optionalText('carrier') === 'DC' ? 'r' : 'x', 0);
    if (Number.isFinite(ohms)) addLine(line, () => ohms / (bus?.number('v_nom', 1) ?? 1) ** 2);
    else line.warn('have no circuit, and are left out');
  }
  for (const transformer of transformers) {
    const reactancePu = transformer.number('x', 0);
    if (transformer.row.optionalText('type') && reactancePu === 0)
      transformer.row.refuse(
        'type',
        'transformer types are not read; call calculate_dependent_values() before the export',
      );
    addLine(transformer, (ratedMw) => (reactancePu * transformer.number('tap_ratio', 1)) / ratedMw);
  }
  for (const link of links) addLink(link, endsOf(link));
}

function addLink(link: Component, ends: Record<'id' | 'from' | 'to', string>): void {
  const third = link.row.table.names.find((name) => /^bus([2-9]|\d\d)$/.test(name) && link.row.text(name));
  if (third) link.row.refuse(third, `link "${link.id}" has more than two ends, which is not modelled`);
  const [efficiency, cost] = [link.steady('efficiency', 1), link.steady('marginal_cost', 0)];
  if (efficiency > 1 || efficiency <= 0)
    link.row.refuse('efficiency', `must be above 0 and at most 1, not ${efficiency}`);
  const ratedMw = Math.min(MOST_MW, link.size('p_nom'));
  const [[lowest], [, highest]] = [link.span('p_min_pu', 0), link.span('p_max_pu', 1)];
  if (lowest < 0 && (efficiency < 1 || cost !== 0))
    link.warn('lose and pay in both directions, where PyPSA has them gain and earn in reverse');
  link.add('links', {
    ...ends,
    limitMw: ratedMw * highest,
    minMw: ratedMw * lowest,
    lossFraction: 1 - efficiency || undefined,
    hurdleCost: cost || undefined,
  });
  if (link.values('p_min_pu') ?? link.values('p_max_pu')) {
    const [minMw, maxMw] = [link.series('p_min_pu', 0, ratedMw), link.series('p_max_pu', 1, ratedMw)];
    link.add('interfaces', { id: ends.id, lines: { [ends.id]: 1 }, minMw, maxMw });
  }
}
