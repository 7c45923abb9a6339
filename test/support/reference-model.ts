import { lpText } from './lp-text.js';
import { addLimits } from './reference-limits.js';
import { mean, range, sum } from './simulation.js';

const HOURS = range(24);
const at = (series, t, usual = 0) => (Array.isArray(series) ? series[t] : (series ?? usual));

/**
 * The textbook model, with bus angles and one binary for each unit and hour. It shares nothing with the source.
 * `futures` are {probability, wind: {id: series}}; slow units are committed once for all of them.
 */
export function referenceOptimum(given, futures, { online, violationOnly = false } = {}) {
  const lists = ['links', 'renewables', 'hydro', 'storage', 'reserves', 'fuels', 'trades', 'interfaces'];
  const system = { ...Object.fromEntries(lists.map((list) => [list, []])), ...given };
  const lp = lpText();
  futures.forEach(({ probability, wind }, s) => {
    const name = (prefix, t) => `${prefix}_${s}_${t + 20}`;
    const model = {
      ...lp,
      system,
      name,
      pay: (price, variable) => violationOnly || lp.pay(probability * price, variable),
      penalise: (price, variable) => lp.pay(probability * (violationOnly ? 1 : price), variable),
      // What each plant may hold, by hour and direction.
      held: (id, t, direction) =>
        system.reserves
          .filter((product) => (product.direction ?? 'up') === direction)
          .flatMap((product) => [1, name(`r${product.id}${id}`, t)]),
      burns: new Map(system.fuels.map(({ id }) => [id, []])),
    };
    const onlineOf = (g) => (t) => `u${g}_${system.units[g].fast ? s : 0}_${t + 20}`;
    system.units.forEach((unit, g) => addUnit(model, unit, onlineOf(g), online?.[g]));
    if (system.limits) addLimits(model, onlineOf);
    for (const { id, dailyLimitMmbtu } of system.fuels)
      if (dailyLimitMmbtu) lp.row(model.burns.get(id), '<=', dailyLimitMmbtu);
    addReservoirs(model);
    for (const t of HOURS) addHour(model, t, wind);
  });
  return lp.minimum();
}

function addUnit({ system, name, row, binary, pay, held, burns }, unit, u, online) {
  const { id, minMw, maxMw, initial, rampMwPerHour: up = 1e3, rampDownMwPerHour: down = up, fixedOnline } = unit;
  const first = Math.min(maxMw, unit.startupMw ?? Math.max(minMw, up));
  const last = Math.min(maxMw, unit.shutdownMw ?? Math.max(minMw, down));
  const [minUp, minDown] = fixedOnline ? [1, 1] : [unit.minUpHours, unit.minDownHours];
  const p = (t) => name(`p${id}`, t);
  for (let t = -12; t < 0; t++) {
    if (initial) row([1, u(t)], '=', Number(initial.online === -t <= initial.hours));
    else row([1, u(t), -1, u(0)], '=', 0);
  }
  if (initial) row([1, p(-1)], '=', initial.mw);
  for (const t of HOURS) {
    binary(u(t));
    if (online ?? fixedOnline) row([1, u(t)], '=', Number((online ?? fixedOnline)[t]));
    const [upHeld, downHeld] = [held(id, t, 'up'), held(id, t, 'down')];
    row([-1, p(t), minMw, u(t), ...downHeld], '<=', 0);
    row([1, p(t), -at(unit.availableMw, t, maxMw), u(t), ...upHeld], '<=', 0);
    if (t > 0 || initial) {
      row([1, p(t), -1, p(t - 1), first - up, u(t - 1), ...upHeld], '<=', first);
      row([1, p(t - 1), -1, p(t), last - down, u(t), ...downHeld], '<=', last);
    }
    if (upHeld.length > 0 && t < 23) row([1, p(t), last - maxMw, u(t + 1), ...upHeld], '<=', last);
    if (upHeld.length > 0) row(upHeld, '<=', up / 2);
    if (downHeld.length > 0) row(downHeld, '<=', down / 2);
    const offline = held(`off${id}`, t, 'up');
    if (offline.length > 0) {
      // It may not be resting from a stop in an earlier hour. One in this hour could still be called off.
      const mostMw = unit.fast && !(unit.startMinutes > 30) ? first : 0;
      row([...offline, mostMw, u(t)], '<=', mostMw);
      for (let k = 1; k < minDown; k++) row([...offline, mostMw, u(t - k - 1), -mostMw, u(t - k)], '<=', mostMw);
    }
    for (let k = 1; k < minUp; k++) row([1, u(t), -1, u(t - k), 1, u(t - k - 1)], '>=', 0);
    for (let k = 1; k < minDown; k++) row([1, u(t), -1, u(t - k), 1, u(t - k - 1)], '<=', 1);

    const [c, start, v, stop] = ['c', 's', 'v', 'z'].map((prefix) => name(prefix + id, t));
    pay(1, c);
    unit.costCurve?.slice(1).forEach(([mw, dollars], k) => {
      const slope = (dollars - unit.costCurve[k][1]) / (mw - unit.costCurve[k][0]);
      row([1, c, -slope, p(t), slope * mw - dollars, u(t)], '>=', 0);
    });
    pay(at(unit.marginalCost, t), p(t));
    pay(1, start);
    for (const [hoursOff, dollars] of unit.startCosts)
      row([1, start, -dollars, u(t), ...range(hoursOff).flatMap((k) => [dollars, u(t - k - 1)])], '>=', 0);
    pay(unit.stopCost ?? 0, stop);
    row([1, stop, 1, u(t), -1, u(t - 1)], '>=', 0);
    if (!unit.heatRate) continue;
    const price = at(system.fuels.find((fuel) => fuel.id === unit.fuel).price, t);
    row([1, v, -1, u(t), 1, u(t - 1)], '>=', 0);
    burns.get(unit.fuel).push(unit.heatRate, p(t), unit.startFuelMmbtu, v);
    pay(price * unit.heatRate, p(t));
    pay(price * unit.startFuelMmbtu, v);
  }
}

