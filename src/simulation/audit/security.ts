import { inverse, Matrix } from 'ml-matrix';
import type { Line, System } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

/** For the loss of one line that splits no island: the MW that each line gains for each MW that the lost one carried. */
interface Diversion {
  readonly lost: number;
  readonly shares: readonly number[];
}

const latestOf = new WeakMap<System['buses'], { network: string; diversions: Diversion[] }>();

/** Flows after each line outage, from bus angles. The angles of the latest network are kept. */
export function checkSecurity(check: Checker, system: System, { actual, realTime }: IntervalCleared): void {
  const network = actual.lineInService.join();
  const known = latestOf.get(system.buses);
  const diversions = known?.network === network ? known.diversions : findDiversions(system, actual.lineInService);
  latestOf.set(system.buses, { network, diversions });
  system.lines.forEach(({ id, limitMw, emergencyLimitMw }, line) => {
    let worst = { mw: 0, lost: line };
    for (const { lost, shares } of diversions) {
      const mw = lost === line ? 0 : Math.abs(realTime.lineMw[line] + shares[line] * realTime.lineMw[lost]);
      if (!(mw <= worst.mw)) worst = { mw, lost };
    }
    const what = `flow on line ${id} without line ${system.lines[worst.lost].id}`;
    check.within(
      'security',
      what,
      worst.mw,
      0,
      Math.max(limitMw < Infinity ? limitMw : 0, emergencyLimitMw) + realTime.emergencyOverloadMw[line],
    );
  });
}

function findDiversions({ buses, lines }: System, inService: readonly boolean[]): Diversion[] {
  const admittance = (line: Line, index: number): number =>
    inService[index] ? 1 / (line.reactancePu * line.tapRatio) : 0;
  const matrix = Matrix.zeros(buses.length, buses.length);
  const add = (row: number, column: number, value: number): Matrix =>
    matrix.set(row, column, matrix.get(row, column) + value);
  const roots = buses.map((_, bus) => bus);
  const rootOf = (bus: number): number => (roots[bus] === bus ? bus : (roots[bus] = rootOf(roots[bus])));
  lines.forEach((line, index) => {
    for (const [near, far] of [
      [line.from, line.to],
      [line.to, line.from],
    ]) {
      add(near, near, admittance(line, index));
      add(near, far, -admittance(line, index));
    }
    if (inService[index]) roots[rootOf(line.from)] = rootOf(line.to);
  });
  // One tie to earth in each island fixes its angles, and carries nothing of a transfer within it.
  for (const bus of buses.keys()) if (rootOf(bus) === bus) add(bus, bus, 1);
  const impedances = inverse(matrix);

  return lines.flatMap(({ from, to }, lost) => {
    const angleAt = (bus: number): number => impedances.get(bus, from) - impedances.get(bus, to);
    const flows = lines.map((line, index) => admittance(line, index) * (angleAt(line.from) - angleAt(line.to)));
    const bypassing = 1 - flows[lost];
    return inService[lost] && Math.abs(bypassing) > 1e-6
      ? [{ lost, shares: flows.map((flow) => flow / bypassing) }]
      : [];
  });
}
