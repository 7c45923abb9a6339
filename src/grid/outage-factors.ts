import type { System } from './system.js';
import type { Topology } from './topology.js';

/** A line whose loss splits no island, and by line the share of its flow that then moves there. */
export interface Contingency {
  readonly line: number;
  readonly outageFactors: Float64Array;
}

const known = new WeakMap<Topology, Contingency[]>();

export function contingenciesOf(system: System, topology: Topology): Contingency[] {
  const contingencies =
    known.get(topology) ??
    system.lines.flatMap(({ from, to }, line) => {
      const transferShares = Float64Array.from(topology.shiftFactors, (factors) => factors[from] - factors[to]);
      const bypassShare = 1 - transferShares[line];
      // A line that is out carries none of a transfer between its ends, and the only way between them carries all.
      if (transferShares[line] === 0 || Math.abs(bypassShare) < 1e-7) return [];
      return [
        { line, outageFactors: transferShares.map((share, other) => (other === line ? -1 : share / bypassShare)) },
      ];
    });
  known.set(topology, contingencies);
  return contingencies;
}
