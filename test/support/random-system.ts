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