function addReservoirs({ system, name, row, within, binary, pay, held }) {
  for (const { id, minMw, maxMw, dailyEnergyMwh } of system.hydro) {
    for (const t of HOURS) {
      row([1, name(`p${id}`, t), ...held(id, t, 'up')], '<=', at(maxMw, t));
      row([-1, name(`p${id}`, t), ...held(id, t, 'down')], '<=', -at(minMw, t));
    }
    row(
      HOURS.flatMap((t) => [1, name(`p${id}`, t)]),
      '<=',
      mean(HOURS.map((t) => at(dailyEnergyMwh, t))),
    );
  }
  for (const store of system.storage) {
    const { id, powerMw, chargeMw, energyMwh, minMwh, chargeEfficiency: into, dischargeEfficiency: out } = store;
    const e = (t) => name(`e${id}`, t);
    row([1, e(-1)], '=', store.initialMwh);
    row([1, e(23)], '>=', store.finalMwh);
    pay(-store.finalValue, e(23));
    pay(store.finalValue, e(-1));
    for (const t of HOURS) {
      const [give, take, giving] = [name(`give${id}`, t), name(`take${id}`, t), binary(name(`giving${id}`, t))];
      const spill = within(name(`spill${id}`, t), 0, at(store.inflowMw, t));
      within(e(t), minMwh, energyMwh);
      row([1, give, -powerMw, giving], '<=', 0);
      row([1, take, chargeMw, giving], '<=', chargeMw);
      row([1, e(t), store.lossPerHour - 1, e(t - 1), 1 / out, give, -into, take, 1, spill], '=', at(store.inflowMw, t));
      row([1, give, -1, take, ...held(id, t, 'up')], '<=', powerMw);
      row([-1, give, 1, take, ...held(id, t, 'down')], '<=', chargeMw);
      row([-out, e(t), ...held(id, t, 'up')], '<=', -out * minMwh);
      row([1 / into, e(t), ...held(id, t, 'down')], '<=', energyMwh / into);
      pay(store.dischargeCost, give);
    }
  }
}

