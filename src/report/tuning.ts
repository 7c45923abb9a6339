import type { TuningPlan } from '../study/tuning/plan.js';
import type { TunedPolicy } from '../study/tuning/race.js';
import { describeSetting, dollars, signed, textTable } from './format.js';

export function tuningText({ seeds }: TuningPlan, tuned: readonly TunedPolicy[]): string {
  const rows = tuned.flatMap(({ policy, setting: best, tried }) =>
    tried.map(({ setting, rounds, excessDailyCost }) => [
      policy,
      describeSetting(setting),
      String(rounds),
      setting === best ? 'best' : excessDailyCost === null ? 'failed' : signed(dollars(excessDailyCost)),
    ]),
  );
  const used = seeds.slice(0, Math.max(1, ...tuned.flatMap(({ tried }) => tried.map(({ rounds }) => rounds))));
  const sentences = tuned.map(({ policy, setting, rivals }) => {
    const doubt = rivals.length > 0 ? `, which cannot be told from ${rivals.map(describeSetting).join(' or ')}` : '';
    return `${policy} takes ${describeSetting(setting)}${doubt}.`;
  });
  return [
    `Settings were picked on seed${used.length > 1 ? 's' : ''} ${used.join(', ')}.`,
    textTable([['Policy', 'Setting', 'Rounds', 'A day, against the best'], ...rows], 2),
    sentences.join('\n'),
  ].join('\n\n');
}

export function tuningWarnings({ sharesDays }: TuningPlan, tuned: readonly TunedPolicy[]): string[] {
  const edges = tuned.flatMap(({ policy, setting, edges: own }) =>
    own.map(
      ({ key, end }) =>
        `The best ${key} of ${policy}, ${setting[key]}, is at the edge of the range: it is the ${end} that was tried, and a better one may lie beyond.`,
    ),
  );
  const failures = tuned.flatMap(({ policy, tried }) =>
    tried
      .filter(({ excessDailyCost }) => excessDailyCost === null)
      .map(({ setting }) => `${policy} failed with ${describeSetting(setting)}, which was left out.`),
  );
  const shared =
    'Other seeds meet the same recorded or fixed weather, so the comparison flatters the tuned policies. Check them on other dates.';
  return [...edges, ...failures, ...(sharesDays ? [shared] : [])];
}
