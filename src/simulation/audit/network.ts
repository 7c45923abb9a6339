import type { Line, System } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

/** Kirchhoff's first law at every bus, and the limits of all that is not a unit or a line. */
export function checkBuses(check: Checker, system: System, { actual, realTime, windRatios }: IntervalCleared): void {
  const buses = system.buses.map(() => ({ madeMw: 0, wantedMw: 0, importedMw: 0 }));
  system.hydro.forEach(({ bus }, plant) => (buses[bus].madeMw += realTime.hydroMw[plant]));
  system.storage.forEach(({ bus }, store) => (buses[bus].importedMw += realTime.storageMw[store]));
  system.units.forEach(({ bus }, unit) => (buses[bus].madeMw += realTime.unitMw[unit]));
  system.loads.forEach(({ bus }, load) => {
    buses[bus][actual.loadMw[load] < 0 ? 'madeMw' : 'wantedMw'] += Math.abs(actual.loadMw[load]);
  });
  system.wind.forEach(({ id, bus }, farm) => {
    check.within('limit', `output of farm ${id}`, realTime.windMw[farm], 0, windRatios[farm] * actual.windMw[farm]);
    buses[bus].madeMw += realTime.windMw[farm];
  });
  system.renewables.forEach(({ id, bus, curtailable }, plant) => {
    const availableMw = actual.renewableMw[plant];
    check.within(
      'limit',
      `output of plant ${id}`,
      realTime.renewableMw[plant],
      curtailable ? 0 : availableMw,
      availableMw,
    );
    buses[bus].madeMw += realTime.renewableMw[plant];
  });
  system.links.forEach(({ id, limitMw }, link) => {
    const mostMw = actual.linkInService[link] ? limitMw : 0;
    check.within('limit', `flow on link ${id}`, realTime.linkMw[link], -mostMw, mostMw);
  });
  const flowsMw = [...realTime.lineMw, ...realTime.linkMw];
  [...system.lines, ...system.links].forEach(({ from, to }, branch) => {
    buses[from].importedMw -= flowsMw[branch];
    buses[to].importedMw += flowsMw[branch];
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
