import { cancelsWithout } from '../../grid/outage-factors.js';
import type { System } from '../../grid/system.js';
import { topologyOf } from '../../grid/topology.js';
import type { Outage } from '../../uncertainty/outages.js';
import type { Faults } from '../faults/input-error.js';

/** Negative reactances must not cancel the others once a line is out either, or that day would have no flows. */
export function checkLosses(system: System, events: readonly Outage[], canFail: boolean, faults: Faults): void {
  const { lines } = system;
  if (lines.every(({ reactancePu }) => reactancePu > 0)) return;
  const whole = topologyOf(
    system,
    lines.map(() => true),
  );
  lines.forEach(({ outagesPerYear }, line) => {
    const isScripted = events.some(({ equipment, index }) => equipment === 'lines' && index === line);
    if ((isScripted || (canFail && outagesPerYear > 0)) && cancelsWithout(system, whole, line))
      faults.add(
        ['lines', line],
        'while this line is out, the reactances of the others cancel, so flows have no unique solution',
      );
  });
}
