import seedrandom from 'seedrandom';
import { range } from './simulation.js';

export function dice(seed) {
  const random = seedrandom(`test ${seed}.`);
  const between = (low, high) => Math.round(100 * (low + (high - low) * random())) / 100;
  return { random, between, pick: (items) => items[Math.floor(random() * items.length)] };
}

/** Three buses in a ring, with every kind of limit on its units. Series change every few hours, to keep solves short. */
export function randomSystem(seed, { units = 3, hours = 24, outages = false, market = false } = {}) {
  const { between, pick } = dice(seed);
  const buses = ['a', 'b', 'c'];
  const series = (low, high) => range(hours / 6).flatMap(() => Array(6).fill(between(low, high)));
  const failing = (rate) => (outages ? { ...rate, repairHours: pick([1, 3, 9]) } : {});
  const unit = (index) => {
    const minMw = pick([0, 10, 25]);
    const [maxMw, slope, base, online] = [
      minMw + between(25, 70),
      between(10, 60),
      between(0, 400),
      pick([true, false]),
    ];
    const middleMw = (minMw + maxMw) / 2;
    return {
      id: `u${index}`,
      bus: pick(buses),
      minMw,
      maxMw,
      fast: index === 0,
      co2TonnesPerMwh: between(0, 1),
      costCurve: [
        [minMw, base],
        [middleMw, base + slope * (middleMw - minMw)],
        [maxMw, base + 2.3 * slope * (middleMw - minMw)],
      ],
      startCosts: [
        [1, between(0, 200)],
        [pick([3, 5]), between(200, 900)],
      ],
      minUpHours: pick([1, 2, 5]),
      minDownHours: pick([1, 2, 4]),
      rampMwPerHour: pick([undefined, 15, 30]),
      startupMw: pick([undefined, minMw, minMw + 20]),
      shutdownMw: pick([undefined, minMw, minMw + 20]),
      initial: pick([undefined, { online, hours: pick([1, 2, 9]), mw: online ? pick([minMw, maxMw]) : 0 }]),
      ...failing({ forcedOutageRate: 0.15 }),
    };
  };
  return {
    buses: buses.map((id) => ({ id, area: id === 'a' ? 'west' : 'east' })),
    lines: buses.map((from, i) => ({
      id: `l${i}`,
      from,
      to: buses[(i + 1) % 3],
      reactancePu: between(0.05, 0.3),
      limitMw: between(35, 90),
      tapRatio: pick([1, 1.05]),
      shiftDegrees: pick([0, 0, 2]),
      ...failing({ outagesPerYear: 200 }),
    })),
    units: range(units).map(unit),
    wind: ['a', 'b'].map((bus) => ({ id: `w${bus}`, bus, capacityMw: 50, forecastMw: series(10, 35) })),
    loads: ['b', 'c'].map((bus) => ({ id: bus, bus, forecastMw: series(25, 75) })),
    ...(market && {
      links: [{ id: 'dc', from: 'a', to: 'c', limitMw: 10 }],
      renewables: [
        { id: 'roof', bus: 'c', forecastMw: series(0, 10), actualMw: series(0, 10), curtailable: pick([true, false]) },
      ],
      hydro: [{ id: 'dam', bus: 'a', minMw: 1, maxMw: 15, dailyEnergyMwh: 120 }],
      storage: [
        {
          id: 'cell',
          bus: pick(buses),
          powerMw: 10,
          energyMwh: 30,
          chargeEfficiency: 0.9,
          dischargeEfficiency: 0.95,
          initialMwh: 10,
        },
      ],
      reserves: [
        { id: 'spin', requirementMw: 6, areas: ['east'] },
        { id: 'flex', requirementMw: 5, responseMinutes: 30 },
        { id: 'down', requirementMw: 4, direction: 'down' },
      ],
    }),
  };
}

/** The system's forecast, and that scaled by each factor. */
export function ensembleOf(system, members) {
  return members.map(([probability, ...factors]) => ({
    probability,
    wind: Object.fromEntries(
      system.wind.map(({ id, forecastMw }, farm) => [id, forecastMw.map((mw) => mw * (factors[farm] ?? factors[0]))]),
    ),
  }));
}

