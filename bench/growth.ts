import { times } from '../src/grid/arrays.js';
import { PRESETS, RTS_GMLC, show, study, TEN_PERCENT, timedDays } from './support.js';

const RTS24 = { system: 'rts24', start: '2020-06-01', solver: { timeLimitSeconds: 120 } };
const rule = { policies: { rule35: PRESETS.rule35 } };

/** The same capacity of wind, in that many farms. */
function withFarms(count) {
  const farms = times(count, (farm) => ({
    id: `farm ${farm}`,
    bus: String(1 + ((5 * farm) % 24)),
    capacityMw: 1200 / count,
  }));
  return { from: 'rts24', wind: [{ id: '*', remove: true }, ...farms] };
}

const simulated = (scenario, tiles) => {
  const { seconds, days, peakMb } = timedDays(scenario, tiles);
  return { seconds: seconds.whole, peakMb, missed: days.filter(({ missedGaps }) => missedGaps > 0).length };
};

/** Each has a size, and the work at any size. */
const AXES = {
  Days: [10, (days) => simulated({ ...RTS24, ...rule, days })],
  'Sampled days': [
    20,
    (sample) => {
      const year = { start: '2020-01-01', days: 366, sample, trials: 4, annualWindShare: 0.3 };
      const { runs, peakMb, wallSeconds } = study({ ...RTS24, ...rule, ...year }, '--workers', '1');
      return { seconds: wallSeconds, peakMb, missed: runs[0].missedGaps };
    },
  ],
  Scenarios: [
    5,
    (scenarios) => simulated({ ...RTS24, days: 2, policies: { only: { kind: 'stochastic', scenarios } } }),
  ],
  Farms: [
    4,
    (count) => simulated({ ...RTS24, system: withFarms(count), days: 4, policies: { only: PRESETS.stochastic } }),
  ],
  Trials: [
    32,
    (trials) => {
      const { runs, peakMb } = study({ ...RTS24, ...rule, days: 3, trials }, '--workers', '1');
      return { seconds: runs[0].trialSeconds, peakMb, missed: runs[0].missedGaps };
    },
  ],
  Buses: [
    73,
    (buses) => simulated({ system: RTS_GMLC, start: '2020-07-06', days: 2, policies: TEN_PERCENT }, buses / 73),
  ],
};

/** What ten times the size costs, without the start of the process. */
export function growth() {
  const rows = Object.entries(AXES).map(([name, [size, run]]) => {
    const [small, large] = [size, 10 * size].map((each) => run(each));
    const seconds = [small.seconds, large.seconds, large.seconds / small.seconds].map((value) => value.toFixed(1));
    const row = [
      name,
      size,
      10 * size,
      ...seconds,
      ...[small, large].map(({ peakMb }) => Math.round(peakMb)),
      small.missed + large.missed,
    ];
    console.error(row.join(' '));
    return row;
  });
  show([['Ten times the', 'From', 'To', 'Seconds', 'Then', 'Times', 'Peak MB', 'Then', 'Missed'], ...rows]);
}
