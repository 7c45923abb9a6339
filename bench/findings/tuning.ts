import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { show } from '../support.js';
import { FARM_MW, farmsOf, fileOf, tune, variedOver } from './studies.js';

export const WINDS = [10, 30, 50];
export const REACTING = ['--set', 'market.intraday=true', '--set', 'trials=8'];

const [SHARE, LARGEST] = ['reserve.peakNetLoadFraction', 'reserve.largestUnit'];
const EITHER = { [LARGEST]: [false, true] };
const BANDS = { coverage: [0.7, 0.9, 0.98], ...EITHER };

/** The scenario has each method at its preset. The rule is no preset, whatever its setting. */
export function isPreset({ policy, setting }) {
  const written = parse(readFileSync(fileOf('season'), 'utf8')).policies[policy];
  const valueAt = (key) => key.split('.').reduce((value, part) => value?.[part], written);
  return policy !== 'rule' && Object.entries(setting).every(([key, value]) => value === String(valueAt(key)));
}

/** By policy and key: the values that are tried. A day with an operator is dear, so fewer are. */
function gridsOf(wind, hasOperator) {
  if (hasOperator) return { rule: { [SHARE]: [0.05, 0.1, 0.2, 0.3] }, interval: { coverage: [0.3, 0.6, 0.9] } };
  return {
    rule: { [SHARE]: { 10: [0.1, 0.2, 0.3, 0.4], 30: [0.2, 0.3, 0.4, 0.5], 50: [0.3, 0.4, 0.5, 0.6] }[wind] },
    stochastic: EITHER,
    interval: BANDS,
    hybrid: { switchHour: [6, 15], ...EITHER },
    correlated: BANDS,
    markov: EITHER,
  };
}

/** By policy: how its settings fared. No seed of it is the one that judges them. */
export function tunedAt(wind, hasOperator) {
  const tuned = tune(
    `tuning-${wind}${hasOperator ? '-operator' : ''}`,
    ...[fileOf('season'), ...farmsOf(FARM_MW * wind), ...(hasOperator ? REACTING : [])],
    ...['--set', 'seed=102', '--replications', '2', '--rounds', '2'],
    ...variedOver(gridsOf(wind, hasOperator)),
  );
  return Object.fromEntries(tuned.map((own) => [own.policy, own]));
}

export const settingText = (setting) =>
  Object.entries(setting)
    .map(([key, value]) => `${key.split('.').at(-1)}=${value}`)
    .join(' ');

/** Prints how each policy's settings fared. */
export function showTuned(title, tuned) {
  const rows = tuned.map(({ policy, setting, rivals, edges }) => [
    policy,
    settingText(setting),
    rivals.length,
    edges.map(({ key, end }) => `${key}: ${end}`).join(', '),
  ]);
  show([[title, 'Best', 'Not told from it', 'At the edge'], ...rows]);
}

export function tuning() {
  for (const hasOperator of [false, true])
    for (const wind of WINDS)
      showTuned(`${wind}% wind${hasOperator ? ', operator' : ''}`, Object.values(tunedAt(wind, hasOperator)));
}