/** The same, with fuels, derates, trades, interfaces and the rest. `reserves` adds products that every plant may hold. */
export function randomPlant(seed, { hours = 24, outages = false, reserves = true } = {}) {
  const system = randomSystem(seed, { units: 4, hours, outages });
  const { between, pick } = dice(`plant ${seed}`);
  const blocks = (draw) => range(hours / 6).flatMap(() => Array(6).fill(draw()));
  const series = (low, high) => blocks(() => between(low, high));
  const [quick, gas, derated, fixed] = system.units;
  Object.assign(quick, { minMw: 10, stopCost: between(0, 90), initial: undefined, startupMw: 20, shutdownMw: 20 });
  Object.assign(quick, { costCurve: undefined, marginalCost: series(20, 90), rampDownMwPerHour: pick([12, 40]) });
  Object.assign(gas, { fuel: 'gas', heatRate: 7, startFuelMmbtu: 20, stopCost: between(0, 300), initial: undefined });
  const ceilingsMw = [derated.maxMw, (derated.minMw + derated.maxMw) / 2, derated.minMw + 2];
  Object.assign(derated, { availableMw: blocks(() => pick(ceilingsMw)), initial: undefined });
  Object.assign(fixed, { fixedOnline: blocks(() => pick([0, 1, 1])), initial: undefined });
  Object.assign(system.lines[0], { limitMw: series(15, 60), violationCost: pick([undefined, 40]) });
  system.wind[0].marginalCost = pick([-15, 8]);
  system.loads.push({ id: 'mill', bus: 'a', forecastMw: series(5, 20), bidPrice: series(20, 80) });
  const units = [...system.units.map(({ id }) => id), 'dam', 'cell'];
  const product = {
    responseMinutes: 30,
    units,
    shortageCosts: [
      [3, 4],
      [6, 25],
      [99, 300],
    ],
  };
  return {
    ...system,
    fuels: [{ id: 'gas', price: series(0.5, 4), dailyLimitMmbtu: pick([undefined, 2500]) }],
    trades: [{ id: 'abroad', bus: 'b', price: series(-5, 70), importMw: series(0, 20), exportMw: 12 }],
    links: [
      { id: 'dc', from: 'a', to: 'c', limitMw: 15, minMw: pick([0, -8]), lossFraction: pick([0, 0.1]), hurdleCost: 2 },
    ],
    interfaces: [
      {
        id: 'cut',
        lines: { l1: 1, l2: -0.5, dc: 1 },
        minMw: -25,
        maxMw: series(15, 50),
        violationCost: pick([undefined, 60]),
      },
    ],
    renewables: [{ id: 'sun', bus: 'c', forecastMw: series(0, 15), marginalCost: between(-5, 40) }],
    hydro: [{ id: 'dam', bus: 'a', minMw: series(0, 2), maxMw: series(5, 15), dailyEnergyMwh: series(60, 140) }],
    storage: [
      {
        id: 'cell',
        bus: pick(['a', 'b', 'c']),
        powerMw: 10,
        chargeMw: 6,
        energyMwh: 30,
        minMwh: 3,
        initialMwh: 12,
        finalMwh: 8,
        finalValue: pick([0, 35]),
        chargeEfficiency: 0.9,
        dischargeEfficiency: 0.95,
        inflowMw: series(0.5, 3),
        lossPerHour: 0.01,
        dischargeCost: 3,
      },
    ],
    reserves: reserves
      ? [
          { ...product, id: 'up', requirementMw: between(15, 45), offline: pick([true, false]) },
          { ...product, id: 'down', requirementMw: between(5, 25), direction: 'down' },
        ]
      : [],
  };
}

/** The seeds of a slow property test: these, or as many as WINDLASS_SEEDS asks for. */
export const seeds = (...usual) =>
  process.env.WINDLASS_SEEDS ? [...Array(Number(process.env.WINDLASS_SEEDS)).keys()] : usual;
