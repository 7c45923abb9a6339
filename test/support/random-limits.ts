import { dice, randomPlant } from './random-system.js';
import { range } from './simulation.js';

const KINDS = ['mw', 'online', 'co2Tonnes', 'fuelMmbtu'].flatMap((sum) => [
  [sum, 'hour'],
  [sum, 'day'],
]);

/** Random plant with two limits. Any four seeds in a row have every sum, by the hour and by the day. */
export function randomLimited(seed, options = {}) {
  const system = randomPlant(300 + seed, { reserves: seed % 3 === 0, ...options });
  const { between, pick } = dice(`limits ${seed}`);
  const [quick, gas, coal] = system.units;
  // Losses need whole numbers of their own, which only slow the reference model.
  Object.assign(system.storage[0], { chargeEfficiency: 1, dischargeEfficiency: 1 });
  system.links[0].lossFraction = 0;
  const bendMw = (coal.minMw + coal.maxMw) / 2;
  const heatAt = (first, second) => [
    [coal.minMw, 60],
    [bendMw, 60 + first * (bendMw - coal.minMw)],
    [coal.maxMw, 60 + (first + second) * (bendMw - coal.minMw)],
  ];
  const startFuelMmbtu = [
    [1, 30],
    [4, 90],
  ];
  Object.assign(coal, { fuel: 'coal', heatCurve: seed % 5 === 4 ? heatAt(9, 7) : heatAt(6, 11), startFuelMmbtu });
  gas.co2TonnesPerMwh = coal.co2TonnesPerMwh = undefined;
  quick.startMinutes = pick([20, 40]);
  system.fuels = [
    { ...system.fuels[0], co2TonnesPerMmbtu: 0.05 },
    { id: 'coal', price: 0, co2TonnesPerMmbtu: 0.1 },
  ];
  for (const product of system.reserves) product.units = [...product.units, 'wa', 'sun'];

  const members = {
    mw: pick([
      ['wa', 'wb', 'sun', 'abroad'],
      ['u0', 'u1', 'dam', 'cell'],
    ]),
    online: ['u0', 'u1', 'u2'],
    co2Tonnes: ['u0', 'u1', 'u2', 'u3'],
    fuelMmbtu: ['u1', 'u2'],
  };
  const usual = { mw: 40, online: 1.8, co2Tonnes: 35, fuelMmbtu: 350 };
  system.limits = [KINDS[(2 * seed) % 8], KINDS[(2 * seed + 3) % 8]].map(([sum, per]) => {
    const perLoad = pick([false, false, true]);
    const size = usual[sum] * (perLoad ? 1 / 110 : per === 'day' ? 24 : 1);
    const around = (low, high) =>
      range((options.hours ?? 24) / 6).flatMap(() => Array(6).fill(size * between(low, high)));
    return {
      id: sum + per,
      sum,
      per,
      perLoad,
      of: Object.fromEntries(members[sum].map((id) => [id, pick([1, 1, 1, 1.5, 0.5, -0.5])])),
      ...pick([{ max: around(0.4, 0.9) }, { min: around(0.9, 1.4) }, { min: 0.6 * size, max: around(0.7, 1) }]),
      violationCost: pick([undefined, Math.round(3000 / usual[sum])]),
    };
  });
  return system;
}
