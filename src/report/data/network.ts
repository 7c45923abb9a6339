import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { ResolvedScenario } from '../../study/storage/manifest.js';
import type { NetworkData } from './types.js';

const LAYOUT_STEPS = 120;
/** How coarsely far buses are lumped together. It is what keeps a large network quick. */
const COARSENESS = 1.5;

/** Buses have no coordinates, so springs place them. The result is the same every time. */
export function layOut({ buses, lines, units }: ResolvedScenario['system']): NetworkData {
  const positions = new Map(buses.map(({ id }, bus) => [id, bus]));
  const ends = lines.map(({ id, from, to }) => ({ id, from: positions.get(from) ?? 0, to: positions.get(to) ?? 0 }));
  const nodes = buses.map(({ id }) => ({ id, x: NaN, y: NaN }));
  forceSimulation(nodes)
    .alphaDecay(1 - 0.01 ** (1 / LAYOUT_STEPS))
    .force('lines', forceLink(ends.map(({ from, to }) => ({ source: from, target: to }))))
    .force('apart', forceManyBody().strength(-90).theta(COARSENESS))
    .force('across', forceX().strength(0.02))
    .force('down', forceY().strength(0.04))
    .stop()
    .tick(LAYOUT_STEPS);
  return {
    units: units.map(({ id }) => id),
    lines: ends,
    buses: nodes.map(({ id, x, y }) => ({ id, x: Math.round(x), y: Math.round(y) })),
  };
}
