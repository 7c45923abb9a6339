import type { Line, System } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

/** Kirchhoff's first law at every bus, and the limits of all that is not a unit or a line. */
export function checkBuses(check: Checker, system: System, { actual, realTime, windRatios }: IntervalCleared): void {
  const buses = system.buses.map(() => ({ madeMw: 0, wantedMw: 0, importedMw: 0 }));
  system.hydro.forEach(({ bus }, plant) => (buses[bus].madeMw += realTime.hydroMw[plant]));
  system.storage.forEach(({ bus }, store) => (buses[bus].importedMw += realTime.storageMw[store]));
  system.units.forEach(({ bus }, unit) => (buses[bus].madeMw += realTime.unitMw[unit]));
  system.loads.forEach(({ id, bus, bidPrice }, load) => {
    const [mw, forgoneMw] = [actual.loadMw[load], realTime.forgoneMw[load]];
    if (forgoneMw !== 0)
      check.within('limit', `what load ${id} forgoes`, forgoneMw, 0, bidPrice === undefined ? 0 : Math.max(0, mw));
    if (mw < 0) buses[bus].madeMw -= mw;
    else if (bidPrice === undefined) buses[bus].wantedMw += mw;
    else buses[bus].importedMw -= mw - forgoneMw;
  });
  system.trades.forEach(({ id, bus, importMw, exportMw }, trade) => {
    check.within('limit', `trade ${id}`, realTime.tradeMw[trade], -exportMw, importMw);
    buses[bus].importedMw += realTime.tradeMw[trade];
  });
  system.wind.forEach(({ id, bus, inService = 1 }, farm) => {
    check.within(
      'limit',
      `output of farm ${id}`,
      realTime.windMw[farm],
      0,
      inService * windRatios[farm] * actual.windMw[farm],
    );
    buses[bus].madeMw += realTime.windMw[farm];
  });
  system.renewables.forEach(({ id, bus, curtailable, inService = 1 }, plant) => {
    const availableMw = inService * actual.renewableMw[plant];
    check.within(
      'limit',
      `output of plant ${id}`,
      realTime.renewableMw[plant],
      curtailable ? 0 : availableMw,
      availableMw,
    );
    buses[bus].madeMw += realTime.renewableMw[plant];
  });
  system.links.forEach(({ id, from, to, minMw, limitMw, lossFraction }, link) => {
    const [mw, isOn] = [realTime.linkMw[link], actual.linkInService[link]];
    // What it lacks of a positive minimum must be in the accounts, which are counted again.
    check.within('limit', `flow on link ${id}`, mw, isOn ? Math.min(0, minMw) : 0, isOn ? limitMw : 0);
    buses[mw > 0 ? from : to].importedMw -= Math.abs(mw);
    buses[mw > 0 ? to : from].importedMw += Math.abs(mw) * (1 - lossFraction);
  });
  system.lines.forEach(({ from, to }, line) => {
    buses[from].importedMw -= realTime.lineMw[line];
    buses[to].importedMw += realTime.lineMw[line];
  });

  buses.forEach(({ madeMw, wantedMw, importedMw }, bus) => {
    const [name, shedMw, spilledMw] = [
      `bus ${system.buses[bus].id}`,
      realTime.shedMw[bus],
      realTime.overGenerationMw[bus],
    ];
    check.within('limit', `load shed at ${name}`, shedMw, 0, wantedMw);
    check.within('limit', `over-generation at ${name}`, spilledMw, 0, madeMw);
    check.equal('balance', `supply at ${name}`, madeMw - spilledMw + importedMw, wantedMw - shedMw);
  });
}

/** Kirchhoff's second law: the flows on a spanning tree give the angles, and the angles must give all other flows. */
export function checkLines(check: Checker, system: System, { actual, realTime }: IntervalCleared): void {
  const radiansPerMw = (line: Line): number => (line.reactancePu * line.tapRatio) / system.baseMva;
  const shiftRadians = (line: Line): number => (line.shiftDegrees / 180) * Math.PI;
  const steps = system.buses.map((): { bus: number; radians: number }[] => []);
  system.lines.forEach((line, index) => {
    if (!actual.lineInService[index]) return;
    const dropRadians = realTime.lineMw[index] * radiansPerMw(line) + shiftRadians(line);
    steps[line.from].push({ bus: line.to, radians: -dropRadians });
    steps[line.to].push({ bus: line.from, radians: dropRadians });
  });

  const angles: number[] = [];
  for (const root of system.buses.keys()) {
    if (root in angles) continue;
    angles[root] = 0;
    const reached = [root];
    for (const near of reached) {
      for (const { bus, radians } of steps[near]) {
        if (bus in angles) continue;
        angles[bus] = angles[near] + radians;
        reached.push(bus);
      }
    }
  }

  system.lines.forEach((line, index) => {
    const byAnglesMw = (angles[line.from] - angles[line.to] - shiftRadians(line)) / radiansPerMw(line);
    const mostMw = line.limitMw + realTime.overloadMw[index];
    check.equal(
      'flow',
      `flow on line ${line.id}`,
      realTime.lineMw[index],
      actual.lineInService[index] ? byAnglesMw : 0,
    );
    check.within('limit', `flow on line ${line.id}`, realTime.lineMw[index], -mostMw, mostMw);
  });
}

export function checkInterfaces(check: Checker, { interfaces, lines }: System, { realTime }: IntervalCleared): void {
  interfaces.forEach(({ id, branches, minMw, maxMw, violationCost }, index) => {
    const flowMw = branches.reduce(
      (mw, own) => mw + own.factor * realTime[own.equipment === 'lines' ? 'lineMw' : 'linkMw'][own.index],
      0,
    );
    const mayGiveWay =
      violationCost !== undefined || minMw > 0 || maxMw < 0 || lines.some(({ shiftDegrees }) => shiftDegrees);
    const beyondMw = mayGiveWay ? realTime.violationMw[index] : 0;
    check.within('limit', `flow on interface ${id}`, flowMw, minMw - beyondMw, maxMw + beyondMw);
  });
}
