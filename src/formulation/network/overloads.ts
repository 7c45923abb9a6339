import type { Contingency } from '../../grid/outage-factors.js';
import type { Line } from '../../grid/system.js';
import { NOISE_MW } from '../../grid/tolerances.js';
import type { Topology } from '../../grid/topology.js';
import type { Injections } from '../form.js';

/** The flow in one direction of a line, as things are or after an outage. */
export interface Direction {
  readonly line: number;
  readonly sign: number;
  readonly lost?: Contingency;
}

interface Grid {
  readonly lines: readonly Line[];
  readonly lineInService: readonly boolean[];
  readonly topology: Topology;
  readonly contingencies: readonly Contingency[];
  readonly injections: Injections;
}

const AS_THINGS_ARE = [undefined];

/** The limits to write next, the worst first: none if `values` break none. The worst few mend most of the others. */
export function findOverloads(
  { lines, lineInService, topology, contingencies, injections }: Grid,
  values: Float64Array,
  isWritten: (direction: Direction) => boolean,
): Direction[] {
  const { nearlyFull, limitsARound } = injections.pace;
  const flowMw = topology.flowsMw(injections.valuesAt(values));
  const moves = injections.swings.map(({ bus, upMw, downMw }) => ({
    bus,
    up: upMw.valueAt(values),
    down: downMw.valueAt(values),
  }));
  const found: (Direction & { loading: number })[] = [];
  const consider = (line: number, sign: number, limitMw: number, among: readonly (Contingency | undefined)[]): void => {
    let worst = { line, sign, lost: among[0], loading: nearlyFull };
    for (const lost of among) {
      let mw = sign * flowAfter(flowMw, line, lost);
      for (const { bus, up, down } of moves) {
        const factor = factorAt(topology, { line, sign, lost }, bus);
        mw += Math.max(factor * up, -factor * down);
      }
      const loading = (mw - NOISE_MW) / limitMw;
      if (loading > worst.loading && !isWritten({ line, sign, lost })) worst = { line, sign, lost, loading };
    }
    if (worst.loading > (worst.lost ? 1 : nearlyFull)) found.push(worst);
  };
  const atRisk: number[] = [];
  for (let line = 0; line < lines.length; line++) {
    if (!lineInService[line]) continue;
    const { limitMw } = lines[line];
    let mostMoveMw = 0;
    for (let move = 0; move < moves.length; move++) {
      const { bus, up, down } = moves[move];
      mostMoveMw += Math.abs(topology.shiftFactors[line][bus]) * Math.max(Math.abs(up), Math.abs(down));
    }
    if (mostMoveMw + flowMw[line] > nearlyFull * limitMw) consider(line, 1, limitMw, AS_THINGS_ARE);
    if (mostMoveMw - flowMw[line] > nearlyFull * limitMw) consider(line, -1, limitMw, AS_THINGS_ARE);
    if (
      contingencies.length > 0 &&
      (moves.length > 0 || mostFlowAfter(flowMw, line, contingencies) > lines[line].emergencyLimitMw)
    )
      atRisk.push(line);
  }
  for (const sign of [1, -1])
    for (const line of atRisk) consider(line, sign, lines[line].emergencyLimitMw, contingencies);
  found.sort((left, right) => right.loading - left.loading);
  return found.length > 0 && found[0].loading > 1 ? found.slice(0, limitsARound) : [];
}

export function flowAfter(flowMw: readonly number[], line: number, lost: Contingency | undefined): number {
  return lost ? flowMw[line] + lost.outageFactors[line] * flowMw[lost.line] : flowMw[line];
}

/** In either direction, after any of these outages. */
export function mostFlowAfter(flowMw: readonly number[], line: number, outages: readonly Contingency[]): number {
  let mostMw = 0;
  for (const lost of outages) mostMw = Math.max(mostMw, Math.abs(flowAfter(flowMw, line, lost)));
  return mostMw;
}

/** The flow for a MW put in at the bus. */
export function factorAt({ shiftFactors }: Topology, { line, sign, lost }: Direction, bus: number): number {
  return sign * (shiftFactors[line][bus] + (lost ? lost.outageFactors[line] * shiftFactors[lost.line][bus] : 0));
}
