import { RTS_GMLC, show } from '../support.js';
import { fileOf, tune, variedOver } from './studies.js';
import { KEYS, nameAt, WINDS, yearAt } from './year.js';

const { peak: PEAK, wind: WIND } = KEYS;

/** No seed of a tuning is the one that judges its winners. */
const SIZE = ['--seed', '730', '--sample', '24', '--trials', '8', '--rounds', '2'];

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

/** Prints how each policy's settings fared. */
function showTuned(name, scenario, grids) {
  const rows = tune(name, ...scenario, ...SIZE, ...variedOver(grids)).map(({ policy, setting, rivals, edges }) => [
    policy,
    Object.entries(setting)
      .map(([key, value]) => `${key.split('.').at(-1)}=${value}`)
      .join(' '),
    rivals.length,
    edges.map(({ key, end }) => `${key}: ${end}`).join(', '),
  ]);
  show([[name, 'Best', 'Not told from it', 'At the edge'], ...rows]);
}

export function tuning() {
  for (const hasOperator of [false, true])
    for (const wind of WINDS)
      showTuned(nameAt('tuning', wind, hasOperator), yearAt(wind, hasOperator), gridsOf(wind, hasOperator));
}

export function recordedTuning() {
  showTuned('tuning-recorded', [fileOf('recorded'), '--case', RTS_GMLC], {
    rule: { [PEAK]: [0.03, 0.08, 0.16], [WIND]: [0, 0.25] },
    interval: { coverage: [0.2, 0.5, 0.8] },
  });
}
