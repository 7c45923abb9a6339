import loadHighs from 'highs';
import { range } from './simulation.js';

const highs = await loadHighs();

/**
 * The textbook model, as LP text, with bus angles and one binary for each unit and hour. It shares nothing with the
 * source. `futures` are {probability, wind: {id: series}}; slow units are committed once for all of them.
 */
export function plainOptimum(system, futures, { online, violationOnly = false } = {}) {
  const [rows, bounds, binaries, cost] = [[], [], new Set(), new Map()];
  const text = (terms) => {
    const merged = new Map();
    for (const [factor, name] of terms) merged.set(name, (merged.get(name) ?? 0) + factor);
    return [...merged]
      .map(([name, factor]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor).toFixed(10)} ${name}`)
      .join(' ');
  };
  const row = (terms, relation, value) => rows.push(`${text(terms)} ${relation} ${value.toFixed(10)}`);
  const penalty = violationOnly ? 1 : 5000;
  futures.forEach(({ probability, wind }, s) => {
    const pay = (name, price) => cost.set(name, (cost.get(name) ?? 0) + probability * price);
    system.units.forEach((unit, g) => {
      const { minMw, maxMw, initial, rampMwPerHour: ramp = 1e3 } = unit;
      const [first, last] = [unit.startupMw, unit.shutdownMw].map((mw) => Math.min(maxMw, mw ?? Math.max(minMw, ramp)));
      const u = (t) => `u${g}_${unit.fast ? s : 0}_${t + 20}`;
      const p = (t) => `p${g}_${s}_${t + 20}`;
      for (let t = -12; t < 0; t++) {
        if (initial) row([[1, u(t)]], '=', Number(initial.online === -t <= initial.hours));
        else
          row(
            [
              [1, u(t)],
              [-1, u(0)],
            ],
            '=',
            0,
          );
      }
      if (initial) row([[1, p(-1)]], '=', initial.mw);
      for (const t of range(24)) {
        binaries.add(u(t));
        if (online) row([[1, u(t)]], '=', Number(online[g][t]));
        row(
          [
            [1, p(t)],
            [-minMw, u(t)],
          ],
          '>=',
          0,
        );
        row(
          [
            [1, p(t)],
            [-maxMw, u(t)],
          ],
          '<=',
          0,
        );
        if (t > 0 || initial) {
          row(
            [
              [1, p(t)],
              [-1, p(t - 1)],
              [first - ramp, u(t - 1)],
            ],
            '<=',
            first,
          );
          row(
            [
              [1, p(t - 1)],
              [-1, p(t)],
              [last - ramp, u(t)],
            ],
            '<=',
            last,
          );
        }
        for (let k = 1; k < unit.minUpHours; k++)
          row(
            [
              [1, u(t)],
              [-1, u(t - k)],
              [1, u(t - k - 1)],
            ],
            '>=',
            0,
          );
        for (let k = 1; k < unit.minDownHours; k++)
          row(
            [
              [1, u(t)],
              [-1, u(t - k)],
              [1, u(t - k - 1)],
            ],
            '<=',
            1,
          );
        if (violationOnly) continue;
        pay(`c${p(t)}`, 1);
        pay(`s${p(t)}`, 1);
        unit.costCurve.slice(1).forEach(([mw, dollars], k) => {
          const slope = (dollars - unit.costCurve[k][1]) / (mw - unit.costCurve[k][0]);
          row(
            [
              [1, `c${p(t)}`],
              [-slope, p(t)],
              [slope * mw - dollars, u(t)],
            ],
            '>=',
            0,
          );
        });
        for (const [hoursOff, dollars] of unit.startCosts) {
          row([[1, `s${p(t)}`], [-dollars, u(t)], ...range(hoursOff).map((k) => [dollars, u(t - k - 1)])], '>=', 0);
        }
      }
    });
    for (const t of range(24)) {
      const at = (name) => `${name}_${s}_${t}`;
      for (const line of system.lines) {
        const b = 100 / (line.reactancePu * line.tapRatio);
        bounds.push(`${-line.limitMw} <= ${at(line.id)} <= ${line.limitMw}`);
        row(
          [
            [1, at(line.id)],
            [-b, at(`t${line.from}`)],
            [b, at(`t${line.to}`)],
          ],
          '=',
          (-b * line.shiftDegrees * Math.PI) / 180,
        );
      }
      for (const { id: bus } of system.buses) {
        const here = (list) => list.filter((item) => item.bus === bus);
        const demand = here(system.loads).reduce((mw, item) => mw + item.forecastMw[t], 0);
        const made = here(system.units).map((unit) => [1, `p${system.units.indexOf(unit)}_${s}_${t + 20}`]);
        const windMw = here(system.wind).reduce((mw, farm) => mw + wind[farm.id][t], 0);
        bounds.push(
          `${at(`t${bus}`)} free`,
          `${at(`x${bus}`)} <= ${demand}`,
          `${at(`y${bus}`)} <= ${windMw.toFixed(10)}`,
        );
        pay(at(`x${bus}`), penalty);
        pay(at(`o${bus}`), penalty);
        pay(at(`y${bus}`), violationOnly ? 1 : 0);
        row([...made, [-1, at(`o${bus}`)]], '>=', 0);
        const flows = system.lines.map((line) => [Number(line.to === bus) - Number(line.from === bus), at(line.id)]);
        row([...made, ...flows, [1, at(`x${bus}`)], [-1, at(`o${bus}`)], [-1, at(`y${bus}`)]], '=', demand - windMw);
      }
    }
  });
  const objective = text([...cost].map(([name, price]) => [price, name]));
  const lp = ['Minimize', objective, 'Subject To', ...rows, 'Bounds', ...bounds, 'Binary', ...binaries, 'End'].join(
    '\n',
  );
  const answer = highs.solve(lp, { mip_rel_gap: 0, time_limit: 60 });
  if (answer.Status !== 'Optimal') throw new Error(`the plain model ended as ${answer.Status}`);
  return answer.ObjectiveValue;
}
