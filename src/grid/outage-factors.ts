import { findIslands } from './islands.js';
import type { System } from './system.js';
import type { Topology } from './topology.js';

/** A line whose loss N-1 covers, and by line the share of its flow that then moves there. */
export interface Contingency {
  readonly line: number;
  readonly outageFactors: Float64Array;
}

/** No more than rounding passes a line that is the only way between its ends. But little more passes a very short one. */
const DOUBTFUL_BYPASS = 1e-3;
/** With less, the other ways' reactances cancel, and there are no flows after the loss to be limited. */
const LEAST_BYPASS = 1e-13;

const known = new WeakMap<Topology, Contingency[]>();

/** The lines in service that are chosen as contingencies, and whose loss splits no island. */
export function contingenciesOf(system: System, topology: Topology): Contingency[] {
  const contingencies =
    known.get(topology) ??
    system.lines.flatMap(({ contingency }, line) =>
      contingency && topology.lineInService[line] ? (lossOf(system, topology, line) ?? []) : [],
    );
  known.set(topology, contingencies);
  return contingencies;
}

function lossOf({ buses, lines }: System, topology: Topology, line: number): Contingency | undefined {
  const { from, to } = lines[line];
  const shares = topology.transferShares(from, to);
  // One less the line's own share is the same, but has few digits left if it has next to no reactance.
  let bypass = 0;
  lines.forEach((other, index) => {
    if (index !== line) bypass += other.from === from ? shares[index] : other.to === from ? -shares[index] : 0;
  });
  const splits = (): boolean => {
    const rest = lines.filter((_, index) => index !== line && topology.lineInService[index]);
    return findIslands(buses.length, rest).length > topology.islands.length;
  };
  if (Math.abs(bypass) < LEAST_BYPASS || (Math.abs(bypass) < DOUBTFUL_BYPASS && splits())) return undefined;
  return { line, outageFactors: Float64Array.from(shares, (share, other) => (other === line ? -1 : share / bypass)) };
}
