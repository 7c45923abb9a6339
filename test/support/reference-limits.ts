import { mean, range, sum } from './simulation.js';

const HOURS = range(24);
const at = (series, t) => (Array.isArray(series) ? series[t] : series);
const times = (factor, terms) => terms.map((term, place) => (place % 2 === 0 ? factor * term : term));

/** The reference model's `limits`, whose `of` has no patterns. `onlineOf(g)(t)` names a unit's binary. */
export function addLimits(model, onlineOf) {
  const { system, name, row, pay } = model;
  const isBurnt = system.limits.some((limit) => limit.sum === 'co2Tonnes' || limit.sum === 'fuelMmbtu');
  const burns = system.units.map(
    (unit, g) => isBurnt && unit.fuel && HOURS.map((t) => exactBurn(model, unit, onlineOf(g), t)),
  );
  const amountOf = (kind, id, t) => {
    const g = system.units.findIndex((unit) => unit.id === id);
    if (kind === 'online') return [1, onlineOf(g)(t)];
    if (kind === 'fuelMmbtu') return burns[g][t];
    if (kind === 'co2Tonnes') {
      const { co2TonnesPerMwh, fuel } = system.units[g];
      if (co2TonnesPerMwh !== undefined) return [co2TonnesPerMwh, name(`p${id}`, t)];
      return times(system.fuels.find((own) => own.id === fuel).co2TonnesPerMmbtu, burns[g][t]);
    }
    if (system.storage.some((store) => store.id === id)) return [1, name(`give${id}`, t), -1, name(`take${id}`, t)];
    return [1, name(g >= 0 || system.hydro.some((plant) => plant.id === id) ? `p${id}` : id, t)];
  };
  for (const { id, sum: kind, of, min, max, per, perLoad, violationCost = 5000 } of system.limits) {
    for (const hours of per === 'day' ? [HOURS] : HOURS.map((t) => [t])) {
      const terms = hours.flatMap((t) =>
        Object.keys(of).flatMap((plant) => times(of[plant], amountOf(kind, plant, t))),
      );
      const loadMwh = sum(hours.flatMap((t) => system.loads.map(({ forecastMw }) => forecastMw[t])));
      const boundOf = (series) => mean(hours.map((t) => at(series, t))) * (perLoad ? loadMwh : 1);
      const beyond = name(`passed${id}`, hours[0]);
      pay(violationCost, beyond);
      if (max !== undefined) row([...terms, -1, beyond], '<=', boundOf(max));
      if (min !== undefined) row([...terms, 1, beyond], '>=', boundOf(min));
    }
  }
}

/** One binary for each segment of the heat curve, and each step of a start's fuel as a product of binaries. */
function exactBurn({ name, row, binary }, { id, heatRate, heatCurve, startFuelMmbtu = 0 }, u, t) {
  const burn = heatRate ? [heatRate, name(`p${id}`, t)] : [];
  if (heatCurve) {
    const [chosen, output] = [[], []];
    for (const k of range(heatCurve.length - 1)) {
      const [isIn, low, high] = [binary(name(`in${k}${id}`, t)), name(`low${k}${id}`, t), name(`high${k}${id}`, t)];
      row([1, low, 1, high, -1, isIn], '=', 0);
      chosen.push(1, isIn);
      output.push(heatCurve[k][0], low, heatCurve[k + 1][0], high);
      burn.push(heatCurve[k][1], low, heatCurve[k + 1][1], high);
    }
    row([...chosen, -1, u(t)], '=', 0);
    row([...output, -1, name(`p${id}`, t)], '=', 0);
  }
  const steps = Array.isArray(startFuelMmbtu) ? startFuelMmbtu : [[1, startFuelMmbtu]];
  steps.forEach(([hoursOff, mmbtu], k) => {
    const [start, before] = [name(`cold${k}${id}`, t), range(hoursOff).map((ago) => u(t - ago - 1))];
    row([1, start, -1, u(t), ...before.flatMap((online) => [1, online])], '>=', 0);
    row([1, start, -1, u(t)], '<=', 0);
    for (const online of before) row([1, start, 1, online], '<=', 1);
    burn.push(mmbtu - (steps[k - 1]?.[1] ?? 0), start);
  });
  return burn;
}
