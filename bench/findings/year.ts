import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { fileOf } from './studies.js';

export const WINDS = [10, 30, 50];
export const KEYS = { peak: 'reserve.peakNetLoadFraction', wind: 'reserve.windFraction', coverage: 'coverage' };

export const nameAt = (name, wind, hasOperator) => `${name}-${wind}${hasOperator ? '-operator' : ''}`;

/** The flags that set the year's wind and its operator. */
export const yearAt = (wind, hasOperator) => [
  ...[fileOf('year'), '--set', `annualWindShare=${wind / 100}`],
  ...(hasOperator ? ['--set', 'market.intraday=true'] : []),
];

/** The flags that run the policies that were tuned there, at their settings, and some presets beside them. */
export function tunedAt(wind, hasOperator, presets = []) {
  const tuned = parse(readFileSync(fileOf('tuned'), 'utf8'))[hasOperator ? 'withOperator' : 'withoutOperator'][wind];
  return [
    ...['--policies', [...Object.keys(tuned), ...presets].join(',')],
    ...Object.entries(tuned).flatMap(([policy, setting]) =>
      Object.entries(setting).flatMap(([key, value]) => ['--set', `policies.${policy}.${KEYS[key]}=${value}`]),
    ),
  ];
}
