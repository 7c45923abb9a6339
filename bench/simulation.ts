import { PRESETS, RTS_GMLC, secondsPerDay, show, study, TEN_PERCENT } from './support.js';

/** Where the cost of everything but the search is in question. */
const QUICK = { solver: { gap: 0.1 }, market: { horizonHours: 24 } };
const presets = (names) => Object.fromEntries(names.map((name) => [name, PRESETS[name]]));

function showRuns(runs, names) {
  const rowOf = (run, index) => [
    ...[
      names[index],
      run.days,
      secondsPerDay(run).toFixed(1),
      (secondsPerDay(run) / secondsPerDay(runs[0])).toFixed(1),
      (100 * run.worstGap).toFixed(2),
    ],
    ...[
      run.missedGaps,
      run.auditViolations,
      Math.round(run.totalCost / run.days),
      run.shedMwh.toFixed(1),
      Math.round(run.peakMb),
    ],
  ];
  show([
    ['Run', 'Days', 's/day', 'Ratio', 'Worst gap, %', 'Missed', 'Violations', '$/day', 'Shed MWh', 'Peak MB'],
    ...runs.map(rowOf),
  ]);
}

/** Each in a process of its own, so that its memory can be told. */
function alone(scenario) {
  const { runs, peakMb } = study(scenario, '--workers', '1');
  console.error(`${runs[0].policy}: ${secondsPerDay(runs[0]).toFixed(1)} s a day, ${runs[0].missedGaps} gaps missed`);
  return { ...runs[0], peakMb };
}

export function market() {
  const markets = {
    hourly: {},
    'five minutes': { realTimeMinutes: 5 },
    'N-1': { lineSecurity: 'n-1' },
    'hourly, products': { reserveProducts: true },
    'five minutes, products': { realTimeMinutes: 5, reserveProducts: true },
  };
  showRuns(
    Object.values(markets).map((rules) =>
      alone({ system: RTS_GMLC, start: '2020-07-06', days: 7, market: rules, policies: TEN_PERCENT }),
    ),
    Object.keys(markets),
  );
}

export function workers() {
  const scenario = {
    system: 'rts24',
    start: '2020-06-01',
    days: 20,
    replications: 4,
    ...QUICK,
    policies: presets(['rule35']),
  };
  const [one, two] = ['1', '2'].map((count) => study(scenario, '--workers', count).wallSeconds);
  console.log(`One worker ${one.toFixed(1)} s, two ${two.toFixed(1)} s: ${(one / two).toFixed(2)} times as fast.\n`);
}
