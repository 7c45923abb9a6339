import { resolve } from 'node:path';
import { mean } from '../src/grid/arrays.js';
import { estimateCost } from '../src/study/statistics/expected.js';
import { readManifest } from '../src/study/storage/manifest.js';
import { readRuns, samplesOf } from '../src/study/summary.js';
import { keptStudy, show } from './support.js';

const OUTAGES = {
  '48 h, 4%': { repairHours: 48, forcedOutageRate: 0.04 },
  '150 h, 10%': { repairHours: 150, forcedOutageRate: 0.1 },
};
const STUDIES = [
  { days: 14, replications: 1 },
  { days: 28, replications: 1 },
  { days: 91, replications: 1 },
  { days: 7, replications: 5 },
];

function smallSystem(outages) {
  const slow = { minMw: 40, maxMw: 100, noLoadCost: 300, startCost: 1000, minUpHours: 4, minDownHours: 4, ...outages };
  return {
    start: '2021-01-01',
    days: 364,
    replications: 6,
    trials: 8,
    market: { horizonHours: 24, lookAheadHours: 0 },
    uncertainty: { windModel: { persistence: 0.97 } },
    system: {
      units: [
        ...[20, 22, 25, 30, 38].map((marginalCost) => ({ id: `slow${marginalCost}`, marginalCost, ...slow })),
        { id: 'peaker', maxMw: 40, marginalCost: 120, fast: true },
      ],
      wind: [{ id: 'farm', capacityMw: 150 }],
      loads: [{ id: 'town', forecastMw: 300 }],
    },
    policies: {
      lean: { kind: 'deterministic', reserve: { loadFraction: 0.03 } },
      safe: { kind: 'deterministic', reserve: { largestUnit: true } },
    },
  };
}

/** Cuts six simulated years into many short studies, and counts how often their intervals hold the mean of the whole. */
export function coverage() {
  const rows = Object.entries(OUTAGES).flatMap(([name, outages], index) => {
    const dir = keptStudy(resolve(`reports/bench/coverage-${index + 1}`), smallSystem(outages));
    const manifest = readManifest(dir);
    const [lean, safe] = samplesOf(manifest, readRuns(dir, manifest))[0].values();
    return Object.entries({ difference: [safe, lean], cost: [safe] }).map(([figure, samples]) => {
      const estimate = ([own, other], byTrials = true) => estimateCost(own, other, false, byTrials);
      const [plain, whole] = [false, true].map((byTrials) => estimate(samples, byTrials));
      // Six years still hold few of the worst spells, so a policy's own cost is taken without their luck.
      const truth = whole.mean + (samples.length > 1 ? 0 : mean(safe.flat().map(({ trials }) => trials.outageLuck)));
      const shares = STUDIES.map((size) => {
        const [own, other] = samples.map((sample) => studiesOf(sample, size));
        const intervals = own.map((sample, study) => estimate([sample, other?.[study]]));
        const share = mean(intervals.map(({ low95, high95 }) => Number(low95 <= truth && truth <= high95)));
        return `${(100 * share).toFixed(0)}% of ${own.length}`;
      });
      const means = [plain, whole].map(({ mean, standardError }) => `${mean.toFixed(0)} ± ${standardError.toFixed(0)}`);
      return [name, figure, ...means, truth.toFixed(0), ...shares];
    });
  });
  const sizes = STUDIES.map(({ days, replications }) => `${replications} x ${days} days`);
  show([['Repairs, share out', 'Figure', 'Plain days', 'Trials', 'Long run', ...sizes], ...rows]);
}

/** The replications of one short study come from different years, so that they are independent. */
function studiesOf(years, { days, replications }) {
  const stretches = [];
  for (let first = 0; first + days <= years[0].length; first += days)
    stretches.push(...years.map((year) => year.slice(first, first + days)));
  return Array.from({ length: Math.floor(stretches.length / replications) }, (_, study) =>
    stretches.slice(study * replications, (study + 1) * replications),
  );
}
