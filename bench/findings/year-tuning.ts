import { fileOf, tune, variedOver } from './studies.js';
import { showTuned, WINDS } from './tuning.js';

const [PEAK, WIND] = ['reserve.peakNetLoadFraction', 'reserve.windFraction'];

/** The flags that set the year's wind and its operator. */
const yearAt = (wind, hasOperator) => [
  ...[fileOf('year'), '--set', `annualWindShare=${wind / 100}`],
  ...(hasOperator ? ['--set', 'market.intraday=true'] : []),
];
const nameAt = (name, wind, hasOperator) => `${name}-${wind}${hasOperator ? '-operator' : ''}`;

/** By policy and key: the values that are tried. */
function gridsOf(wind, hasOperator) {
  if (hasOperator)
    return {
      rule: { [PEAK]: [0.03, 0.12], [WIND]: [0.2, 0.5] },
      fixed: { [PEAK]: [0.05, 0.15, 0.25] },
      interval: { coverage: [0.5, 0.8], [PEAK]: [0, 0.1] },
    };
  if (wind === 10)
    return {
      rule: { [PEAK]: [0.15, 0.25, 0.35], [WIND]: [0, 0.4] },
      interval: { coverage: [0.8, 0.95], [PEAK]: [0, 0.1, 0.2] },
    };
  return {
    rule: { [PEAK]: [0.07, 0.17], [WIND]: [0.5, 0.75, 1] },
    fixed: { [PEAK]: wind === 30 ? [0.3, 0.4, 0.5] : [0.35, 0.5, 0.65] },
    interval: { coverage: [0.9, 0.98], [PEAK]: [0.05, 0.15] },
  };
}

/** No seed of it is the one that judges the winners. */
export function yearTuning() {
  for (const hasOperator of [false, true]) {
    for (const wind of WINDS) {
      const size = ['--seed', '730', '--sample', '24', '--trials', '8', '--rounds', '2'];
      const flags = [...yearAt(wind, hasOperator), ...size, ...variedOver(gridsOf(wind, hasOperator))];
      showTuned(nameAt('wind', wind, hasOperator), tune(nameAt('tuning', wind, hasOperator), ...flags));
    }
  }
}