function addHour({ system, name, row, within, binary, pay, penalise, held }, t, wind) {
  const v = (prefix) => name(prefix, t);
  const limit = ({ id, violationCost }, terms, least, most) => {
    const beyond = within(v(`beyond${id}`), 0, violationCost ? 1e4 : 0);
    pay(violationCost ?? 0, beyond);
    row([...terms, -1, beyond], '<=', most);
    row([...terms, 1, beyond], '>=', least);
  };
  const injected = new Map(system.buses.map(({ id }) => [id, []]));
  const inject = (bus, ...terms) => injected.get(bus).push(...terms);
  for (const line of system.lines) {
    const [b, flow] = [100 / (line.reactancePu * line.tapRatio), within(v(line.id), -1e4, 1e4)];
    limit(line, [1, flow], -at(line.limitMw, t), at(line.limitMw, t));
    row([1, flow, -b, v(`t${line.from}`), b, v(`t${line.to}`)], '=', (-b * line.shiftDegrees * Math.PI) / 180);
    inject(line.from, -1, flow);
    inject(line.to, 1, flow);
  }
  for (const { id, from, to, limitMw, minMw, lossFraction, hurdleCost } of system.links) {
    const [there, back, way] = [v(`there${id}`), v(`back${id}`), binary(v(`way${id}`))];
    row([1, there, -limitMw, way], '<=', 0);
    row([1, back, -minMw, way], '<=', -minMw);
    row([1, within(v(id), -1e4, 1e4), -1, there, 1, back], '=', 0);
    inject(from, -1, there, 1 - lossFraction, back);
    inject(to, -1, back, 1 - lossFraction, there);
    [there, back].forEach((sent) => pay(hurdleCost, sent));
  }
  for (const own of system.interfaces) {
    const terms = Object.entries(own.lines).flatMap(([id, factor]) => [factor, v(id)]);
    limit(own, terms, at(own.minMw, t, -1e4), at(own.maxMw, t, 1e4));
  }
  for (const { id, bus, price, importMw, exportMw } of system.trades) {
    inject(bus, 1, within(v(id), -at(exportMw, t), at(importMw, t)));
    pay(at(price, t), v(id));
  }
  for (const { id, bus, forecastMw, marginalCost = 0 } of [...system.wind, ...system.renewables]) {
    const availableMw = (wind[id] ?? forecastMw)[t];
    inject(bus, 1, v(id));
    row([1, v(id), 1, v(`cut${id}`)], '=', availableMw);
    pay(marginalCost, v(id));
    penalise(0, v(`cut${id}`));
    row([-1, v(`cut${id}`), ...held(id, t, 'up')], '<=', 0);
    row([-1, v(id), ...held(id, t, 'down')], '<=', 0);
  }
  for (const { id, bus } of system.storage) inject(bus, 1, v(`give${id}`), -1, v(`take${id}`));
  for (const { id, bus, forecastMw, bidPrice } of system.loads) {
    inject(bus, 1, within(v(`unserved${id}`), 0, forecastMw[t]));
    penalise(at(bidPrice, t, 5000), v(`unserved${id}`));
  }
  for (const { id: bus } of system.buses) {
    const here = (list) => list.filter((item) => item.bus === bus);
    const made = [...here([...system.units, ...system.hydro]).flatMap(({ id }) => [1, v(`p${id}`)]), -1, v(`o${bus}`)];
    within(v(`t${bus}`), -1e3, 1e3);
    penalise(5000, v(`o${bus}`));
    row(made, '>=', 0);
    row([...made, ...injected.get(bus)], '=', sum(here(system.loads).map(({ forecastMw }) => forecastMw[t])));
  }
  for (const { id, units, offline, requirementMw, shortageCosts } of system.reserves) {
    const holders = [...units, ...(offline ? system.units.map((unit) => `off${unit.id}`) : [])];
    const steps = shortageCosts.map(([endMw, cost], step) => {
      const widthMw = step === shortageCosts.length - 1 ? 1e4 : endMw - (shortageCosts[step - 1]?.[0] ?? 0);
      pay(cost, v(`short${id}${step}`));
      return within(v(`short${id}${step}`), 0, widthMw);
    });
    row(
      [...holders.map((holder) => v(`r${id}${holder}`)), ...steps].flatMap((term) => [1, term]),
      '=',
      requirementMw,
    );
  }
}
