import { dice, randomPlant } from './random-system.js';
import { range } from './simulation.js';

export const POLICIES = [
  {
    kind: 'deterministic',
    reserve: { loadFraction: 0.1, fastShare: 0.5, importGroups: [{ area: 'east', limitMw: 5 }] },
  },
  { kind: 'perfect-foresight' },
  { kind: 'stochastic', scenarios: 2, draws: 20 },
  { kind: 'stochastic', scenarios: 2, draws: 20, method: 'lagrangian', maxIterations: 2, selection: 'contingency' },
  { kind: 'interval' },
  { kind: 'hybrid', scenarios: 2, draws: 20, switchHour: 9 },
  { kind: 'robust-correlated', curtailment: 'forbidden' },
  { kind: 'robust-curtailment', timeBudget: 1, spaceBudget: 1, maxIterations: 2 },
  { kind: 'markov-interval', states: 2 },
];

/** Two valid days in which limits contradict one another, and equipment fails at the worst times. */
export function awkwardScenario(seed) {
  const { between, pick, random } = dice(`awkward ${seed}`);
  const system = randomPlant(1000 + seed, { hours: 78, outages: true });
  const sometimes = (entry, changes) => random() < 0.4 && Object.assign(entry, changes);
  const jumping = (...values) => range(39).flatMap(() => Array(2).fill(pick(values)));
  const [quick, gas, derated, fixed] = system.units;
  const [[link], [corridor], [store], [dam]] = [system.links, system.interfaces, system.storage, system.hydro];
  // Losses are whole-number choices, which make a day slow.
  if (random() < 0.8) Object.assign(store, { chargeEfficiency: 1, dischargeEfficiency: 1 });
  if (random() < 0.8) link.lossFraction = 0;
  sometimes(link, { minMw: pick([15, 150]), limitMw: 150 });
  sometimes(
    corridor,
    pick([
      { minMw: 60, maxMw: 70 },
      { minMw: -90, maxMw: -60 },
      { minMw: 0, maxMw: 0 },
    ]),
  );
  sometimes(system.lines[0], { limitMw: jumping(0, 1, 60) });
  sometimes(system.lines[1], { shiftDegrees: 25 });
  sometimes(system.lines[2], { reactancePu: pick([1e-6, -0.02]), shiftDegrees: 0 });
  sometimes(system.loads[0], { forecastMw: jumping(-40, 0, 300) });
  sometimes(system.loads[1], { forecastMw: 0, actualMw: jumping(-20, 0, 90) });
  sometimes(system.renewables[0], { curtailable: false, actualMw: jumping(0, 200) });
  sometimes(system.fuels[0], { dailyLimitMmbtu: pick([0, 300]) });
  sometimes(store, { minMwh: 12, finalMwh: 30, lossPerHour: 0.3 });
  sometimes(store, { inflowMw: jumping(0, 50), chargeMw: 0 });
  sometimes(dam, { minMw: 5, maxMw: 40, dailyEnergyMwh: 120 });
  sometimes(gas, { mustRun: true });
  sometimes(derated, { availableMw: jumping(0, derated.minMw, derated.maxMw) });
  sometimes(fixed, { fixedOnline: jumping(0, 1), availableMw: jumping(fixed.minMw, fixed.maxMw) });
  sometimes(quick, { availableMw: jumping(0, 10, quick.maxMw) });
  for (const unit of system.units) {
    sometimes(unit, { rampMwPerHour: between(2, 9), rampDownMwPerHour: between(2, 9) });
    sometimes(unit, { minUpHours: pick([1, 9, 30]), minDownHours: pick([1, 9, 30]) });
    if (random() < 0.2) unit.fast = !unit.fast;
  }
  sometimes(gas, { initial: { online: true, hours: 0, mw: gas.maxMw } });
  const outage = (ids) => ({
    outage: pick(ids),
    at: `2020-01-01T${pick(['00', '15', '23'])}:00`,
    hours: pick([1, 3, 12]),
  });
  const equipment = ['u0', 'u1', 'u2', 'u3', 'l0', 'l1', 'l2', 'dc', 'cell', 'dam'];
  return {
    days: 2,
    seed,
    system,
    events: range(3).map(() => outage(equipment)),
    maintenance: range(2).map(() => outage(equipment)),
    market: {
      horizonHours: pick([24, 30]),
      realTimeMinutes: pick([60, 60, 60, 30, 20]),
      lookAheadHours: pick([0, 1, 3]),
      gateClosureHours: pick([0, 1, 8, 23]),
      lineSecurity: pick(['none', 'n-1']),
      pricing: pick(['fixed', 'fixed', 'relaxed']),
      intraday: pick([false, true, { by: 'policy', everyHours: 11, afterOutages: false }]),
    },
    uncertainty: { load: pick(['sampled', 'replay']), repairs: pick(['known', 'unknown']) },
    solver: { gap: 0.2, maxNodes: 20 },
    policies: { only: POLICIES[seed % POLICIES.length] },
  };
}
