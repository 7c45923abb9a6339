import { TEN_PERCENT, PRESETS, releaseCommand, RTS_GMLC, show, studyWith, THIS_COMMAND } from './support.js';

const SYSTEMS = {
  rts24: { system: 'rts24', start: '2020-06-01', days: 28, windShare: 0.3, policies: { rule35: PRESETS.rule35 } },
  'RTS-GMLC': { system: RTS_GMLC, start: '2020-07-06', days: 14, policies: TEN_PERCENT },
};
const TRIALS = 16;

/** The time of an operated day, beside the release's. The day that happens also clears the day-ahead market. */
export function operate() {
  const release = releaseCommand();
  const rows = Object.entries(SYSTEMS).flatMap(([name, scenario]) => {
    const runOf = (command, more) => studyWith(command, { ...scenario, ...more }, '--workers', '1').runs[0];
    const before = runOf(release, {});
    const dayMs = (run) => (1000 * run.dispatchSeconds) / run.days;
    return Object.entries({ plain: {}, reliability: { market: { intraday: true } } }).map(([operator, more]) => {
      const run = runOf(THIS_COMMAND, { ...more, trials: TRIALS });
      const times = [dayMs(run), (1000 * run.trialSeconds) / run.trials];
      return [
        ...[name, operator, dayMs(before).toFixed(0)],
        ...times.flatMap((ms) => [ms.toFixed(0), (dayMs(before) / ms).toFixed(1)]),
        ...[before, run].map(({ worstRealTimeGap }) => `${(100 * worstRealTimeGap).toFixed(2)}%`),
        run.missedGaps,
      ];
    });
  });
  const heads = ['System', 'Operator', 'Release, ms', 'Day, ms', 'Ratio', 'Trial, ms', 'Ratio'];
  show([[...heads, 'Gap before', 'Gap', 'Missed'], ...rows]);
}
